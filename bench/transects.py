"""Bootstraps of line transects, beside the times stored for R's Distance."""

import csv
import random
import tempfile
from pathlib import Path

from harness import SHARED, Command, measure

FIELD = SHARED / "field/transects"
MINKE = [FIELD / "minke/minke.csv", "--truncate", 1.5, "--units", "nmi,nmi,nmi2"]
BELUGA = [
    *[FIELD / "beluga-bering/sightings.csv", "--truncate", 1.021, "--covariates", "iBeauf"],
    *["--transects", FIELD / "beluga-bering/transects.csv"],
    *["--strata", FIELD / "beluga-bering/strata.csv"],
]
MODELS: dict[str, Command] = {
    "minke_hn": [*MINKE, "--key", "hn"],
    "minke_hr": [*MINKE, "--key", "hr"],
    "beluga_hr_beaufort": [*BELUGA, "--key", "hr"],
}
SEEDS = (1, 2, 3)


def cost(littoral: str, survey: Command) -> tuple[float, float]:
    """The mean CPU seconds and the largest megabytes of 999 replicates, over the seeds."""
    command = [littoral, "transects", *survey, "--bootstrap", 999, "--seed"]
    costs = [measure([*command, seed], 1) for seed in SEEDS]
    return sum(own.cpu_s for own in costs) / len(costs), max(own.peak_mb for own in costs)


def simulate(path: Path, sightings: int) -> None:
    """Simulated half-normal distances on forty lines, with a covariate that no two share."""
    draw = random.Random(sightings)
    with path.open("w") as table:
        print("stratum,area,transect,effort,distance,glare", file=table)
        for index in range(sightings):
            glare = draw.random()
            distance = abs(draw.gauss(0, 0.3 + 0.2 * glare))
            print(f"S,9000,{index % 40},{50 + index % 40},{distance},{glare}", file=table)


def bootstrap(littoral: str) -> None:
    with (SHARED / "reference/transects_timing.csv").open() as stored:
        for row in csv.DictReader(stored):
            cpu_s, peak_mb = cost(littoral, MODELS[row["model"]])
            peer_s = float(row["cpu_seconds_999"])
            print(
                f"transects, {row['model']}: littoral {cpu_s:.3g} CPU s, {peak_mb:.0f} MB", end=""
            )
            print(f"; Distance {peer_s:.0f} CPU s, on another machine; ratio {peer_s / cpu_s:.0f}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.csv")
        for model in (["--key", "hr"], ["--key", "hn", "--covariates", "glare"]):
            times = []
            for sightings in (250, 2500):
                simulate(path, sightings)
                cpu_s, peak_mb = cost(littoral, [path, "--truncate", 1, *model])
                times.append(cpu_s)
                print(f"transects, {sightings} sightings, {' '.join(model)}", end=": ")
                print(f"littoral {cpu_s:.3g} CPU s, {peak_mb:.0f} MB")
            print(f"transects, ten times the sightings: ratio {times[1] / times[0]:.1f}")
