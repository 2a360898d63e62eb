mf_add_library(io_mesh
  SOURCES classic.c compression.c convert.c dataset.c exodus.c exodus_sets.c exodus_write.c
          formats.c gmsh.c gmsh_elements.c gmsh_lattice.c info.c neutral_map.c notes.c pieces.c
          plot3d.c plot3d_numbers.c read.c scanner.c second_order.c su2.c zones.c
  USES mf_base mf_mesh mf_io_json
  LINKS Exodus::Exodus NetCDF::NetCDF ZLIB::ZLIB)
