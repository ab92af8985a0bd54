"""The population models beside their peers."""

import csv
import io
import re
import subprocess

from harness import ROOT, SHARED, Cost, measure


def smallest_ess(cost: Cost) -> float:
    """Over every parameter and series that `fit --format csv` printed."""
    rows = csv.DictReader(io.StringIO(cost.output))
    return min(float(row["ess_bulk"]) for row in rows if row["ess_bulk"])


def printed(name: str, cost: Cost) -> float:
    """The number that a peer printed after a name."""
    return float(re.findall(rf"{name} (\S+)", cost.output)[-1])


def compare_ess(name: str, ours: Cost, peer_name: str, peer: Cost) -> None:
    rate, peer_rate = smallest_ess(ours) / ours.cpu_s, printed("min_ess_per_cpu_second", peer)
    print(f"{name}: littoral {ours}, {rate:.4g} ESS a second", end="; ")
    print(f"{peer_name} {peer}, {peer_rate:.3g} ESS a second; ratio {rate / peer_rate:.1f}")


def gradient(_: str) -> None:
    bench = ["cargo", "bench", "--quiet", "-p", "littoral-models", "--bench", "gradient"]
    subprocess.check_call(bench, cwd=ROOT)


def narwhal(littoral: str) -> None:
    ours = measure([littoral, "fit", SHARED / "projects/narwhal.toml", "--format", "csv"])
    peer = measure(["Rscript", SHARED / "tools/narwhal_jags.R", SHARED / "published/narwhal"], 1)
    compare_ess("narwhal", ours, "JAGS", peer)
