mf_add_library(io_json SOURCES json.c)

mf_add_library(io_output
  SOURCES arrays.c checkpoint_read.c checkpoint_write.c checksum.c csv.c directory.c exodus_model.c
          exodus_step.c file.c gather.c goal_summary.c history.c plot_mesh.c shared_file.c solution.c
          summary.c surface_table.c sweep_table.c
  USES mf_base mf_element mf_mesh mf_io_exodus mf_io_json
  LINKS ZLIB::ZLIB)

mf_add_library(io_snapshot SOURCES snapshot.c USES mf_io_mesh mf_io_output)
