"""Times littoral beside its peers, in one run, as a ratio of CPU time.

Usage: bench/run.py [NAME ...]   With no name, every benchmark runs.
The peers and their data are in the reference folder: ../shared, or $LITTORAL_SHARED.
docs/benchmarks.md says what to install.
"""

import csv
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import convergence
import scale
import stocks
import transects
import uncertainty
from harness import AREAS, COUNTS, LAND, ROOT, SHARED, build, measure, whole_coast
from routes import real_sites


def reading_s(files: list[Path]) -> float:
    """The CPU time to read the files' bytes and do nothing with them."""
    buffer = bytearray(1 << 16)
    start = time.process_time()
    for file in files:
        with open(file, "rb", buffering=0) as source:
            while source.readinto(buffer):
                pass
    return time.process_time() - start


def coverage(littoral: str) -> None:
    shore, tracks = whole_coast() / "shoreline.shp", whole_coast() / "tracks"
    ours = measure(
        [littoral, "coverage", "--shoreline", shore, "--areas", AREAS, "--tracks", tracks]
    )
    geos = SHARED / "tools/geos_coverage.py"
    peer = measure([sys.executable, geos, "--fast", shore, AREAS, *sorted(tracks.iterdir())])
    print(f"coverage: littoral {ours}; GEOS {peer}; ratio {peer.cpu_s / ours.cpu_s:.1f}", end="; ")
    files = [*shore.parent.glob("shoreline.*"), AREAS, *tracks.iterdir()]
    floor_s = statistics.median(reading_s(files) for _ in range(3))
    print(f"only reading the files {floor_s:.2g} CPU s")


def reconstruct(littoral: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        sites = Path(folder, "sites.csv")
        command = [littoral, "reconstruct", "--land", LAND, "--areas", AREAS, "--sites", sites]
        real_sites(sites, lambda year, _: year < 2003)
        print(f"reconstruct, every route before 2003: littoral {measure(command)}")
        real_sites(sites, lambda year, name: year < 2003 and name == "Howe Sound")
        ours = measure(command)
        peer = measure([sys.executable, ROOT / "bench/networkx_routes.py", LAND, sites], runs=1)
    print(f"reconstruct, Howe Sound: littoral {ours}; NetworkX {peer}", end="; ")
    print(f"ratio {peer.cpu_s / ours.cpu_s:.1f}; {peer.output.strip()}")


def series(littoral: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples/bc-harbour-seal", folder, dirs_exist_ok=True)
        shutil.copy(COUNTS, folder)
        ours = measure([littoral, "run", f"{folder}/georgia.toml", "--out", f"{folder}/out"])
    print(f"series, Strait of Georgia with trends and report: littoral {ours}")
    table = SHARED / "published/harbour-seal/trend_input.csv"
    sizes = ["SOG=5", "WCVI=4", "QCS=3", "DP=1", "CMC=3", "NMC=3", "HG=4"]
    ours = measure([littoral, "trend", table, "--k", *sizes], runs=9)
    peer = measure(["Rscript", SHARED / "tools/gam_mgcv.R", table])
    print(f"series, seven GAMs: littoral {ours}; mgcv {peer}; ratio {peer.cpu_s / ours.cpu_s:.0f}")


def haulout(littoral: str) -> None:
    """A hundred simulated tags of a year each, as Histos files and as one plain table."""
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/plain.txt", "w") as plain:
        scale.write_tags(Path(folder), 100)
        print("animal,time,percent_dry", file=plain)
        for file in Path(folder).glob("*-Histos.csv"):
            for animal, _, _, when, *dry in csv.reader(file.read_text().splitlines()[1:]):
                plain.writelines(f"{animal},{when[9:]} {h:02}:00Z,{dry[h]}\n" for h in range(24))
        plain.flush()
        for name, tags in [("Histos files", folder), ("one table", plain.name)]:
            print(f"haulout, {name}: littoral {measure([littoral, 'haulout', '--tags', tags])}")


BENCHMARKS: dict[str, Callable[[str], None]] = {
    "coverage": coverage,
    "reconstruct": reconstruct,
    "series": series,
    "haulout": haulout,
    "transects": transects.bootstrap,
    "history": uncertainty.history,
    "unflown": uncertainty.unflown,
    "trends": uncertainty.trends,
    "gradient": stocks.gradient,
    "narwhal": stocks.narwhal,
    "harp-seal": stocks.harp_seal,
    "beluga": stocks.beluga,
    "convergence": convergence.at_defaults,
    "cod": stocks.cod,
    "cod-scaling": stocks.cod_scaling,
    "north-sea-cod": stocks.north_sea_cod,
    "swordfish": stocks.swordfish,
    "tenfold": scale.tenfold,
}


def main() -> None:
    littoral = build()
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name](littoral)


if __name__ == "__main__":
    main()
