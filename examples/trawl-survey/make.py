"""Remakes the invented strata and the simulated tows of this example: python3 make.py"""

import json
import math
import random
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent
YEARS = range(2015, 2025)
AGES = range(1, 7)  # The last holds all who are older.
SURVIVAL = 0.62
CATCHABILITY = 0.6
EARTH_KM = 6378.5  # The mean radius of curvature at these latitudes.


@dataclass(frozen=True)
class Stratum:
    name: str
    west: float
    east: float
    south: float
    north: float
    tows: int
    share_of_stock: float
    share_empty: float

    def area_km2(self) -> float:
        height = math.sin(math.radians(self.north)) - math.sin(math.radians(self.south))
        return EARTH_KM**2 * math.radians(self.east - self.west) * height

    def feature(self) -> dict[str, object]:
        ring = [
            (self.west, self.south),
            (self.east, self.south),
            (self.east, self.north),
            (self.west, self.north),
            (self.west, self.south),
        ]
        return {
            "type": "Feature",
            "properties": {"stratum": self.name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }


STRATA = [
    Stratum("Bank", -51.0, -50.0, 46.0, 46.6, 24, 0.40, 0.15),
    Stratum("Channel", -51.0, -50.3, 46.6, 47.0, 12, 0.10, 0.35),
    Stratum("Edge", -50.0, -49.6, 45.8, 46.6, 20, 0.35, 0.10),
    Stratum("Shoal", -50.3, -49.6, 46.6, 46.9, 12, 0.15, 0.25),
]


def scatter(rng: random.Random, log_sd: float) -> float:
    """A lognormal factor whose mean is 1."""
    return rng.lognormvariate(-(log_sd**2) / 2, log_sd)


def tow(rng: random.Random, stratum: Stratum, fish: list[float]) -> list[float]:
    """One tow's position, length, spread and catch of each age."""
    longitude = round(rng.uniform(stratum.west + 0.01, stratum.east - 0.01), 3)
    latitude = round(rng.uniform(stratum.south + 0.01, stratum.north - 0.01), 3)
    length_m = round(rng.gauss(1400, 90))
    spread_m = round(rng.gauss(16.5, 0.8), 1)
    is_empty = rng.random() < stratum.share_empty
    patch = 0.0 if is_empty else scatter(rng, 0.8) / (1 - stratum.share_empty)
    share_swept = length_m * spread_m / 1e6 / stratum.area_km2()
    share_caught = CATCHABILITY * stratum.share_of_stock * share_swept * patch
    # Rounding at random keeps the mean.
    catches = [int(alive * share_caught * scatter(rng, 0.4) + rng.random()) for alive in fish]
    return [longitude, latitude, length_m, spread_m, *catches]


def main() -> None:
    rng = random.Random(2)
    ages = [f"age_{age}" for age in AGES]
    sets = ["year,tow,longitude,latitude,tow_length_m,spread_m," + ",".join(ages) + "+"]
    truth = ["year,fish"]
    fish = [2e7 * SURVIVAL ** (age - 1) for age in AGES]
    fish[-1] /= 1 - SURVIVAL
    for year in YEARS:
        tows = [tow(rng, stratum, fish) for stratum in STRATA for _ in range(stratum.tows)]
        sets += [",".join(map(str, [year, number, *own])) for number, own in enumerate(tows, 1)]
        truth.append(f"{year},{sum(fish):.0f}")
        recruits = 2e7 * 1.1 ** (year + 1 - YEARS[0]) * scatter(rng, 0.4)
        *younger, oldest = [SURVIVAL * alive for alive in fish]
        fish = [recruits, *younger]
        fish[-1] += oldest
    layer = {"type": "FeatureCollection", "features": [stratum.feature() for stratum in STRATA]}
    (FOLDER / "strata.geojson").write_text(json.dumps(layer) + "\n")
    (FOLDER / "simulated-sets.csv").write_text("\n".join(sets) + "\n")
    (FOLDER / "simulated-truth.csv").write_text("\n".join(truth) + "\n")


if __name__ == "__main__":
    main()
