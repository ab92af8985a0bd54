"""What unchanged.py runs: shell lines, in a folder with copies of examples and tests/reference."""

import itertools

from harness import SHARED

# Far too short to converge, which does not matter to a comparison of bytes.
SHORT = "--chains 2 --draws 60 --warmup 80 --max-depth 5"
SHORTEST = "--chains 1 --draws 30 --warmup 40 --max-depth 4"
ADVISE = f"{SHORT} --advise-anyway"
REFERENCE = "--data-dir ../shared"
SOUND = "examples/barkley-sound"
NARWHAL = "examples/narwhal/model.toml"
HARP_SEAL = "examples/harp-seal/model.toml"
BELUGA = "examples/beluga/model.toml"
COD = "examples/cod/model.toml"
COAST = f"--areas {SOUND}/areas.geojson --exclude {SOUND}/no-fly.geojson"
KINDS = ["survey", "surplus-production", "age-hazards", "stage-hazards", "catch-at-age"]
COMMANDS = """init check run coverage reconstruct shoreline tracks haulout readers abundance trend
pbr fit project compare simulate rates select sensitivity merge schema completions""".split()

SITES = (
    f'awk -F, \'NR == 1 {{ print "year," $0 }} $3 ~ /^20(18|24)/ {{ print substr($3, 1, 4) '
    f'"," $0 }}\' {SOUND}/simulated-counts.csv > sites.csv'
)
READERS = (
    "(echo reader_1,reader_2; for n in $(seq 5 7 200); do echo $n,$((n + n % 5 - 2)); done)"
    " > readers.csv"
)
REBUILD = f"reconstruct --land {SOUND}/land.shp {COAST} --sites sites.csv"
FEW_RUNS = "--set projection.runs=100"
REDUCED_BELUGA = f"tests/reference/beluga.toml {REFERENCE} {SHORT}"
HARP_SEAL_VALUES = " ".join(
    f"--set values.{value}"
    for value in """beta1=2 beta2=0.2 phi_f=0.2 theta_f=1 sigma_f=0.3 phi_s=0.2 nu=0.01
    gamma_h0_mean=5 gamma_ha_mean=3 sigma_h=0.3 eta=0.01 n_start=2.2""".split()
)
OPEN_COUNTS = "cp ../shared/field/harbour-seal/Harbour_seal_c*.csv examples/bc-harbour-seal"


def both(line: str, out: str = "out") -> list[str]:
    """The command in each language."""
    return [f"littoral {line} --lang {lang} --out {out}-{lang}" for lang in ("en", "fr")]


def fitted_once(model: str) -> list[str]:
    """A slow model in each language, the second time from the saved fit."""
    return [f"littoral run {model} --out out", f"littoral project {model} --lang fr --out out"]


def study(model: str) -> list[str]:
    line = f"simulate {model} --replicates 2"
    return [
        f"littoral {line} --shard 1/2 --out parts",
        "littoral merge parts",
        f"littoral {line} --shard 2/2 --out parts",
        *both("merge parts"),
    ]


def spoiled(project: str, *edits: tuple[str, str]) -> list[str]:
    """Checks and runs a project after each of these `sed` edits, of files beside it."""
    folder = project.rpartition("/")[0]
    steps = [
        f"sed -i '{edit}' {folder}/{file}; littoral check {project}; littoral run {project}"
        for file, edit in edits
    ]
    return [*steps, *both(f"check {project}")]


def awkward(subject: str, command: str, *patterns: str) -> list[str]:
    """A command on each such file of the reference folder's awkward cases."""
    folder = SHARED / "cases" / subject
    files = sorted(itertools.chain(*(folder.glob(f"*/{pattern}") for pattern in patterns)))
    return [f"littoral {command} ../shared/{file.relative_to(SHARED)}" for file in files]


