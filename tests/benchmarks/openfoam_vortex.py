"""The Taylor-Green vortex at Re = 100 and Mach 0.1 in rhoPimpleFoam, which is compressible.

Everything is in its favour: equal cubes, central differences, and derivatives for the dissipation
rate that are taken by Fourier transform. Only the solver is timed.
"""

import itertools

import numpy as np

import measuring
import openfoam

VISCOSITY, GAMMA, MACH, PRANDTL = 0.01, 1.4, 0.1, 0.71
MOLAR_MASS = 28.9
GAS_CONSTANT = 8314.462618 / MOLAR_MASS
INTERVAL = 0.5  # between the fields that it writes


def write_box(case, cells):
    corners = [(x, y, z) for z, y, x in itertools.product((0, 1), repeat=3)]
    sides = {"x": (0, 4, 6, 2), "y": (0, 1, 5, 4), "z": (0, 2, 3, 1)}
    boundary = []
    for stride, (axis, lower) in zip((1, 2, 4), sides.items()):
        upper = [corner + stride for corner in reversed(lower)]
        for own, other, face in ("min", "max", lower), ("max", "min", upper):
            boundary += [axis + own,
                         {"type": "cyclic", "neighbourPatch": axis + other, "faces": [face]}]
    case.write("system/blockMeshDict", scale=2 * np.pi, vertices=corners, boundary=boundary,
               blocks=["hex", (0, 1, 3, 2, 4, 5, 7, 6), [cells] * 3, "simpleGrading", (1, 1, 1)])


def write_method(case):
    schemes = {"ddt": "backward", "grad": "Gauss linear", "div": "Gauss linear",
               "laplacian": "Gauss linear orthogonal", "interpolation": "linear",
               "snGrad": "orthogonal"}
    case.write("system/fvSchemes",
               **{f"{term}Schemes": {"default": scheme} for term, scheme in schemes.items()})
    stop = {"tolerance": 1e-8, "relTol": 0.01}
    case.write("system/fvSolution",
               solvers={'"p.*"': {"solver": "PCG", "preconditioner": "DIC", **stop},
                        '"(U|h).*"': {"solver": "PBiCGStab", "preconditioner": "DILU", **stop},
                        '"rho.*"': {"solver": "diagonal"}},
               PIMPLE={"momentumPredictor": "yes", "nOuterCorrectors": 2, "nCorrectors": 1})


def write_gas(case):
    case.write("constant/turbulenceProperties", simulationType="laminar")
    case.write("constant/thermophysicalProperties",
               thermoType={"type": "hePsiThermo", "mixture": "pureMixture", "specie": "specie",
                           "equationOfState": "perfectGas", "thermo": "hConst",
                           "energy": "sensibleEnthalpy", "transport": "const"},
               mixture={"specie": {"molWeight": MOLAR_MASS},
                        "thermodynamics": {"Cp": GAMMA / (GAMMA - 1) * GAS_CONSTANT, "Hf": 0},
                        "transport": {"mu": VISCOSITY, "Pr": PRANDTL}})


def write_start(case, cells):
    z, y, x = (np.indices([cells] * 3).reshape(3, -1) + 0.5) * (2 * np.pi / cells)
    mean, periodic = 1 / (GAMMA * MACH**2), {'".*"': {"type": "cyclic"}}
    swirl = np.column_stack([np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y), 0 * z])
    case.write_field("U", "0 1 -1 0 0 0 0", swirl * np.cos(z)[:, None], periodic)
    case.write_field("p", "1 -1 -2 0 0 0 0",
                     mean + (np.cos(2 * x) + np.cos(2 * y)) * (np.cos(2 * z) + 2) / 16, periodic)
    case.write_field("T", "0 0 0 1 0 0 0", mean / GAS_CONSTANT, periodic)


def dissipation(velocity, cells):
    """The viscosity times the mean square of the velocity's gradient, by Parseval's identity."""
    modes = np.fft.fftn(velocity.T.reshape(3, cells, cells, cells), axes=(1, 2, 3), norm="forward")
    waves = np.meshgrid(*[np.fft.fftfreq(cells) * cells] * 3, sparse=True)
    return VISCOSITY * float(np.sum(sum(k**2 for k in waves) * abs(modes)**2))


def job(cells, step, end):
    """Its result has the `core_seconds` and `history` of measuring.macroflow."""
    def take():
        with openfoam.Case() as case:
            case.write_control(end, step, INTERVAL)
            write_box(case, cells)
            write_method(case)
            write_gas(case)
            write_start(case, cells)
            case.run("blockMesh")
            seconds = case.run("rhoPimpleFoam")
            times = [INTERVAL * k for k in range(1, round(end / INTERVAL) + 1)]
            rates = [dissipation(case.array(f"{time:g}/U", 3), cells) for time in times]
        return {"core_seconds": seconds, "history": {"time": times, "dissipation_rate": rates}}

    return measuring.Job(f"rhoPimpleFoam on {cells}^3 cells, step {step}, to {end}", [__file__],
                         take)
