"""Simulate a photographic survey of a whelping patch, and its staging flights."""

import math
import random
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

HERE = Path(__file__).parent
PUPS = 30_000
TRANSECTS = 24
SPACING_M = 1852
FRAMES = 64
STEP_M = 170
# Ground metres for each metre of height: a 54 by 40 mm sensor behind a 50 mm lens.
ACROSS = 54 / 50
ALONG = 40 / 50
# Days are those of March 2024.
PEAK_DAY = 4
SURVEY_DAY = 8
STAGE_DAYS = [2.4, 4.42, 11.39]
STAGE_SHAPE = 12.4
READERS = {"A": 0.97, "B": 0.92}
# The patch's south-west corner, and the metres in a degree there.
LATITUDE = 51.6
LONGITUDE = -54.2
NORTH_M = 111_261
EAST_M = 69_290

rng = random.Random(2024)


def life() -> list[float]:
    """The days on which a pup is born, and on which it leaves each stage."""
    days = [rng.gauss(PEAK_DAY, 3)]
    for mean in STAGE_DAYS:
        days.append(days[-1] + rng.gammavariate(STAGE_SHAPE, mean / STAGE_SHAPE))
    return days


def stage(days: list[float], day: float) -> int | None:
    return next((own for own in range(3) if days[own] <= day < days[own + 1]), None)


def places(pups: int) -> list[tuple[float, float]]:
    """Metres east and north, in herds that thin out towards the edges of the patch."""
    herds = [
        (
            rng.betavariate(3, 3) * FRAMES * STEP_M,
            rng.betavariate(2, 2) * TRANSECTS * SPACING_M,
        )
        for _ in range(400)
    ]
    chosen = rng.choices(herds, [rng.expovariate(1) for _ in herds], k=pups)
    return [(rng.gauss(east, 250), rng.gauss(north, 250)) for east, north in chosen]


def photographs(pups: list[tuple[float, float]]) -> list[str]:
    rows = ["transect,latitude,longitude,height_m,reader,count,agreed"]
    start_m = rng.uniform(0, SPACING_M)
    for line in range(TRANSECTS):
        north_m = start_m + line * SPACING_M
        near = [(east, north) for east, north in pups if abs(north - north_m) < 200]
        latitude = LATITUDE + north_m / NORTH_M
        shrink = math.cos(math.radians(latitude)) / math.cos(math.radians(LATITUDE))
        reader = "A" if line % 2 else "B"
        for frame in range(FRAMES)[:: 1 if line % 2 else -1]:
            east_m = frame * STEP_M
            height_m = round(rng.gauss(200, 3))
            there = sum(
                abs(east - east_m) < ALONG * height_m / 2
                and abs(north - north_m) < ACROSS * height_m / 2
                for east, north in near
            )
            count = sum(rng.random() < READERS[reader] for _ in range(there))
            agreed = there if there > 0 and rng.random() < 0.2 else ""
            longitude = LONGITUDE + east_m / (EAST_M * shrink)
            rows.append(
                f"{line + 1},{latitude:.4f},{longitude:.4f},{height_m},{reader},{count},{agreed}"
            )
    return rows


def staging(lives: list[list[float]]) -> list[str]:
    rows = ["date,newborn,thin,fat,grey"]
    for day in [2, 5, 8, 11, 14]:
        seen = Counter(stage(days, day) for days in rng.sample(lives, 400))
        grey = round(seen[2] * day / 50)
        when = date(2024, 3, 1) + timedelta(days=day - 1)
        rows.append(f"{when},{seen[0]},{seen[1]},{seen[2] - grey},{grey}")
    return rows


def main() -> None:
    lives = [life() for _ in range(PUPS)]
    present = sum(stage(days, SURVEY_DAY) is not None for days in lives)
    tables = {"photographs": photographs(places(present)), "stages": staging(lives)}
    for name, rows in tables.items():
        (HERE / f"simulated-{name}.csv").write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    main()
