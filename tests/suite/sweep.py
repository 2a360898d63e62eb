"""Small flows with known answers, drawn at random. A case follows from its name and the seed."""

import math
import random
import re

import curved_flows
import duct_flows
import layer_flows
import plane_flows
import shocked_flows
from flow import Flow
from judge import Case

FAMILIES = {family.__name__.replace("_", "-"): family
            for module in (plane_flows, duct_flows, layer_flows, curved_flows, shocked_flows)
            for family in module.FAMILIES}


def _case(family, number):
    def measure(trial):
        draws = random.Random(f"{trial.options.seed} {family} {number}")
        return FAMILIES[family](Flow(trial, draws))
    return Case(f"sweep/{family}-{number}", measure, iteration_limit=math.inf, seconds_limit=30)


def cases(count, patterns):
    """The families take turns. A pattern that names one case adds it, even beyond the count."""
    families = list(FAMILIES)
    chosen = [(families[i % len(families)], i // len(families)) for i in range(count)]
    named = (re.fullmatch(r"(?:sweep/)?(.*)-(\d+)", pattern) for pattern in patterns)
    chosen += [(name[1], int(name[2])) for name in named if name and name[1] in FAMILIES]
    return [_case(*pair) for pair in dict.fromkeys(chosen)]
