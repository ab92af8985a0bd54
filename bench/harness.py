"""Building littoral, finding the reference data, and timing whole processes."""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("LITTORAL_SHARED", ROOT.parent / "shared"))
CACHE = Path(os.environ.get("LITTORAL_CACHE", Path.home() / ".cache" / "littoral"))
AREAS = SHARED / "coast/bc_subregions.geojson"
LAND = SHARED / "coast/bc_land.shp"
COUNTS = SHARED / "field/harbour-seal/Harbour_seal_counts_haulout_locs_BCcoast.csv"

FIRST_RELEASE = "b428de2"

Command = Sequence[object]


@dataclass
class Cost:
    cpu_s: float
    peak_mb: float
    output: str

    def __str__(self) -> str:
        return f"{self.cpu_s:.3g} CPU s, {self.peak_mb:.0f} MB"


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Command, runs: int = 3) -> Cost:
    """The median CPU time and the largest peak memory of whole processes."""
    costs = []
    for _ in range(runs):
        with tempfile.NamedTemporaryFile("r") as peak:
            # A child of this process would report this process's own peak memory.
            timed = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)]
            before = children_cpu_s()
            done = subprocess.run(timed, capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(f"{command} failed:\n{done.stderr}")
            costs.append(Cost(children_cpu_s() - before, int(peak.read()) / 1024, done.stdout))
    cpu_s = statistics.median(cost.cpu_s for cost in costs)
    return Cost(cpu_s, max(cost.peak_mb for cost in costs), costs[0].output)


def build() -> str:
    command = ["cargo", "build", "--release", "--quiet", "--message-format=json"]
    messages = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    return str([path for line in messages if (path := json.loads(line).get("executable"))][-1])


def first_release() -> str:
    """The program as first released: $LITTORAL_RELEASED, or else built from git."""
    if given := os.environ.get("LITTORAL_RELEASED"):
        return given
    folder = CACHE / FIRST_RELEASE
    install = ["cargo", "install", "--locked", "--git", ROOT.as_uri(), "--rev", FIRST_RELEASE]
    if not (folder / "bin/littoral").exists():
        subprocess.check_call([*install, "--root", str(folder), "littoral"])
    return str(folder / "bin/littoral")


def whole_coast() -> Path:
    folder = CACHE / "whole-coast"
    if not folder.exists():
        unfinished = CACHE / "whole-coast.unfinished"
        simulator = SHARED / "tools/simulate_survey.py"
        subprocess.check_call([sys.executable, simulator, LAND, AREAS, unfinished])
        unfinished.rename(folder)
    return folder
