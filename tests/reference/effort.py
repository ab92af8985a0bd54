"""Effort and water areas by GEOS and geodesics, for tests/cli/effort_reference.rs.

effort.py lines STRATA LINES FIELD [LAND]
effort.py flight TRACK NOTES...   also writes a log, strata and land to the working folder

Both print `stratum, area_km2, transect, effort_km`.
"""

import csv
import sys
from collections import defaultdict
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import geopandas
import numpy as np
import shapely
from pyproj import Geod

EARTH = Geod(ellps="WGS84")
LONGEST_GAP_S = 120

Lines = list[tuple[str, shapely.Geometry]]


def in_degrees(path: str) -> geopandas.GeoDataFrame:
    """Edges stay where they were drawn, in the file's own system."""
    layer = geopandas.read_file(path)
    layer.geometry = layer.segmentize(0.002 if layer.crs.is_geographic else 200)
    return layer.to_crs(4326)


def report(strata_path: str, lines: Lines, land_path: str | None) -> None:
    land = in_degrees(land_path).union_all() if land_path else shapely.Polygon()
    shapes = np.array([line for _, line in lines])
    print("stratum,area_km2,transect,effort_km")
    for _, stratum in in_degrees(strata_path).iterrows():
        water = shapely.orient_polygons(stratum.geometry.difference(land))
        area_km2 = EARTH.geometry_area_perimeter(water)[0] / 1e6
        shapely.prepare(water)
        effort_km: dict[str, float] = defaultdict(float)
        for (name, _), line, touches, within in zip(
            lines, shapes, water.intersects(shapes), water.contains(shapes), strict=True
        ):
            if touches:
                inside = line if within else line.intersection(water)
                effort_km[name] += EARTH.geometry_length(inside) / 1000
        for name, km in effort_km.items():
            print(f"{stratum.get('stratum', Path(strata_path).stem)},{area_km2},{name},{km}")


def seconds(text: str) -> float:
    return datetime.strptime(f"{text} +0000", "%d/%m/%Y %H:%M:%S %z").timestamp()


def switches(paths: list[str]) -> list[tuple[str, str, str]]:
    """The time, effort and transect of each comment that begins, breaks, resumes or ends a leg."""
    rows = []
    legs = 0
    for path in paths:
        for row in csv.reader(Path(path).read_text("latin-1").splitlines()):
            words = set(row[-1].lower().split())
            if words & {"beg", "res"}:
                legs += "beg" in words
                rows.append((row[3], "on", f"L{legs}" if "beg" in words else ""))
            elif words & {"break", "end"} or {"off", "watch"} <= words:
                rows.append((row[3], "off", ""))
    return rows


def flight(track: str, notes: list[str]) -> None:
    log = switches(notes)
    with Path("log.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("time", "effort", "transect"), *log])
    rows = csv.reader(Path(track).read_text().splitlines())
    fixes = np.array([(seconds(row[0]), float(row[2]), float(row[1])) for row in rows])
    times, x, y = fixes.T
    lines: Lines = []
    name = ""
    for (start, effort, transect), (end, _, _) in pairwise(log):
        name = transect or name
        if effort == "on":
            within = times[(times > seconds(start)) & (times < seconds(end))]
            at = np.concatenate([[seconds(start)], within, [seconds(end)]])
            points = np.column_stack([np.interp(at, times, x), np.interp(at, times, y)])
            after = np.searchsorted(times, (at[1:] + at[:-1]) / 2).clip(1, len(times) - 1)
            is_joined = times[after] - times[after - 1] <= LONGEST_GAP_S
            # Step by step, since GEOS would merge a line that retraces itself.
            steps = np.stack([points[:-1], points[1:]], axis=1)[is_joined]
            moving = steps[(steps[:, 0] != steps[:, 1]).any(axis=1)]
            lines += [(name, step) for step in shapely.linestrings(moving)]
    on_effort = shapely.get_coordinates([line for _, line in lines])
    (west, south), (middle, level), (east, north) = np.quantile(on_effort, [0.03, 0.5, 0.97], 0)
    halves = [
        shapely.Polygon([(west, south), (middle - 0.1, south), (middle, north), (west, north)]),
        shapely.Polygon([(middle - 0.1, south), (east, south), (east, north), (middle, north)]),
    ]
    strata = geopandas.GeoDataFrame({"stratum": ["West", "East"]}, geometry=halves, crs=4326)
    strata.to_file("strata.geojson")
    islands = [shapely.Point(middle + shift, level).buffer(0.08) for shift in (-0.05, 0.05)]
    geopandas.GeoDataFrame(geometry=islands, crs=4326).to_file("land.geojson")
    report("strata.geojson", lines, "land.geojson")


def main() -> None:
    match sys.argv[1:]:
        case ["lines", strata, path, name, *land]:
            layer = in_degrees(path)
            lines = list(zip(layer[name], layer.geometry, strict=True))
            report(strata, lines, land[0] if land else None)
        case ["flight", track, *notes]:
            flight(track, notes)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
