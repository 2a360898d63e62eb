mf_add_library(mesh
  SOURCES bends.c boundaries.c box.c build.c check.c contact.c cuts.c faces.c geometry.c grid.c
          locate.c mesh.c names.c nearest.c periodic.c regions.c sets.c shape.c simplex.c split.c
          surface.c table.c
          flatten.c join.c structured.c
  USES mf_base)
