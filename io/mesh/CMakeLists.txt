mf_add_library(io_mesh
  SOURCES classic.c convert.c dataset.c exodus.c exodus_sets.c exodus_write.c gmsh.c
          gmsh_elements.c info.c notes.c pieces.c read.c scanner.c su2.c
  USES mf_base mf_mesh mf_io_json
  LINKS Exodus::Exodus NetCDF::NetCDF)
