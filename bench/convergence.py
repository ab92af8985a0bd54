"""How often each sampled model converges at its defaults, over ten seeds."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT, SHARED, Command, children_cpu_s
from stocks import imported, reference, swordfish_as_in_jabba

SEEDS = range(1, 11)
STOCKS = SHARED / "field/stocks"
FROM_CAPACITY = "initial_depletion = 1\nprocess_sd = 0"


def schaefer(stock: str, years: list[int]) -> str:
    table = STOCKS / f"polacheck/{stock}.csv"
    return f"""years = {years}
catches = '{table}'
indices.cpue = '{table}'
[priors]
theta = 1
{FROM_CAPACITY}"""


def humpback() -> str:
    folder = STOCKS / "humpback-wsa"
    columns = "columns = { region = 'Index', index = 'IA.obs', cv = 'CV.IA.obs' }"
    index = f"file = '{folder}/relative-abundance.csv', {columns}"
    return f"""years = [1901, 2019]
surveys.file = '{folder}/absolute-abundance.csv'
surveys.columns = {{ estimate = 'N.obs', cv = 'CV.obs' }}
catches = {{ file = '{folder}/core-catches.csv', missing_years = 'zero' }}
indices.feeding = {{ region = '1', {index} }}
indices.breeding = {{ region = '2', {index} }}
[priors]
r_max = 'uniform(0, 0.118)'
theta = 2.39
n_at = {{ year = 2008, prior = 'uniform(500, 40000)' }}
{FROM_CAPACITY}"""


def fits(littoral: str, folder: str) -> dict[str, Command]:
    def surplus(name: str, keys: str) -> Command:
        path = Path(folder, f"{name}.toml")
        path.write_text(f"model = 'surplus-production'\ncatch_timing = 'after-survey'\n{keys}")
        return [littoral, "fit", path]

    return {
        "narwhal": [littoral, "fit", ROOT / "examples/narwhal/model.toml"],
        "albacore": surplus("albacore", schaefer("albacore", [1967, 1989])),
        "lobster": surplus("lobster", schaefer("lobster", [1945, 1990])),
        "humpback": surplus("humpback", humpback()),
        "swordfish": swordfish_as_in_jabba(littoral, f"{folder}/jabba"),
        "swordfish-imported": imported(littoral, "swordfish-sa", folder),
        "harbour-seal": [littoral, "fit", ROOT / "examples/bc-harbour-seal/project.toml"],
        "beluga": reference(littoral, "fit", "beluga.toml"),
        "harp-seal-example": [littoral, "fit", ROOT / "examples/harp-seal/model.toml"],
        "harp-seal": reference(littoral, "fit", "harp-seal.toml"),
    }


def study(name: str, command: Command) -> None:
    converged, sizes, draws = 0, [], []
    before = children_cpu_s()
    for seed in SEEDS:
        line = [*map(str, command), "--seed", str(seed)]
        told = subprocess.run(line, capture_output=True, text=True).stderr
        figures = re.search(r"smallest bulk ESS (\d+).* of (\d+) draws", told) or sys.exit(told)
        converged += "the fit converged" in told
        sizes.append(int(figures[1]))
        draws.append(int(figures[2]))
    cpu_s = (children_cpu_s() - before) / len(SEEDS)
    print(f"convergence, {name}: {converged} of {len(SEEDS)}", end="; ")
    print(f"smallest ESS {min(sizes)} to {max(sizes)}, mean {statistics.mean(sizes):.0f}", end="; ")
    print(f"{min(draws)} to {max(draws)} draws; {cpu_s:.3g} CPU s a fit", flush=True)


def at_defaults(littoral: str) -> None:
    """$LITTORAL_MODELS may name some of them, with spaces between."""
    with tempfile.TemporaryDirectory() as folder:
        commands = fits(littoral, folder)
        for name in os.environ.get("LITTORAL_MODELS", "").split() or commands:
            study(name, commands[name])
