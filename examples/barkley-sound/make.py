"""Remakes this example's files: real land, invented boundaries, simulated flights and counts.

Usage: make.py LAND, where LAND holds GSHHG land polygons in BC Albers.
Needs: pip install geopandas
"""

import csv
import json
import sys
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import NormalDist

import geopandas
import numpy as np
import shapely
from pyproj import Transformer
from shapely.ops import substring

HERE = Path(__file__).parent
ALBERS = 3005
TO_DEGREES = Transformer.from_crs(ALBERS, 4326, always_xy=True).transform
TO_METRES = Transformer.from_crs(4326, ALBERS, always_xy=True).transform

# Subregion, region, bounds in degrees, and seals per km of shore in 2024.
AREAS = [
    ("Ucluelet", "West Sound", (-125.62, 48.84, -125.42, 49.05), 3.0),
    ("Broken Group", "West Sound", (-125.42, 48.84, -125.24, 49.05), 7.0),
    ("Deer Group", "East Sound", (-125.24, 48.76, -125.00, 48.93), 4.5),
    ("Effingham", "East Sound", (-125.24, 48.93, -125.00, 49.05), 1.2),
]
NO_FLY = (-125.56, 48.925, -125.52, 48.96)
# Each survey's abundance relative to 2024. Only the last has tracks.
YEARS = {1988: 0.3, 1994: 0.52, 2000: 0.78, 2006: 0.95, 2012: 1.04, 2018: 1.02, 2024: 1.0}
ASHORE = 0.75
BIRTH_DAYS = NormalDist(208, 16.1)
SITE_SPACING_M = 3000
FIX_SPACING_M = 140
SPEED_M_PER_S = 35


def in_metres(bounds: tuple[float, float, float, float]) -> shapely.Polygon:
    return shapely.transform(shapely.box(*bounds).segmentize(0.01), TO_METRES, interleaved=False)


def write_boxes(name: str, boxes: list[tuple[dict[str, str], shapely.Polygon]]) -> None:
    features = [
        {"type": "Feature", "properties": fields, "geometry": box.__geo_interface__}
        for fields, box in boxes
    ]
    rows = ",\n".join(json.dumps(feature) for feature in features)
    (HERE / name).write_text(f'{{"type": "FeatureCollection", "features": [\n{rows}\n]}}\n')


def write_flight(name: str, legs: list[shapely.LineString], day: date) -> None:
    clock = datetime(day.year, day.month, day.day, 16, tzinfo=UTC)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="simulated" xmlns="http://www.topografix.com/GPX/1/1">',
        f"<trk><name>Simulated flight over {name}</name>",
    ]
    for leg in legs:
        lines.append("<trkseg>")
        for along in np.arange(0, leg.length, FIX_SPACING_M):
            lon, lat = TO_DEGREES(*leg.interpolate(along).coords[0])
            clock += timedelta(seconds=FIX_SPACING_M / SPEED_M_PER_S)
            time = f"<time>{clock:%Y-%m-%dT%H:%M:%S}Z</time>"
            lines.append(f'<trkpt lat="{lat:.5f}" lon="{lon:.5f}">{time}</trkpt>')
        lines.append("</trkseg>")
    path = HERE / "tracks" / f"simulated-{name.lower().replace(' ', '-')}.gpx"
    path.write_text("\n".join([*lines, "</trk></gpx>\n"]))


def write_tags(rng: np.random.Generator) -> None:
    """Eight seals for a month, most often ashore on morning low tides."""
    tags, tides = ["animal,time,percent_dry"], ["time,level_m"]
    for hour in range(30 * 24):
        time = datetime(2024, 7, 15, tzinfo=UTC) + timedelta(hours=hour)
        level = 2 + 1.1 * np.cos(hour * 2 * np.pi / 12.42) + 0.6 * np.cos(hour * 2 * np.pi / 23.93)
        morning = 8 <= (time.hour - 7) % 24 < 12
        mean = ASHORE if morning and level <= 1.8 else 0.55 - 0.12 * level
        share = rng.beta(49 * mean, 49 * (1 - mean))
        tides.append(f"{time:%Y-%m-%dT%H:%MZ},{level:.2f}")
        for seal in range(1, 9):
            tags.append(f"seal {seal},{time:%Y-%m-%dT%H:%MZ},{100 * (rng.random() < share)}")
    (HERE / "simulated-tags.csv").write_text("\n".join(tags) + "\n")
    (HERE / "simulated-tides.csv").write_text("\n".join(tides) + "\n")


