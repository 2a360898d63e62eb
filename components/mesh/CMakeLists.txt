mf_add_library(mesh
  SOURCES bernstein.c boundaries.c bounds_tree.c box.c build.c check.c coarsen.c contact.c
          control_net.c cubic.c curve.c cuts.c easing.c faces.c flatten.c geometry.c grid.c join.c
          lattice_cell.c locate.c mesh.c mesh_lines.c migration.c names.c nearest.c network.c
          normals.c offsets.c pairing.c part.c periodic.c polyline.c regions.c resampling.c
          rotation.c sets.c shape.c side_distance.c simplex.c skin.c split.c springs.c stacks.c
          structured.c surface.c table.c thin_walls.c wall_distance.c
  USES mf_base)
