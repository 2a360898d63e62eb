"""Orders of accuracy in 3-D at m = 2, on distorted meshes with shuffled vertices."""

import figures
import manufactured  # from tests/verification, which figures has put on the path


def case(degree, refinements):
    def measure(report):
        found = []
        for refinement in refinements:
            found.append(manufactured.errors_on_grid(manufactured.wavy_flow(3), refinement,
                                                     solve=report.solve, degree=degree))
            print("  errors:", ", ".join(f"{key} {value:.2e}" for key, value in found[-1].items()))
        orders = manufactured.orders(*found, refinements[1] / refinements[0])
        report.between("order of velocity", orders["velocity"], degree + 0.7, degree + 1.3)
        for name in "density", "energy":
            report.between(f"order of {name}", orders[name], degree + 0.5, float("inf"))

    measure.__name__ = f"p{degree}"
    return measure


if __name__ == "__main__":
    figures.main(*(case(degree, (2, 3) if degree < 3 else (1, 2)) for degree in range(1, 6)))
