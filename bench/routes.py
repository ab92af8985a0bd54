"""Measures reconstruction: chooses its defaults, and sets it beside the published coverage.

Usage: bench/routes.py. Settings are ranked on every other subregion of the simulated whole-coast
survey, and the rest are kept back for reporting. `bench/routes.py follow [SEED…]` measures only
`--follow` and the error of a rebuilt coverage, on simulated old surveys at the real sites.
"""

import itertools
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import geopandas
import numpy
import pandas
from harness import AREAS, COUNTS, LAND, SHARED, Command, build, whole_coast

SITE_SPACING_M = 3000
# Seeds 1 to 8 were used to choose the method and fit its errors.
UNSEEN_SEEDS = [11, 12, 13]


def real_sites(path: Path, wanted: Callable[[int, str], bool]) -> None:
    counts = pandas.read_csv(COUNTS, encoding="latin1").dropna(subset="complex_count")
    counts = counts[[wanted(*key) for key in zip(counts.Year, counts.Subarea, strict=True)]]
    names = ["year", "subregion", "site", "longitude", "latitude"]
    columns = ["Year", "Subarea", "SubsiteID", "Longitude", "Latitude"]
    counts[columns].to_csv(path, header=names, index=False)


def simulated_sites(covered: Path, path: Path) -> None:
    rows: list[tuple[int, str, str, float, float]] = []
    walked = SITE_SPACING_M / 2
    shore = geopandas.read_file(covered)
    for name, line, km in zip(shore.subregion, shore.geometry, shore.length_km, strict=True):
        walked += 1000 * km
        while walked >= SITE_SPACING_M:
            walked -= SITE_SPACING_M
            point = line.interpolate(1 - walked / (1000 * km), normalized=True)
            rows.append((2019, name, f"site {len(rows)}", point.x, point.y))
    names = ["year", "subregion", "site", "longitude", "latitude"]
    pandas.DataFrame(rows, columns=names).to_csv(path, index=False)


def agreement(pairs: pandas.DataFrame) -> str:
    error = pairs.reconstructed_share - pairs.gps_share
    r_squared = pairs.gps_km.corr(pairs.reconstructed_km) ** 2
    return f"r2 {r_squared:.3f}, bias {error.mean():+.3f}, mean error {error.abs().mean():.3f}"


def quietly(command: Command) -> None:
    subprocess.run([str(word) for word in command], check=True, capture_output=True)


def choose_defaults(littoral: str, out: Path) -> None:
    coast = ["--shoreline", whole_coast() / "shoreline.shp", "--areas", AREAS, "--out", out]
    quietly([littoral, "coverage", *coast, "--tracks", whole_coast() / "tracks"])
    simulated_sites(out / "covered.geojson", out / "sites.csv")
    rebuild = [littoral, "reconstruct", *coast, "--land", LAND, "--sites", out / "sites.csv"]
    trials = {
        "--standoff": ["0", "350"],
        "--water-weight": ["2", "6"],
        "--island-km": ["0", "50"],
        "--land-weight": ["5", "100"],
        "--neck": ["0", "1500"],
        "--shrink": ["0", "100"],
        "--cell": ["25", "100"],
    }
    changes = (itertools.product([flag], values) for flag, values in trials.items())
    for flags in [(), *itertools.chain(*changes)]:
        quietly([*rebuild, *flags, "--order-like", whole_coast() / "tracks"])
        pairs = pandas.read_csv(out / "validation.csv")
        print(f"{' '.join(flags) or 'defaults':18} choosing half: {agreement(pairs[::2])}")
        if not flags:
            print(f"{'':18} other half: {agreement(pairs[1::2])}; all: {agreement(pairs)}")


