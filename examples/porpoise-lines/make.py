"""Remakes this folder's simulated surveys, from the land in ../barkley-sound."""

import csv
import json
import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

import geopandas
import shapely
from pyproj import Geod

HERE = Path(__file__).parent
EARTH = Geod(ellps="WGS84")
RADIUS_M = 6_371_000

CAPACITY = 2400
FIRST_ABUNDANCE = 2200
GROWTH = 0.08
CATCHES = dict(
    zip(
        range(2004, 2025),
        [150, 170, 180, 190, 180, 170, 160, 140, 110, 70, 40, 25, 20, 15, 15, 12, 10, 10, 8, 10, 9],
        strict=True,
    )
)
SURVEY_YEARS = [2004, 2007, 2010, 2014, 2017, 2020, 2024]

AVAILABILITY = 0.6
SIGMA_M = 170
MEAN_SIZE = 1.8
SPACING_DEGREES = 0.022
SPEED_M_PER_S = 50
FIX_EVERY_S = 45
AIRFIELD = (-125.66, 49.04)

Position = tuple[float, float]


@dataclass(frozen=True)
class Stratum:
    name: str
    west: float
    south: float
    east: float
    north: float
    share_of_stock: float

    def outline(self) -> shapely.Polygon:
        return shapely.box(self.west, self.south, self.east, self.north)


STRATA = [
    Stratum("Inner", -125.48, 48.86, -125.14, 48.99, 0.45),
    Stratum("Outer", -125.64, 48.74, -125.20, 48.86, 0.55),
]


@dataclass
class Records:
    fixes: list[list[object]] = field(default_factory=list)
    log: list[list[object]] = field(default_factory=list)
    sightings: list[list[object]] = field(default_factory=list)


class Aircraft:
    """Flies straight from place to place, in whole seconds, and keeps the records."""

    def __init__(self, year: int, records: Records) -> None:
        self.time = datetime.fromisoformat(f"{year}-08-12T16:00:00Z")
        self.position = AIRFIELD
        self.records = records
        self.fix(0, AIRFIELD)

    def stamp(self, after_s: int = 0) -> str:
        return f"{self.time + timedelta(seconds=after_s):%Y-%m-%dT%H:%M:%SZ}"

    def fix(self, after_s: int, position: Position) -> None:
        self.records.fixes.append([self.stamp(after_s), f"{position[1]:.4f}", f"{position[0]:.4f}"])

    def metres_to(self, end: Position) -> float:
        return float(EARTH.inv(*self.position, *end)[2])

    def seconds_to(self, end: Position) -> int:
        return max(1, round(self.metres_to(end) / SPEED_M_PER_S))

    def towards(self, end: Position, share: float) -> Position:
        x, y = self.position
        return (x + share * (end[0] - x), y + share * (end[1] - y))

    def fly(self, end: Position) -> None:
        seconds = self.seconds_to(end)
        for second in [*range(FIX_EVERY_S, seconds, FIX_EVERY_S), seconds]:
            self.fix(second, self.towards(end, second / seconds))
        self.time += timedelta(seconds=seconds)
        self.position = end

    def switch(self, effort: str, transect: str = "") -> None:
        self.records.log.append([self.stamp(), effort, transect])

    def circle(self) -> None:
        x, y = self.position
        self.switch("off")
        for step in range(1, 7):
            angle = step * math.tau / 6
            self.fly((x + 0.006 * (1 - math.cos(angle)), y + 0.004 * math.sin(angle)))
        self.switch("on")


def poisson(mean: float, rng: random.Random) -> int:
    count = 0
    while (mean := mean - rng.expovariate(1)) > 0:
        count += 1
    return count


def degrees_below(distance_m: float, height_m: float) -> float:
    arc = distance_m / RADIUS_M
    drop_m = height_m + RADIUS_M * (1 - math.cos(arc))
    return math.degrees(math.atan2(drop_m, RADIUS_M * math.sin(arc)))


