mf_add_library(io_exodus SOURCES netcdf_file.c writer.c USES mf_base LINKS NetCDF::NetCDF)