def beside_the_paper(littoral: str, out: Path) -> None:
    published = SHARED / "published/harbour-seal"
    table = pandas.read_csv(published / "table06_reconstructed_coverage.csv")
    names = pandas.read_csv(published / "subregion_codes.csv").set_index("code").subregion
    table = table[table.region == "SOG"].assign(subregion=lambda t: t.subregion.map(names))
    keys = set(zip(table.year, table.subregion, strict=True))
    real_sites(out / "real.csv", lambda year, name: (year, name) in keys)
    coast = ["--land", LAND, "--areas", AREAS, "--out", out]
    quietly([littoral, "reconstruct", *coast, "--sites", out / "real.csv"])
    routes = pandas.read_csv(out / "route-sites.csv").groupby(["year", "subregion"]).site.count()
    both = pandas.read_csv(out / "coverage.csv").merge(routes.reset_index())
    both = both.merge(table, on=["year", "subregion"], suffixes=("", "_paper"))
    both["error"] = (both.covered_share - both.covered_share_paper).abs()
    columns = ["site", "shoreline_km", "subregion_km", "covered_share", "covered_share_paper"]
    means = both.groupby("subregion")[[*columns, "error"]].mean().round(2)
    print(means.assign(years=both.groupby("subregion").size()).to_string())
    r_squared = both.covered_km.corr(both.covered_km_paper) ** 2
    print(f"{len(both)} surveys: r2 in km {r_squared:.3f}, mean error {both.error.mean():.3f}")


def old_surveys(littoral: str, out: Path, region: str, seed: int) -> pandas.DataFrame:
    """Every rebuilt coverage of one simulation beside the truth, for each way of rebuilding."""
    simulator = SHARED / "tools/old_surveys.py"
    quietly([sys.executable, "-B", simulator, out, "--only", region, "--seed", seed])
    sites = pandas.read_csv(out / "sites.csv")
    coast = ["--areas", AREAS, "--out", out, "--threads", 1]
    quietly([littoral, "coverage", "--shoreline", LAND, *coast, "--tracks", out / "truth"])
    keys = ["year", "subregion"]
    truth = pandas.read_csv(out / "coverage.csv").merge(sites[keys].drop_duplicates())

    def rebuilt(way: str, visits: pandas.DataFrame, flags: Command) -> pandas.DataFrame:
        visits.to_csv(out / "visits.csv", index=False)
        rebuild = [littoral, "reconstruct", "--land", LAND, "--sites", out / "visits.csv"]
        quietly([*rebuild, *coast, *flags])
        rows = pandas.read_csv(out / "coverage.csv").merge(truth, on=keys, suffixes=("", "_gps"))
        return rows.assign(way=way, region=region, seed=seed)

    follow = ["--follow", out / "recent"]
    last = sites.year.max()
    validated = rebuilt(
        "followed, validated", sites, [*follow, "--tracks", *out.glob(f"truth/*{last}*")]
    )
    return pandas.concat(
        [
            rebuilt("followed", sites, follow),
            validated[validated.year < last],
            *(rebuilt("followed whole", visits, follow) for _, visits in sites.groupby("year")),
            rebuilt("cheapest paths", sites, ["--order-like", out / "recent"]),
        ]
    )


def following(littoral: str, out: Path, seeds: list[int]) -> None:
    regions = sorted(set(geopandas.read_file(AREAS).region))
    runs = itertools.product(regions, seeds)
    rows = pandas.concat(old_surveys(littoral, out / f"{r} {s}", r, s) for r, s in runs)
    rows["bias"] = rows.covered_share - rows.covered_share_gps
    rows["error"] = rows.bias.abs()
    rows["log_error"] = numpy.log(rows.covered_km_gps / rows.covered_km)
    rows["held"] = rows.log_error.abs() <= 1.96 * numpy.sqrt(numpy.log1p(rows.covered_cv**2))
    measures = {
        "pairs": ("bias", "size"),
        "bias": ("bias", "mean"),
        "error": ("error", "mean"),
        "median_cv": ("covered_cv", "median"),
        "held": ("held", "mean"),
    }
    followed = rows[rows.way == "followed"]
    for table in [
        followed.groupby(["region", "seed"]),
        followed.groupby("region"),
        rows.groupby(["way", "year"]),
        rows.groupby("way"),
    ]:
        print(table.agg(**measures).round(3).to_string())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        following(build(), Path(scratch), [int(seed) for seed in sys.argv[2:]] or UNSEEN_SEEDS)
        if sys.argv[1:2] != ["follow"]:
            beside_the_paper(build(), Path(scratch))
            choose_defaults(build(), Path(scratch))
