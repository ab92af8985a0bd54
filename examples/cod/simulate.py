"""Simulates the stock in this folder. It shares no code with the model that is fitted to it.

Usage: simulate.py [FOLDER [YEARS]]
"""

import csv
import random
import sys
from collections import defaultdict
from math import exp, log, sqrt
from pathlib import Path

LAST_YEAR = 2020
AGES = range(9)  # the last is a plus group
WEIGHT_KG = [0.01 + 6 * (1 - exp(-0.25 * age)) ** 3 for age in range(10)]
MATURITY = [0, 0, 0.05, 0.3, 0.7, 0.95, 1, 1, 1]
EATEN_THROUGH = 3
REPORTING, TAG_LOSS, TAG_DEATHS, RELEASE_TIME = 0.7, 0.05, 0.1, 0.4
TRUTH = {
    "log_f_age_2": -3.5,
    "log_f_age_3": -2.2,
    "log_f_age_4_8": -1.5,
    "log_sd_f": log(0.1),
    "logit_phi_f_age": 1.5,
    "logit_phi_f_year": 1.5,
    "log_m": log(0.2),
    "beta_prey": -0.5,
    "log_sd_walk_prey": log(0.3),
    "log_predation": -1.2,
    "log_sd_predation": log(0.25),
    "logit_phi_predation_age": 0.8,
    "logit_phi_predation_year": 0.5,
    "log_sd_diet": log(0.25),
    "log_alpha": 2.0,
    "log_beta": -9.5,
    "log_sd_r": log(0.35),
    "log_sd_composition": log(0.2),
    "log_q_age_0": -9.0,
    "log_q_age_1": -8.0,
    "log_q_ages_2_8": -7.0,
    "log_sd_survey": log(0.2),
    "logit_inshore": -0.7,
    "log_sd_inshore": log(0.4),
    "logit_phi_inshore_year": 0.5,
    "log_q_acoustic": -0.3,
    "log_sd_tag_f": log(0.4),
    "log_tag_size": log(12),
}
rng = random.Random(1)
tables: dict[str, list[dict[str, object]]] = defaultdict(list)


def true(name: str) -> float:
    return exp(TRUTH[name])


def noisy(value: float, log_sd: float) -> float:
    return value * exp(rng.gauss(0, log_sd))


def row(table: str, **cells: object) -> None:
    tables[table].append({k: f"{v:.5g}" if isinstance(v, float) else v for k, v in cells.items()})


def correlated(values: list[float], phi: float) -> list[float]:
    series = [values[0] / sqrt(1 - phi**2)]
    for value in values[1:]:
        series.append(phi * series[-1] + value)
    return series


def field(name: str, ages: int, years: int) -> list[list[float]]:
    """By age and then year: white noise, filtered along each in turn."""
    by_age, by_year = (
        1 / (1 + exp(-TRUTH.get(f"logit_phi_{name}_{axis}", -99))) for axis in ("age", "year")
    )
    noise = [[rng.gauss(0, true(f"log_sd_{name}")) for _ in range(ages)] for _ in range(years)]
    columns = [correlated(column, by_age) for column in noise]
    return [correlated([column[age] for column in columns], by_year) for age in range(ages)]


def weight(age: int, time: float) -> float:
    return WEIGHT_KG[age] * exp(time * log(WEIGHT_KG[age + 1] / WEIGHT_KG[age]))


def with_logit_errors(amounts: list[float], sd: float) -> list[float]:
    seen = [amounts[-1]]
    for age in reversed(range(len(amounts) - 1)):
        seen.insert(0, sum(seen) * noisy(amounts[age] / sum(amounts[age + 1 :]), sd))
    return seen


def poisson(mean: float) -> int:
    count, waited = 0, rng.expovariate(1)
    while waited < mean:
        count, waited = count + 1, waited + rng.expovariate(1)
    return count


def older(fish: list[float]) -> list[float]:
    return [0, *fish[:-2], fish[-2] + fish[-1]]