def write_counts(name: str, rows: list[list[object]]) -> None:
    with (HERE / name).open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["site", "subregion", "date", "longitude", "latitude", "count"])
        writer.writerows(rows)


def boat_counts(name: str, missed: shapely.MultiLineString, per_km: float) -> list[list[object]]:
    """The sites that no flight saw, counted from a boat in 2021."""
    rng = np.random.default_rng([2021, *name.encode()])
    day = date(2021, 8, 15)
    with_unborn = 1.25 - 0.25 * BIRTH_DAYS.cdf(day.timetuple().tm_yday)
    ashore = ASHORE * per_km * missed.length / 1000 / with_unborn
    sites = [missed.interpolate(m) for m in np.arange(0, missed.length, SITE_SPACING_M)]
    shares = rng.dirichlet(np.full(len(sites), 0.8))
    rows: list[list[object]] = []
    for number, (site, share) in enumerate(zip(sites, shares, strict=True), start=101):
        lon, lat = TO_DEGREES(site.x, site.y)
        count = rng.poisson(ashore * share)
        rows.append([f"{name[0]}{number}", name, day, f"{lon:.5f}", f"{lat:.5f}", count])
    return rows


def main() -> None:
    rng = np.random.default_rng(2024)
    frame = in_metres((-125.70, 48.72, -124.92, 49.10))
    land = geopandas.read_file(sys.argv[1]).clip(frame).explode()[["geometry"]]
    land.to_file(HERE / "land.shp", index=False)
    land = land.union_all()
    named = [({"subregion": a[0], "region": a[1]}, shapely.box(*a[2])) for a in AREAS]
    write_boxes("areas.geojson", named)
    write_boxes("no-fly.geojson", [({"name": "invented no-fly zone"}, shapely.box(*NO_FLY))])

    (HERE / "tracks").mkdir(exist_ok=True)
    rows: list[list[object]] = []
    by_boat = []
    for index, (name, _, bounds, per_km) in enumerate(AREAS):
        area = in_metres(bounds).difference(in_metres(NO_FLY))
        offshore = shapely.line_merge(land.buffer(200).boundary.intersection(area))
        legs = [
            substring(line, start, start + 9000)
            for line in shapely.get_parts(offshore)
            for start in np.arange(0, line.length - 500, 9000 - FIX_SPACING_M)
            if rng.random() > 0.2
        ]
        write_flight(name, legs, date(2024, 8, 5 + index))
        swath = shapely.union_all(shapely.buffer(legs, 500))
        seen = land.boundary.intersection(area).intersection(swath)
        missed = land.boundary.intersection(area).difference(swath.buffer(10))
        by_boat += boat_counts(name, missed, per_km)
        sites = [seen.interpolate(m) for m in np.arange(0, seen.length, SITE_SPACING_M)]
        shares = rng.dirichlet(np.full(len(sites), 0.8))
        for year, level in YEARS.items():
            day = date(year, 8, 5 + index)
            with_unborn = 1.25 - 0.25 * BIRTH_DAYS.cdf(day.timetuple().tm_yday)
            seals = level * per_km * seen.length / 1000 / with_unborn
            ashore = ASHORE * seals * rng.lognormal(0, 0.08)
            for number, (site, share) in enumerate(zip(sites, shares, strict=True), start=1):
                lon, lat = TO_DEGREES(site.x, site.y)
                count = "NA" if rng.random() < 0.02 else rng.poisson(ashore * share)
                rows.append([f"{name[0]}{number:02}", name, day, f"{lon:.5f}", f"{lat:.5f}", count])
    write_counts("simulated-counts.csv", rows)
    write_counts("simulated-boat-counts.csv", by_boat)
    write_tags(rng)


if __name__ == "__main__":
    main()
