mf_add_library(io_json SOURCES json.c)
