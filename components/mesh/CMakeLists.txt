mf_add_library(mesh
  SOURCES bernstein.c boundaries.c box.c build.c check.c contact.c cuts.c faces.c flatten.c
          geometry.c grid.c join.c lattice_cell.c locate.c mesh.c names.c nearest.c offsets.c
          periodic.c regions.c sets.c shape.c simplex.c split.c stacks.c structured.c surface.c table.c
          coarsen.c resampling.c
  USES mf_base)