def search(
    aircraft: Aircraft,
    end: Position,
    water: shapely.Geometry,
    groups_per_m2: float,
    rng: random.Random,
) -> None:
    """Flies on effort. Groups at the surface are seen with a half-normal chance."""
    seconds = aircraft.seconds_to(end)
    width_m = SIGMA_M * math.sqrt(math.tau)
    expected = groups_per_m2 * AVAILABILITY * width_m * aircraft.metres_to(end)
    beaufort = rng.choice([0, 1, 1, 2, 2, 3])
    for second in sorted(rng.randint(1, seconds) for _ in range(poisson(expected, rng))):
        place = shapely.Point(aircraft.towards(end, second / seconds))
        if water.intersects(place):
            height_ft = 10 * round(rng.gauss(60, 2))
            angle = degrees_below(abs(rng.gauss(0, SIGMA_M)), height_ft * 0.3048)
            size = 1 + poisson(MEAN_SIZE - 1, rng)
            row: list[object] = [aircraft.stamp(second), f"{angle:.1f}", height_ft, size, beaufort]
            # The fixes are rounded, which could put the very edge of the water outside it.
            if water.contains(place.buffer(0.00005)):
                aircraft.records.sightings.append(row)
    aircraft.fly(end)


def survey(
    aircraft: Aircraft,
    stratum: Stratum,
    water: shapely.Geometry,
    abundance: float,
    rng: random.Random,
) -> None:
    """Parallel lines, north and south by turns, from a random start."""
    area_m2 = abs(EARTH.geometry_area_perimeter(shapely.segmentize(water, 0.001))[0])
    groups_per_m2 = abundance * stratum.share_of_stock / MEAN_SIZE / area_m2
    x = round(stratum.west + rng.uniform(0.0001, SPACING_DEGREES), 4)
    number = 1
    while x < stratum.east:
        line = shapely.LineString([(x, stratum.south), (x, stratum.north)])
        _, south, _, north = (round(edge, 4) for edge in line.intersection(water).bounds)
        start, end = [(x, south), (x, north)][:: 1 if number % 2 else -1]
        aircraft.fly(start)
        aircraft.switch("on", f"{stratum.name[0]}{number}")
        if rng.random() < 0.08:
            middle = (x, round(aircraft.towards(end, rng.uniform(0.2, 0.8))[1], 4))
            search(aircraft, middle, water, groups_per_m2, rng)
            aircraft.circle()
        search(aircraft, end, water, groups_per_m2, rng)
        aircraft.switch("off")
        x = round(x + SPACING_DEGREES, 4)
        number += 1


def stock() -> dict[int, float]:
    """Each year's abundance, after its growth and its catch."""
    first, *later = CATCHES
    abundances = {first: float(FIRST_ABUNDANCE)}
    for year in later:
        last = abundances[year - 1]
        abundances[year] = last + GROWTH * last * (1 - last / CAPACITY) - CATCHES[year]
    return abundances


def dives(rng: random.Random) -> list[list[object]]:
    """Twelve animals, whose shares of time at the surface average the true availability."""
    offsets = [rng.gauss(0, 0.07) for _ in range(6)]
    rows: list[list[object]] = []
    for number, offset in enumerate(offsets + [-offset for offset in offsets], 1):
        share = AVAILABILITY + offset
        surfacings = [rng.gammavariate(4, 12) for _ in range(20)]
        submersions = [rng.gammavariate(4, 1) for _ in range(20)]
        scale = sum(surfacings) * (1 - share) / share / sum(submersions)
        for surface_s, dive in zip(surfacings, submersions, strict=True):
            rows.append([f"P{number}", f"{surface_s:.1f}", f"{dive * scale:.1f}"])
    return rows


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    with (HERE / f"simulated-{name}.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def main() -> None:
    rng = random.Random(1)
    land = geopandas.read_file(HERE / "../barkley-sound/land.shp").to_crs(4326).union_all()
    abundances = stock()
    records = Records()
    for year in SURVEY_YEARS:
        aircraft = Aircraft(year, records)
        for stratum in STRATA:
            survey(aircraft, stratum, stratum.outline().difference(land), abundances[year], rng)
        aircraft.fly(AIRFIELD)
    write("tracks", "time latitude longitude", records.fixes)
    write("log", "time effort transect", records.log)
    write("sightings", "time angle height_ft size beaufort", records.sightings)
    write("catches", "year catch", CATCHES.items())
    write("dives", "animal surface_s dive_s", dives(rng))
    write("truth", "year abundance", [(year, round(own)) for year, own in abundances.items()])
    features = [
        {
            "type": "Feature",
            "properties": {"stratum": stratum.name},
            "geometry": stratum.outline().__geo_interface__,
        }
        for stratum in STRATA
    ]
    collection = {"type": "FeatureCollection", "features": features}
    (HERE / "strata.geojson").write_text(json.dumps(collection) + "\n")


if __name__ == "__main__":
    main()
