if(TARGET Cgns::Cgns)
  set(cgns_sources cgns.c cgns_conditions.c cgns_elements.c cgns_tree.c)
  set(cgns_library Cgns::Cgns)
else()
  set(cgns_sources cgns_absent.c)
endif()

mf_add_library(io_mesh
  SOURCES compression.c convert.c dataset.c exodus.c exodus_sets.c exodus_write.c
          formats.c gmsh.c gmsh_elements.c gmsh_lattice.c info.c neutral_map.c notes.c pieces.c
          plot3d.c plot3d_numbers.c read.c scanner.c second_order.c su2.c zones.c ${cgns_sources}
  USES mf_base mf_mesh mf_io_exodus mf_io_json
  LINKS NetCDF::NetCDF ZLIB::ZLIB ${cgns_library})
