"""Times littoral beside its peers, in one run, as a ratio of CPU time.

Usage: bench/run.py [NAME ...]   With no name, every benchmark runs.
The peers and their data are in the reference folder: ../shared, or $LITTORAL_SHARED.
docs/benchmarks.md says what to install.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import AREAS, LAND, ROOT, SHARED, build, measure, whole_coast
from routes import real_sites


def coverage(littoral: str) -> None:
    shore, tracks = whole_coast() / "shoreline.shp", whole_coast() / "tracks"
    ours = measure(
        [littoral, "coverage", "--shoreline", shore, "--areas", AREAS, "--tracks", tracks]
    )
    geos = SHARED / "tools/geos_coverage.py"
    peer = measure([sys.executable, geos, "--fast", shore, AREAS, *sorted(tracks.iterdir())])
    print(f"coverage: littoral {ours}; GEOS {peer}; ratio {peer.cpu_s / ours.cpu_s:.1f}")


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


BENCHMARKS: dict[str, Callable[[str], None]] = {"coverage": coverage, "reconstruct": reconstruct}


def main() -> None:
    littoral = build()
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name](littoral)


if __name__ == "__main__":
    main()
