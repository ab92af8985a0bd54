"""The population models beside their peers."""

import csv
import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT, SHARED, Cost, measure


def smallest_ess(cost: Cost) -> float:
    """Over every parameter and series that `fit --format csv` printed."""
    rows = csv.DictReader(io.StringIO(cost.output))
    return min(float(row["ess_bulk"]) for row in rows if row["ess_bulk"])


def printed(name: str, cost: Cost) -> float:
    """The number that a peer printed after a name."""
    return float(re.findall(rf"{name} (\S+)", cost.output)[-1])


def compare_ess(name: str, ours: list[Cost], peer_name: str, peer: Cost) -> None:
    rate = sum(map(smallest_ess, ours)) / sum(cost.cpu_s for cost in ours)
    peer_rate = printed("min_ess_per_cpu_second", peer)
    print(f"{name}: littoral {ours[0]}, {rate:.4g} ESS a second", end="; ")
    print(f"{peer_name} {peer}, {peer_rate:.3g} ESS a second; ratio {rate / peer_rate:.1f}")


def gradient(_: str) -> None:
    bench = ["cargo", "bench", "--quiet", "-p", "littoral-inference", "--bench", "gradient"]
    subprocess.check_call(bench, cwd=ROOT)


def narwhal(littoral: str) -> None:
    # The smallest ESS moves by a fifth with the seed.
    command = [littoral, "fit", SHARED / "projects/narwhal.toml", "--format", "csv", "--seed"]
    ours = [measure([*command, seed], 1) for seed in range(1, 11)]
    peer = measure(["Rscript", SHARED / "tools/narwhal_jags.R", SHARED / "published/narwhal"], 1)
    compare_ess("narwhal", ours, "JAGS", peer)


def reference(littoral: str, command: str, model: str) -> list[object]:
    path = ROOT / "tests/reference" / model
    return [littoral, command, path, "--data-dir", SHARED, "--format", "csv"]


def harp_seal(littoral: str) -> None:
    # The smallest ESS moves by a third with the seed.
    commands = [[*reference(littoral, "fit", "harp-seal.toml"), "--seed", s] for s in (1, 2, 3)]
    own = [measure(command, 1) for command in commands]
    default = [measure([*command, "--warmup", 1000, "--draws", 1000], 1) for command in commands]
    peer = measure(["Rscript", SHARED / "tools/harp_seal_stan.R"], 1)
    compare_ess("harp-seal", own, "Stan", peer)
    compare_ess("harp-seal, at the default length", default, "Stan", peer)
    print(f"harp-seal: Stan took {printed('microseconds_per_gradient', peer):.0f} µs a gradient")


def beluga(littoral: str) -> None:
    scenarios = measure(reference(littoral, "project", "beluga-projection.toml"))
    print(f"beluga, seven scenarios: littoral {scenarios}")
    with tempfile.TemporaryDirectory() as folder:
        model = ROOT / "tests/reference/beluga-simulation.toml"
        ours = measure(
            [littoral, "simulate", model, "--replicates", 1, "--draws", 4000, "--out", folder], 1
        )
        ours.output = Path(folder, "simulated-fits.csv").read_text()
    print(f"beluga, the full model: littoral {ours}, smallest ESS {smallest_ess(ours):.0f}")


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


def swordfish(littoral: str) -> None:
    """With JABBA's own set-up."""
    keys = [
        "indices.BRA_LL1=false",
        "priors.theta=0.188",
        "priors.r_max=lognormal(0.804, 0.37)",
        "priors.k=lognormal(12.206, 0.833)",
        "priors.initial_depletion=lognormal(0, 0.246)",
    ]
    with tempfile.TemporaryDirectory() as folder:
        command = imported(littoral, "swordfish-sa", folder)
        for key in keys:
            command += ["--set", key]
        for length in (["--warmup", 300, "--draws", 300], []):
            for seed in (1, 2, 3):
                ours = measure([*command, *length, "--seed", seed], 1)
                print(f"swordfish {length}, seed {seed}: littoral {ours}", end=", ")
                print(f"smallest ESS {smallest_ess(ours):.0f}")
