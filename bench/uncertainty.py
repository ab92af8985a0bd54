"""How often intervals hold a known truth, and what holding every error costs in time."""

import csv
import io
import math
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import CACHE, SHARED, Command, first_release, measure

REPLICATES = 200
SERIES = 2000
LOG_SD = 0.15
# Each gives the abundance some years before the last survey, in a series that spans `span` years.
SHAPES: dict[str, Callable[[int, int], float]] = {
    "steady": lambda ago, span: 5000 * math.exp(-0.03 * ago),
    "logistic": lambda ago, span: 5000 / (1 + math.exp(0.15 * (ago - 20))),
    "kinked": lambda ago, span: 5000 * math.exp(-0.08 * max(ago - span / 2, 0)),
}

Row = dict[str, str]


def run(command: Command) -> tuple[list[Row], str]:
    words = [*map(str, command), "--format", "csv"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    return list(csv.DictReader(io.StringIO(done.stdout))), done.stderr


def covers(row: Row, truth: float) -> bool:
    return float(row["low"]) <= truth <= float(row["high"])


def hidden_shore() -> Path:
    folder = CACHE / "hidden-shore"
    if not (folder / "expected.csv").exists():
        tool = [sys.executable, "-B", str(SHARED / "tools/unflown_inputs.py"), str(folder)]
        subprocess.check_call([*tool, "--shares", "0.5", "--replicates", str(REPLICATES)])
    return folder


def unflown(littoral: str) -> None:
    """Real surveys with half of their shore hidden."""
    folder = hidden_shore()
    truths: dict[tuple[str, str], dict[str, float]] = {}
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        truths.setdefault((row["design"], row["folder"]), {})[row["region"]] = float(row["n_full"])
    for design in ("random", "favoured"):
        for method in ("history", "density"):
            scores = []
            for (own_design, name), regions in truths.items():
                if own_design != design:
                    continue
                project = folder / name / "effort.toml"
                rows, said = run([littoral, "abundance", project, f"--set=counts.unflown={method}"])
                of_bias = " ".join(line for line in said.splitlines() if "abundance may be" in line)
                scores += [
                    (
                        covers(row, truth),
                        float(row["n_min"]) > truth,
                        float(row["n_corrected"]) / truth - 1,
                        row["region"] in of_bias,
                    )
                    for row in rows
                    if (truth := regions.get(row["region"]))
                ]
            covered, above, bias, warned = map(statistics.fmean, zip(*scores, strict=True))
            print(
                f"unflown, {design}, {method}, {len(scores)} regions: covers {covered:.1%}, "
                f"N_min too high {above:.1%}, bias {bias:+.1%}, warned {warned:.1%}"
            )


def trends(littoral: str) -> None:
    """Simulated series, counted every second year, with no CVs, true ones and too small ones."""
    cv = math.sqrt(math.expm1(LOG_SD**2))
    for name, shape in SHAPES.items():
        for surveys in (5, 8, 15):
            noise, span = random.Random(f"{name} {surveys}"), 2 * (surveys - 1)
            lines = [
                f"s{series},{2019 - ago},"
                f"{shape(ago, span) * noise.lognormvariate(-(LOG_SD**2) / 2, LOG_SD)}"
                for series in range(SERIES)
                for ago in range(0, span + 1, 2)
            ]
            print(f"trends, {name}, {surveys} surveys", end="")
            for label, stated in (("no CVs", ""), ("true CVs", cv), ("a third of them", cv / 3)):
                with tempfile.NamedTemporaryFile("w", suffix=".csv") as table:
                    table.write("region,year,abundance,cv\n")
                    table.writelines(f"{line},{stated}\n" for line in lines)
                    table.flush()
                    rows, _ = run([littoral, "trend", table.name, "--from", 2019])
                rows, truth = [row for row in rows if row["region"] != "total"], shape(0, span)
                covered = statistics.fmean(covers(row, truth) for row in rows)
                above = statistics.fmean(float(row["n_min"]) > truth for row in rows)
                width = statistics.fmean(float(row["high"]) - float(row["low"]) for row in rows)
                print(f"; {label}: covers {covered:.1%}, N_min too high {above:.1%}", end="")
                print(f", width {width / truth:.3f}", end="")
            print()


def history(littoral: str) -> None:
    """The whole coast under site history, beside the first release, which had no such thing."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["run", SHARED / "projects/bc-2015-2019.toml", "--out", folder]
        ours = measure([littoral, *command, "--set", "counts.unflown=history"], runs=21)
        peer = measure([first_release(), *command], runs=21)
    print(f"history: littoral {ours}; first release {peer}", end="; ")
    print(f"time {ours.cpu_s / peer.cpu_s:.2f}, memory {ours.peak_mb / peer.peak_mb:.2f}")
