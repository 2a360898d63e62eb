"""Runs macroflow sweep, and a deck that is quick to sweep."""

import csv

import numpy as np

import harness

ANGLE = "freestream.angle_of_attack"
PLATE = {
    "mesh": {"box": {"cells": [3, 2]}},
    "discretization": {"subdivisions": 1, "degree": 2},
    "freestream": {"mach": 0.3, "reynolds": 30},
    "boundaries": [{"sides": ["ymin"], "type": "wall"}, {"sides": ["rest"], "type": "farfield"}],
    "output": {"forces": [{"name": "plate", "sides": ["ymin"]}], "flows": [{"sides": ["xmax"]}]},
}


class Sweep:
    def __init__(self, folder, deck, varied, *settings, ranks=1):
        self.directory = folder / "out"
        words = harness.run_words(deck, folder, *settings)[1:]
        process = harness.macroflow("sweep", *words, "--vary", varied, ranks=ranks)
        self.status, self.stdout, self.stderr = process.returncode, process.stdout, process.stderr

    def column(self, name):
        with open(self.directory / "sweep.csv", newline="", encoding="utf-8") as file:
            return [row[name] for row in csv.DictReader(file)]

    def numbers(self, name):
        return np.array(self.column(name), float)
