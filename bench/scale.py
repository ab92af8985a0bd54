"""The survey's three heavy jobs at their usual size, and at ten times that."""

import random
import tempfile
from datetime import date, timedelta
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from harness import Cost, measure

FIXES, VERTICES = 80_000, 190_000  # in each stretch of coast


def write_tags(folder: Path, count: int) -> None:
    """Simulated Histos files of a year each."""
    days = [date(2019, 1, 1) + timedelta(days=day) for day in range(365)]
    header = "DeployID,Ptt,HistType,Date," + ",".join(f"Bin{n}" for n in range(1, 73))
    rng = random.Random(1)
    for tag in range(count):
        rows = [header]
        for day in days:
            dry = ",".join(rng.choices(["0", "3", "20", "98", "100"], k=24) + [""] * 48)
            rows.append(f"S{tag},{tag},Percent,00:00:00 {day:%d-%b-%Y},{dry}")
        Path(folder, f"{tag}-Histos.csv").write_text("\n".join(rows))


def tags(littoral: str, folder: Path, times: int) -> Cost:
    write_tags(folder, 100 * times)
    return measure([littoral, "haulout", "--tags", folder])


def coverage(littoral: str, folder: Path, times: int) -> Cost:
    """Winding simulated coasts, side by side, each with its own area and flight."""
    lines, areas = [], []
    (folder / "tracks").mkdir()
    clock = np.datetime_as_string(np.datetime64("2019-08-15T00:00:00") + np.arange(FIXES))
    for stretch in range(10 * times):
        south = 20 + 0.3 * stretch
        x = np.linspace(0, 18, VERTICES)
        shore = np.column_stack([x, south + 0.02 * np.sin(60 * x) + 0.004 * np.sin(700 * x)])
        lines += [shapely.linestrings(shore[i : i + 1001]) for i in range(0, VERTICES - 1, 1000)]
        areas.append(shapely.box(-0.1, south - 0.1, 18.1, south + 0.1))
        x = np.linspace(0, 18, FIXES)
        fixes = zip(x, south + 0.002 + 0.02 * np.sin(60 * x), clock, strict=True)
        points = "".join(
            f'<trkpt lat="{y:.6f}" lon="{x:.6f}"><time>{t}Z</time></trkpt>\n' for x, y, t in fixes
        )
        gpx = f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>"
        (folder / f"tracks/{stretch}.gpx").write_text(gpx)
    gpd.GeoSeries(lines, crs=4326).to_file(folder / "shore.shp")
    names = {"subregion": [f"S{n}" for n in range(len(areas))]}
    gpd.GeoDataFrame(names, geometry=areas, crs=4326).to_file(folder / "areas.geojson")
    layers = ["--shoreline", folder / "shore.shp", "--areas", folder / "areas.geojson"]
    return measure([littoral, "coverage", *layers, "--tracks", folder / "tracks"])


def counts(littoral: str, folder: Path, times: int) -> Cost:
    rng, years = random.Random(1), range(2000, 2020)
    rows = [
        f"Site {site},S{site % 20},{year}-08-{rng.randint(10, 28)},{rng.randint(0, 300)}"
        for year in years
        for site in range(400 * times)
    ]
    (folder / "counts.csv").write_text("\n".join(["site,subregion,date,count", *rows]))
    effort = [f"R{n % 4},S{n},{year},100,0,80" for year in years for n in range(20)]
    header = "region,subregion,year,shoreline_km,excluded_km,covered_km"
    (folder / "effort.csv").write_text("\n".join([header, *effort]))
    (folder / "project.toml").write_text(
        "counts = { file = 'counts.csv' }\npbr = { r_max = 0.12, recovery_factor = 1 }\n"
        "[[survey]]\nyears = [2000, 2019]\neach_year = true\neffort = 'effort.csv'\n"
        "haulout = { p = 0.8, se = 0.02, rho = 0.02 }"
    )
    return measure([littoral, "run", folder / "project.toml", "--out", folder / "out"])


def tenfold(littoral: str) -> None:
    for job in (coverage, counts, tags):
        costs = []
        for times in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                costs.append(job(littoral, Path(folder), times))
        usual, large = costs
        growth = f"time {large.cpu_s / usual.cpu_s:.1f}, memory {large.peak_mb / usual.peak_mb:.1f}"
        print(f"tenfold, {job.__name__}: {usual}; then {large}; growth in {growth}")
