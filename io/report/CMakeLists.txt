mf_add_library(io_report
  SOURCES chart.c columns.c html.c slice.c   # what the page is made of
          flow_section.c history_section.c summary_section.c surface_section.c sweep_section.c
          report.c
  USES mf_io_snapshot
  LINKS Yaml::Yaml)
