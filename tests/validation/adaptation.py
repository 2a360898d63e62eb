"""Adaptation on a boundary layer and on a moving vortex. The sphere is among the benchmarks."""

import importlib

import figures

flows = importlib.import_module("adaptive_flows")
manufactured = importlib.import_module("manufactured")


def boundary_layer(report):
    deck = flows.boundary_layer(10)
    uniform = report.solve(deck, "discretization.subdivisions=4")
    errors, unknowns = manufactured.errors(uniform), flows.unknowns(uniform.summary)
    run = report.solve(deck, "adaptation={max_subdivisions: 4}")
    report.between(f"unknowns, over the {unknowns} of m = 4",
                   flows.unknowns(run.summary) / unknowns, 0, 1 / 3)
    for name, error in manufactured.errors(run).items():
        report.between(f"{name} error, over its {errors[name]:.3g}", error / errors[name], 0, 1.5)
    report.between("load imbalance", run.summary["load_imbalance"], 1, 1.1)


def vortex(report):
    run = report.solve(flows.VORTEX)
    last = run.series[-1]
    report.between("least m at the vortex", flows.subdivisions_near(last, [0, 0], 1).min(), 4, 4)
    report.between("most m far behind it", flows.subdivisions_near(last, [-7, 0], 1).max(), 1, 1)
    report.between("drift of mass", abs(run.history["mass"] / run.history["mass"][0] - 1).max(),
                   0, 1e-7)
    report.between("load imbalance", run.summary["load_imbalance"], 1, 1.1)
    print(f"  {flows.unknowns(run.summary)} unknowns; errors {run.summary['errors']}")


if __name__ == "__main__":
    figures.main(boundary_layer, vortex)
