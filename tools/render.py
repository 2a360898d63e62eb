"""Renders the manual's pictures of flows with ParaView, from the results of the examples.

    xvfb-run -s "-noreset -screen 0 1280x1024x24" pvpython tools/render.py EXAMPLE.out... FOLDER

It knows sphere_adaptive, vortex, blunt_body and naca0012_transonic.
Debian has pvpython in python3-paraview; xvfb-run is needed only where there is no display.
"""

import pathlib
import sys
from typing import Any, Callable

from paraview import simple

Source = Any


def open_results(directory: pathlib.Path) -> tuple[Source, list[float]]:
    """As File > Open does. The reader finds the rest of a series by itself."""
    reader = simple.OpenDataFile(str(directory / "solution.exo"))
    times = reader.TimestepValues
    return reader, list(times) if hasattr(times, "__len__") else [times]


def make_view(size: tuple[int, int], time: float, centre: tuple[float, float],
              height: float) -> Any:
    """It looks down the z axis."""
    view = simple.CreateRenderView(ViewSize=list(size), OrientationAxesVisibility=0,
                                   UseColorPaletteForBackground=0, Background=[1, 1, 1])
    simple.GetTimeKeeper().Time = time
    simple.Render(view)  # the first one would move the camera
    simple.SetProperties(view, CameraParallelProjection=1, CameraParallelScale=height / 2,
                         CameraFocalPoint=[*centre, 0], CameraPosition=[*centre, 100],
                         CameraViewUp=[0, 1, 0])
    return view


def paint(source: Source, view: Any, field: tuple[str, str], limits: tuple[float, float],
          preset: str = "Viridis (matplotlib)", legend: str = "Lower Right Corner") -> Any:
    shown = simple.Show(source, view, Ambient=1, Diffuse=0)
    simple.ColorBy(shown, field)
    colours = simple.GetColorTransferFunction(field[1])
    colours.ApplyPreset(preset, True)
    colours.RescaleTransferFunction(*limits)
    colours.AutomaticRescaleRangeMode = "Never"
    simple.SetProperties(simple.GetScalarBar(colours, view), Visibility=1, Title=field[1],
                         ComponentTitle="", WindowLocation=legend, RangeLabelFormat="%g",
                         TitleColor=[0, 0, 0], LabelColor=[0, 0, 0], TitleFontSize=15,
                         LabelFontSize=13, ScalarBarLength=0.3)
    return shown


def outline_macro_elements(source: Source, view: Any) -> None:
    """They share no nodes, so their edges are boundaries."""
    edges = simple.FeatureEdges(simple.ExtractSurface(source), FeatureEdges=0, NonManifoldEdges=0)
    shown = simple.Show(edges, view, Position=[0, 0, 1], AmbientColor=[0.1] * 3,
                        DiffuseColor=[0.1] * 3)
    shown.SetScalarColoring(None, 0)


def mirrored(source: Source, plane: str, keep: bool) -> Source:
    return simple.Reflect(source, Plane=plane, Center=0, CopyInput=keep)


def sphere_adaptive(reader: Source, times: list[float]) -> Any:
    """On the plane z = 0: the speed, and mirrored below it the subdivisions."""
    view = make_view((1000, 520), times[-1], (1.6, 0), 3.6)
    plane = simple.Slice(reader, SliceType="Plane")
    simple.SetProperties(plane.SliceType, Origin=[0, 0, 1e-6], Normal=[0, 0, 1])
    paint(plane, view, ("POINTS", "velocity"), (0, 1.2), legend="Upper Right Corner")
    below = mirrored(plane, "Y", False)
    paint(below, view, ("CELLS", "subdivisions"), (1, 4), "Cool to Warm")
    outline_macro_elements(below, view)
    return view


def vortex(reader: Source, times: list[float]) -> Any:
    """The cells between the nodes, soon after the start."""
    view = make_view((900, 500), times[len(times) // 8], (1, 0), 10.2)
    shown = paint(reader, view, ("POINTS", "density"), (0.8, 1))
    simple.SetProperties(shown, Representation="Surface With Edges", EdgeColor=[0.25] * 3)
    return view


def blunt_body(reader: Source, times: list[float]) -> Any:
    view = make_view((520, 520), times[-1], (-0.6, 0), 6)
    paint(mirrored(reader, "Y", True), view, ("POINTS", "mach"), (0, 3))
    return view


def naca0012_transonic(reader: Source, times: list[float]) -> Any:
    view = make_view((700, 520), times[-1], (0.6, 0.25), 1.6)
    paint(reader, view, ("POINTS", "mach"), (0.3, 1.4), "Cool to Warm")
    return view


SCENES: dict[str, Callable[[Source, list[float]], Any]] = {scene.__name__: scene for scene in (
    sphere_adaptive, vortex, blunt_body, naca0012_transonic)}

if __name__ == "__main__":
    *directories, folder = map(pathlib.Path, sys.argv[1:] or ["."])
    if not directories or not all(directory.stem in SCENES for directory in directories):
        sys.exit(__doc__)
    for directory in directories:
        made = SCENES[directory.stem](*open_results(directory))
        simple.SaveScreenshot(str(folder / f"{directory.stem}.png"), made)