def tag(years: range, fishing: list[list[float]], natural: list[list[float]]) -> None:
    for start, year in enumerate(years):
        for name in (f"{year}a", f"{year}b"):
            tagged = [300.0 if 4 <= age <= 6 else 0.0 for age in AGES]
            for age in (4, 5, 6):
                row(
                    "releases", experiment=name, year=year, age=age, released=300, time=RELEASE_TIME
                )
            for t in range(start, min(start + 5, len(years))):
                left, handling = (1 - RELEASE_TIME, TAG_DEATHS) if t == start else (1, 0)
                local = noisy(left, true("log_sd_tag_f")) if t == start else 1
                f = [local * own for own in fishing[t]]
                z = [f[a] + left * natural[t][a] + TAG_LOSS + handling for a in AGES]
                mean = REPORTING * sum(tagged[a] * (1 - exp(-z[a])) * f[a] / z[a] for a in AGES)
                size = true("log_tag_size")
                returned = poisson(rng.gammavariate(size, mean / size))
                row("returns", experiment=name, year=years[t], returns=returned)
                tagged = older([tagged[a] * exp(-z[a]) for a in AGES])


def simulate(years: range) -> None:
    f_field, eaten_field = field("f", 7, len(years)), field("predation", 4, len(years))
    inshore_field = field("inshore", 1, 15)[0]
    levels = [true(f"log_f_age_{'4_8' if age > 3 else age}") for age in AGES[2:]]
    n, log_prey = [80_000 * exp(-0.5 * age) for age in AGES], 0.0
    fishing, natural = [], []
    for t, year in enumerate(years):
        ssb = sum(n[a] * WEIGHT_KG[a] * MATURITY[a] for a in AGES)
        n[0] = noisy(true("log_alpha") * ssb / (1 + true("log_beta") * ssb), true("log_sd_r"))
        f = [0, 0, *(level * exp(f_field[i][t]) for i, level in enumerate(levels))]
        s = [true("log_predation") * exp(own[t]) for own in eaten_field] + [0] * 5
        m = [true("log_m") * exp(TRUTH["beta_prey"] * log_prey * (a >= 2)) + s[a] for a in AGES]
        z = [f[a] + m[a] for a in AGES]
        at_risk = [n[a] * (1 - exp(-z[a])) / z[a] for a in AGES]
        caught, eaten = ([at_risk[a] * rate[a] for a in AGES] for rate in (f, s))
        row("truth", parameter=f"ssb[{year}]", value=ssb)
        row("prey", year=year, value=noisy(exp(log_prey), 0.15))
        true_catch = noisy(sum(caught[a] * weight(a, 0.5) for a in AGES), 0.05)
        row("landings", year=year, landings=true_catch / 1.2 ** rng.random(), lower=1, upper=1.2)
        for age, amount in enumerate(with_logit_errors(caught[2:], true("log_sd_composition")), 2):
            row("catch-at-age", year=year, age=age, catch=amount)
        consumed = noisy(sum(eaten[a] * weight(a, 0.8) for a in AGES), 0.2)
        row("consumption", year=year, consumption=consumed / 0.8 / 1.5625 ** rng.random())
        diet = with_logit_errors(eaten[: EATEN_THROUGH + 1], true("log_sd_diet"))
        for age, amount in enumerate(diet):
            row("diet", year=year, age=age, count=500 * amount / sum(diet))
        since = year - (LAST_YEAR - 14)
        inshore = 1 / (1 + exp(-TRUTH["logit_inshore"] - inshore_field[since])) if since >= 0 else 0
        alive = [n[a] * exp(-0.8 * z[a]) for a in AGES]
        for a in AGES:
            q = true(f"log_q_age_{a}" if a < 2 else "log_q_ages_2_8") * (1 - inshore * (a >= 5))
            row("survey", year=year, age=a, index=noisy(q * alive[a], true("log_sd_survey")))
            label = "8+" if a == 8 else a
            row("biology", year=year, age=label, weight=WEIGHT_KG[a], maturity=MATURITY[a])
        # What the plus group weighs at the end of the year.
        row("biology", year=year, age=9, weight=WEIGHT_KG[9], maturity=1)
        biomass = [alive[a] * weight(a, 0.8) for a in AGES]
        if inshore:
            row("inshore", year=year, biomass=noisy(inshore * sum(biomass[5:]), 0.15))
        if t % 3 == 0:
            seen = noisy(true("log_q_acoustic") * sum(biomass), 0.2)
            row("acoustic", year=year, estimate=seen, cv=0.2)
        fishing.append(f)
        natural.append(m)
        n = older([n[a] * exp(-z[a]) for a in AGES])
        log_prey += rng.gauss(0, true("log_sd_walk_prey"))
    tag(years, fishing, natural)


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for name, value in TRUTH.items():
        row("truth", parameter=name, value=value)
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 30
    simulate(range(LAST_YEAR + 1 - count, LAST_YEAR + 1))
    for name, rows in tables.items():
        with open(folder / f"simulated-{name}.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    main()