CASES = {
    "help": [
        "littoral",
        "littoral --help",
        "littoral --version",
        *(f"littoral {command} --help" for command in COMMANDS),
        "littoral completions bash",
    ],
    "schema": ["littoral schema"],
    "init": [
        *(f"littoral init {kind} {kind}; littoral check {kind}/project.toml" for kind in KINDS),
        "littoral init survey survey",
    ],
    "pbr": [
        *both("pbr --abundance 35478 --cv 0.034 --r-max 0.12 --recovery-factor 1"),
        "littoral pbr --abundance 900 --cv 0.3 --r-max 0.04 --recovery-factor 0.5 --format json",
        "littoral pbr --abundance 900 --cv 30 --r-max 4 --recovery-factor 2",
    ],
    "gis-coverage": both(f"coverage --shoreline {SOUND}/land.shp {COAST} --tracks {SOUND}/tracks"),
    "gis-shoreline": both(
        f"shoreline --shoreline {SOUND}/land.shp {COAST} --compare {SOUND}/land.shp"
    ),
    "gis-tracks": [
        *both(f"tracks {SOUND}/tracks"),
        *both("tracks ../shared/field/tracks/devices", "devices"),
        "littoral tracks ../shared/field/tracks/right-whale-aerial/210226.gps",
    ],
    "gis-reconstruct": [SITES, *both(f"{REBUILD} --order-like {SOUND}/tracks")],
    "gis-follow": [SITES, *both(f"{REBUILD} --follow {SOUND}/tracks")],
    "gis-awkward": [
        *awkward("tracks", "tracks", "*.kml", "*.gpx", "*.csv", "*.nmea", "*.shp", "*.igc"),
        *awkward("layers", f"shoreline --areas {SOUND}/areas.geojson --shoreline", "*.shp"),
    ],
    "survey-haulout": [
        *both(
            f"haulout --tags {SOUND}/simulated-tags.csv --tides {SOUND}/simulated-tides.csv"
            " --tide-range 0:1.8 --hours 8:12 --time-zone America/Vancouver"
        ),
        *both("haulout --tags ../shared/field/tags --min-animals 2", "histos"),
    ],
    "survey-readers": [READERS, *both("readers readers.csv")],
    "survey-barkley": [
        *both(f"run {SOUND}/project.toml"),
        *both(f"abundance {SOUND}/project.toml --by subregion", "abundance"),
        *both(f"run {SOUND}/project.toml --set counts.unflown=history", "history"),
    ],
    "survey-series": [
        f"{READERS}; mv readers.csv {SOUND}",
        *both(f"run {SOUND}/series.toml --set readers=readers.csv"),
        *both("trend out-en/abundance.csv --k 3", "trend"),
    ],
    "survey-bc": both("run ../shared/projects/bc-2015-2019.toml"),
    "survey-howe-sound": both("run ../shared/projects/howe-sound.toml"),
    "survey-georgia": [OPEN_COUNTS, *both("run examples/bc-harbour-seal/georgia.toml")],
    "survey-full-series": [OPEN_COUNTS, *both("run examples/bc-harbour-seal/full-series.toml")],
    "survey-linked-model": both(f"run examples/bc-harbour-seal/project.toml {ADVISE}"),
    "survey-trend": [
        *both("trend examples/bc-harbour-seal/abundance.csv --growth 1980:2000 --through 2022"),
        "grep -E '^(region|SOG)' ../shared/published/harbour-seal/trend_input.csv > georgia.csv",
        *both("trend georgia.csv --model theta-logistic --from 1965", "logistic"),
    ],
    "survey-bad": spoiled(
        f"{SOUND}/project.toml",
        ("simulated-counts.csv", "$s/,[0-9]*$/,many/"),
        ("project.toml", "s/p = 0.75/p = 75/"),
        ("project.toml", "s/no-fly.geojson/gone.geojson/"),
        ("project.toml", "s/peak_day/peek_day/"),
    ),
    "survey-awkward": [
        *awkward("counts", "abundance", "*.toml"),
        *awkward("tables", "abundance", "*.toml"),
        *awkward("advice", "abundance", "project.toml"),
        *awkward("tides-and-tags", "haulout --min-animals 1 --tags", "*Histos.csv"),
    ],
    "narwhal": [
        *both(f"run {NARWHAL}"),
        *both(f"run ../shared/projects/narwhal.toml {ADVISE}", "reference"),
    ],
    "narwhal-saved": [
        f"littoral fit {NARWHAL} {SHORT} --out out",
        f"littoral project {NARWHAL} {SHORT} --out out",
        f"littoral project {NARWHAL} {ADVISE} --out out --format json",
        f"littoral project {NARWHAL} {ADVISE} --out out --set priors.theta=1 --format csv",
    ],
    "narwhal-compare": both(f"compare {NARWHAL} --vary priors.theta=1,3 --draws 300 --warmup 300"),
    "narwhal-sensitivity": both(
        f"sensitivity {NARWHAL} --vary priors.theta=1,3 --draws 300 --warmup 300"
    ),
    "narwhal-simulate": [
        *study(f"{NARWHAL} {SHORT}"),
        *both(f"simulate {NARWHAL} {SHORT} --replicates 3", "whole"),
    ],
    "narwhal-bad": spoiled(
        NARWHAL,
        ("model.toml", "s/beta(/betta(/; s/(1, 5)/(5, 1)/"),
        ("surveys.csv", "s/0.52/high/; s/11401/-1/"),
        ("catches.csv", "s/1960,/60,/"),
        ("model.toml", "s/title/titel/; s/risk =/risque =/"),
    ),
    "harp-seal": both(f"run {HARP_SEAL} {ADVISE}"),
    "harp-seal-reference": both(f"run tests/reference/harp-seal.toml {REFERENCE} {ADVISE}"),
    "harp-seal-simulate": study(f"{HARP_SEAL} {SHORTEST} {HARP_SEAL_VALUES}"),
    "harp-seal-rates": both(f"rates {HARP_SEAL} --abundance 4000000 {HARP_SEAL_VALUES}"),
    "harp-seal-bad": spoiled(
        HARP_SEAL,
        ("pregnancies.csv", "5s/,[0-9]*$/,9999/"),
        ("model.toml", "s/^zeta/zetta/"),
        ("model.toml", "s/prime_age = 10/prime_age = 100/"),
    ),
    "beluga": both(f"run {BELUGA} {FEW_RUNS}"),
    "beluga-reference": both(f"run {REDUCED_BELUGA} --advise-anyway {FEW_RUNS}"),
    "beluga-rates": both(f"rates {BELUGA} --abundance 1850 --at temperature=1"),
    "beluga-select": both(f"select {REDUCED_BELUGA} --advise-anyway {FEW_RUNS}"),
    "beluga-simulate": study(f"tests/reference/beluga-simulation.toml {SHORTEST}"),
    "beluga-bad": spoiled(
        BELUGA,
        ("model.toml", "s/baseline_hazard = 0.75/baseline = 0.75/"),
        ("model.toml", "s/from = 4, to = 7/from = 5, to = 7/"),
        ("model.toml", "s/^omega/omiga/"),
    ),
    "cod": both(f"run {COD}"),
    "cod-refits": both(f"fit {COD} --retrospective 1 --restarts 1"),
    "cod-compare": both(f"compare {COD} --vary mortality.allometric=false,true"),
    "cod-simulate": study(COD),
    "cod-reference": fitted_once(f"tests/reference/cod-m26.toml {REFERENCE} --advise-anyway"),
    "cod-bad": spoiled(
        COD,
        ("simulated-landings.csv", "5d"),
        ("model.toml", 's/of = .prey./of = "pray"/'),
        ("model.toml", "s/q_groups/qgroups/"),
    ),
    "stocks-awkward": awkward("stocks", "check", "*.toml"),
}
