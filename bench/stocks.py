"""The population models beside their peers."""

import csv
import io
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import CACHE, ROOT, SHARED, Command, Cost, first_release, measure


def smallest_ess(cost: Cost) -> float:
    """Over every parameter and series that `fit --format csv` printed."""
    rows = csv.DictReader(io.StringIO(cost.output))
    return min(float(row["ess_bulk"]) for row in rows if row["ess_bulk"])


def printed(name: str, cost: Cost) -> float:
    """The number that a peer printed after a name."""
    return float(re.findall(rf"{name} (\S+)", cost.output)[-1])


def ess_rate(costs: list[Cost], ess: Callable[[Cost], float]) -> float:
    """Pooled, since the smallest ESS moves by a third with the seed."""
    return sum(map(ess, costs)) / sum(cost.cpu_s for cost in costs)


def pooled(costs: list[Cost], ess: Callable[[Cost], float]) -> str:
    mean = Cost(
        statistics.mean(cost.cpu_s for cost in costs), max(cost.peak_mb for cost in costs), ""
    )
    return (
        f"{mean}, ESS {[round(ess(cost)) for cost in costs]}, {ess_rate(costs, ess):.4g} a second"
    )


def cmdstan(model: str, seed: int) -> Cost:
    """$LITTORAL_CMDSTAN is a conda environment that holds it, or a built CmdStan folder."""
    home = os.environ.get("LITTORAL_CMDSTAN") or sys.exit("set LITTORAL_CMDSTAN: see the manual")
    script = [sys.executable, SHARED / "tools/cmdstan_speed.py", model, "--cmdstan", home]
    peer = measure([*script, "--cache", CACHE / "cmdstan", "--seed", seed], 1)
    # Its own figure leaves out compiling the model, and summarising.
    peer.cpu_s = printed("cpu_seconds", peer)
    return peer


def beside_cmdstan(model: str, command: Command, seeds: range) -> None:
    ours = [measure([*command, "--seed", seed], 1) for seed in seeds]
    peers = [cmdstan(model, seed) for seed in seeds]
    peer_ess = partial(printed, "min_ess")
    print(f"{model}: littoral {pooled(ours, smallest_ess)}", end="; ")
    print(f"CmdStan {pooled(peers, peer_ess)}", end="; ")
    print(f"ratio {ess_rate(ours, smallest_ess) / ess_rate(peers, peer_ess):.1f}")


def gradient(_: str) -> None:
    bench = ["cargo", "bench", "--quiet", "-p", "littoral-inference", "--bench", "gradient"]
    subprocess.check_call(bench, cwd=ROOT)


def narwhal(littoral: str) -> None:
    command = [littoral, "fit", SHARED / "projects/narwhal.toml", "--format", "csv"]
    beside_cmdstan("narwhal", command, range(1, 6))


def reference(littoral: object, command: str, model: str) -> list[object]:
    path = ROOT / "tests/reference" / model
    return [littoral, command, path, "--data-dir", SHARED, "--format", "csv"]


def harp_seal(littoral: str) -> None:
    beside_cmdstan("harp-seal", reference(littoral, "fit", "harp-seal.toml"), range(1, 4))


def simulated_beluga(littoral: object, seed: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        model = ROOT / "tests/reference/beluga-simulation.toml"
        command = [littoral, "simulate", model, "--replicates", 1, "--seed", seed]
        cost = measure([*command, "--out", folder], 1)
        cost.output = Path(folder, "simulated-fits.csv").read_text()
    return cost


def beluga(littoral: str) -> None:
    """Beside the first release, each at its defaults. A seed gives both the same data."""
    programs = (littoral, first_release())
    now, then = (measure(reference(own, "project", "beluga-projection.toml")) for own in programs)
    print(f"beluga, seven scenarios: littoral {now}; first release {then}", end="; ")
    print(f"ratio {then.cpu_s / now.cpu_s:.1f}")
    ours, peers = ([simulated_beluga(own, seed) for seed in (1, 2, 3)] for own in programs)
    print(f"beluga, the full model: littoral {pooled(ours, smallest_ess)}", end="; ")
    print(f"first release {pooled(peers, smallest_ess)}", end="; ")
    print(f"ratio {ess_rate(ours, smallest_ess) / ess_rate(peers, smallest_ess):.1f}")


def cod(littoral: str) -> None:
    for model in ("M11", "M26"):
        ours = measure(reference(littoral, "fit", f"cod-{model.lower()}.toml"), 1)
        with tempfile.TemporaryDirectory() as folder:
            peer = measure(["Rscript", SHARED / "tools/cod_tmb.R", folder, model], 1)
        # TMB's own figure leaves out compiling the model.
        peer.cpu_s = printed("CPU", peer)
        print(f"cod, {model}: littoral {ours}; TMB {peer}; ratio {peer.cpu_s / ours.cpu_s:.1f}")


def cod_gradient_ms(littoral: str, years: int, plus_group: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        simulate = [sys.executable, str(ROOT / "examples/cod/simulate.py"), folder, str(years)]
        subprocess.check_call(simulate)
        command = [littoral, "fit", ROOT / "examples/cod/model.toml", "--data-dir", folder]
        for key in (f"years=[{2021 - years},2020]", f"plus_group={plus_group}"):
            command += ["--set", key]
        command += ["--set", "fixed.log_beta=-9.5"]
        ours = measure(command)
        measure([*command, "--out", f"{folder}/out"], 1)
        with open(f"{folder}/out/checks.csv") as file:
            return 1e3 * ours.cpu_s / int(dict(csv.reader(file))["gradients"])


def cod_scaling(littoral: str) -> None:
    for plus_group in ("false", "true"):
        short, long = (cod_gradient_ms(littoral, years, plus_group) for years in (30, 60))
        print(f"cod-scaling, plus_group={plus_group}: {short:.1f} ms a gradient", end=" ")
        print(f"at 30 years and {long:.1f} at 60; growth {long / short:.1f}")


def imported(littoral: str, source: str, folder: str) -> list[object]:
    """The command that fits another tool's stock, once it has been imported."""
    measure([littoral, "import", SHARED / "field/stocks" / source, f"{folder}/stock"], 1)
    return [littoral, "fit", f"{folder}/stock/project.toml", "--format", "csv"]


def north_sea_cod(littoral: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = imported(littoral, "nscod", folder)
        ours = measure([*command, "--set", "catch_at_age.multiplier_years=[1993,2005]"])
    print(f"north-sea-cod, with standard errors: littoral {ours}")


def swordfish_as_in_jabba(littoral: str, folder: str) -> list[object]:
    keys = [
        "indices.BRA_LL1=false",
        "priors.theta=0.188",
        "priors.r_max=lognormal(0.804, 0.37)",
        "priors.k=lognormal(12.206, 0.833)",
        "priors.initial_depletion=lognormal(0, 0.246)",
    ]
    return [*imported(littoral, "swordfish-sa", folder), *(f"--set={key}" for key in keys)]


def swordfish(littoral: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = swordfish_as_in_jabba(littoral, folder)
        ours = [measure([*command, "--seed", seed], 1) for seed in (1, 2, 3)]
    print(f"swordfish: littoral {pooled(ours, smallest_ess)}")
