//! What is seen of the living: indices by age, totals, and the share that is inshore.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Result, ensure};

use super::cohorts::State;
use super::frame::{Frame, Known};
use super::indices::Index;
use super::inshore::Inshore;
use super::parameters::{Parameters, SHARED_ERROR};
use super::reader::{Reader, sections};
use super::spec::Spec;
use super::survey::Survey;
use crate::{Prior, Real};

#[derive(Clone, Debug)]
pub(super) struct Surveys {
    by_age: Vec<Survey>,
    totals: Vec<Index>,
    inshore: Option<Inshore>,
    /// That of an error which totals share.
    standard_normal: Prior,
}

impl Surveys {
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let any_offshore = spec.surveys.values().any(|survey| survey.offshore);
        ensure!(spec.inshore.is_some() || !any_offshore, cohorts_offshore)?;
        let is_shared = spec.indices.keys().any(|name| spec.surveys.contains_key(name));
        ensure!(!is_shared, cohorts_name_shared)?;
        let survey = |name: &str, keys: &_| Survey::read(name, keys, frame, reader);
        let by_age = sections("surveys", &spec.surveys, survey)?;
        let index = |name: &str, keys: &_| Index::read(name, keys, frame, reader);
        let totals = sections("indices", &spec.indices, index)?;
        let inshore = spec.inshore.as_ref().map(|keys| Inshore::read(keys, frame, reader));
        let inshore = inshore.transpose().map_err(|error| error.at("[inshore]"))?;
        Ok(Self { by_age, totals, inshore, standard_normal: "normal(0, 1)".parse()? })
    }

    /// Whether any survey by age has found fish of this one.
    pub fn have_seen(&self, age: u16) -> bool {
        self.by_age.iter().any(|survey| survey.has_seen(age))
    }

    pub fn any_sampled(&self) -> bool {
        self.by_age.iter().any(|survey| survey.samples.is_some())
    }

    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty() && self.totals.is_empty() && self.inshore.is_none()
    }

    /// Each named error of the totals, in standard deviations. They are penalised parameters,
    /// since an effect that many years share would leave the Hessian no band.
    fn shared_errors<R: Real>(&self, parameters: &mut Parameters<R>) -> BTreeMap<&str, R> {
        let surveys = self.totals.iter().flat_map(|index| &index.seen);
        let names: BTreeSet<_> =
            surveys.flat_map(|survey| &survey.shared).map(|(name, _)| name.as_str()).collect();
        let error = |name| (name, parameters.under(&SHARED_ERROR.of(name), self.standard_normal));
        names.into_iter().map(error).collect()
    }

    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) {
        let inshore =
            self.inshore.as_ref().map(|inshore| inshore.observe(known, state, parameters));
        let log_offshore = |year, age| {
            let logit = inshore.as_ref().and_then(|logit| logit(year, age));
            logit.map_or(0.0.into(), |logit: R| -logit.softplus())
        };
        for survey in &self.by_age {
            survey.observe(known, state, &log_offshore, parameters);
        }
        let shared_errors = self.shared_errors(parameters);
        for index in &self.totals {
            index.observe(known, state, &shared_errors, parameters);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use littoral_messages::Notes;

    use super::super::{CatchAtAge, Files};
    use super::*;
    use crate::{LaplaceFit, YearlySeries, log_sd};

    struct Example;

    impl Files for Example {
        fn locate(&mut self, file: &Path) -> PathBuf {
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/cod").join(file)
        }

        fn fitted(&mut self, _: &Path, _: &str) -> Result<YearlySeries> {
            unreachable!("the example reads no other fit")
        }
    }

    /// An error common to all years is one of catchability, however many years there are.
    #[test]
    fn an_error_that_totals_share_does_not_average_away() {
        let text = std::fs::read_to_string(Example.locate(Path::new("model.toml"))).unwrap();
        let mut keys: toml::Table = text.parse().unwrap();
        keys.retain(|key, _| !["title", "description", "model", "projection"].contains(&key));
        let notes = &mut Notes::default();
        let mut model = CatchAtAge::read(&keys.try_into().unwrap(), &mut Example, notes).unwrap();
        let alone = LaplaceFit::new(&model, &BTreeMap::new(), &(), notes).unwrap();
        for survey in &mut model.surveys.totals[0].seen {
            survey.shared.push(("echo".into(), 0.3));
        }
        let shared = LaplaceFit::new(&model, &alone.values, &(), notes).unwrap();
        let se = |fit: &LaplaceFit| fit.estimate("log_q_acoustic").unwrap().se;
        // Both Hessians come from differences of gradients.
        assert!((se(&shared) - se(&alone).hypot(log_sd(0.3))).abs() < 1e-4);
    }
}
