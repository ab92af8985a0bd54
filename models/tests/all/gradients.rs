//! Each stock model's automatic gradient against finite differences, and inputs against the authors'.

use std::path::{Path, PathBuf};

use littoral_messages::{Notes, Result};
use littoral_models::{
    AbundanceSurvey, Covariate, Marginal, Priors, YearlySeries, age_hazards, catch_at_age,
    gradient_error, stage_hazards,
};
use littoral_tables::Columns;
use serde::de::DeserializeOwned;

/// A model file in the repository.
struct File(PathBuf, toml::Table);

impl File {
    fn read(path: &str) -> Self {
        let path = Path::new("..").join(path);
        Self(path.clone(), std::fs::read_to_string(path).unwrap().parse().unwrap())
    }

    fn key<T: DeserializeOwned>(&self, key: &str) -> T {
        self.1[key].clone().try_into().unwrap()
    }

    fn priors(&self) -> Priors {
        let prior = |value: toml::Value| {
            value.as_str().map_or(value.to_string(), String::from).parse().unwrap()
        };
        self.key::<toml::Table>("priors")
            .into_iter()
            .map(|(name, value)| (name, prior(value)))
            .collect()
    }
}

impl catch_at_age::Files for File {
    fn locate(&mut self, file: &Path) -> PathBuf {
        self.0.with_file_name(file)
    }

    fn fitted(&mut self, _: &Path, _: &str) -> Result<YearlySeries> {
        unreachable!("the example reads no other fit")
    }
}

fn wave() -> Covariate {
    Covariate::new(
        YearlySeries::new("wave", (1900..2030).map(|year| (year, 0.5 * f64::from(year).sin()))),
        None,
    )
}

fn table(text: &str) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn age_hazards() {
    let file = File::read("tests/reference/harp-seal.toml");
    let notes = &mut Notes::default();
    let plain = &Columns::default();
    let mut inputs = age_hazards::Inputs::new(1951..=2019, file.key("biology")).unwrap();
    inputs.pup_surveys.push(AbundanceSurvey::new(1990, 6e5, 0.1));
    inputs.total_surveys.push(AbundanceSurvey::new(2000, 4e6, 0.1));
    inputs.climate = Some(wave());
    inputs.herds.push(age_hazards::Herd::new("gulf", wave(), None));
    inputs
        .read_pregnancies(
            &table("year,age,examined,pregnant\n1980,5,20,7\n1990,8+,30,25"),
            plain,
            notes,
        )
        .unwrap();
    inputs
        .read_ages(&table("year,age,count\n1980,5,20\n1980,9,7\n1980,36,1"), plain, 5, notes)
        .unwrap();
    inputs
        .read_removals(
            Path::new("../examples/harp-seal/removals.csv"),
            &File::read("examples/harp-seal/model.toml").key("removals"),
            notes,
        )
        .unwrap();
    let mut priors = file.priors();
    priors.remove("psi1_front");
    assert!(
        gradient_error(&age_hazards::AgeHazards::new(inputs, &priors, notes).unwrap(), 1).unwrap()
            < 1e-4
    );
}

#[test]
#[ignore = "needs ../shared"]
fn removals_are_prepared_as_the_authors_did() {
    let file = File::read("tests/reference/harp-seal.toml");
    let folder = Path::new("../../shared/field/harp-seal");
    let mut inputs = age_hazards::Inputs::new(1951..=2019, file.key("biology")).unwrap();
    inputs
        .read_removals(
            &folder.join("removals_by_source.csv"),
            &file.key("removals"),
            &mut Notes::default(),
        )
        .unwrap();
    let ours = inputs.removals().unwrap();
    let theirs = std::fs::read_to_string(folder.join("removals_model_input.csv")).unwrap();
    for ((line, reported), killed) in theirs.lines().skip(1).zip(&ours.reported).zip(&ours.killed) {
        let ours = [reported[0], reported[1], reported[0] / killed[0], reported[1] / killed[1]];
        assert!(
            line.split(',').skip(1).zip(ours).all(|(text, own)| (own
                / text.parse::<f64>().unwrap()
                - 1.0)
                .abs()
                < 1e-5),
            "{ours:?}, not {line}"
        );
    }
}

/// The gradient passes through the growth rates, the stable stages and the solved `phi`.
#[test]
fn stage_hazards() {
    let file = File::read("tests/reference/beluga-simulation.toml");
    let notes = &mut Notes::default();
    let plain = &Columns::default();
    let mut inputs = stage_hazards::Inputs::new(
        1865..=2022,
        file.key("biology"),
        file.key("history"),
        file.key("constraints"),
        Default::default(),
    )
    .unwrap();
    inputs.add_surveys("visual", vec![AbundanceSurvey::new(2000, 5000.0, 0.2)], notes).unwrap();
    inputs.add_covariate("temperature", wave(), None, notes).unwrap();
    let path = table(
        "year,young,counted,share,grey,sampled,deaths,examined,age,sex,catch\n1939,40,400,0.3,30,161,1,3,0,F,90\n1940,50,400,0.2,20,100,0,2,30,M,0",
    );
    let table = stage_hazards::SampleTable::new(&path, plain, &[]);
    inputs
        .read_young(table, None, notes)
        .and_then(|()| inputs.read_carcasses(table, None, notes))
        .unwrap();
    use stage_hazards::Inputs;
    for read in [
        Inputs::read_grey_shares,
        Inputs::read_grey_catch,
        Inputs::read_dystocia,
        Inputs::read_catches,
    ] {
        read(&mut inputs, table, notes).unwrap();
    }
    assert!(
        gradient_error(
            &stage_hazards::StageHazards::new(inputs, &file.priors(), notes).unwrap(),
            1
        )
        .unwrap()
            < 1e-4
    );
}

#[test]
fn catch_at_age() {
    let mut file = File::read("examples/cod/model.toml");
    file.1.retain(|key, _| !["title", "description", "model", "projection"].contains(&key));
    let model = catch_at_age::CatchAtAge::read(
        &file.1.clone().try_into().unwrap(),
        &mut file,
        &mut Notes::default(),
    )
    .unwrap();
    let mut marginal = Marginal::new(&model).unwrap();
    let start = marginal.parameters();
    for (index, slope) in marginal.at(&start).unwrap().1.into_iter().enumerate() {
        let [above, below] = [1e-4, -1e-4].map(|step| {
            let mut moved = start.clone();
            moved[index] += step;
            marginal.at(&moved).unwrap().0
        });
        assert!(
            ((above - below) / 2e-4 - slope).abs() < 1e-3 * slope.abs().max(1.0),
            "parameter {index}"
        );
    }
}
