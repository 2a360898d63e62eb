mf_add_library(io_exodus SOURCES classic.c netcdf_file.c writer.c USES mf_base LINKS NetCDF::NetCDF)
