//! A simulation study, whole or in shards.

use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_messages::{Error, Result, listed};
use littoral_models::{Replicate, Settings, Verdict, recover};
use littoral_tables::{Sheet, cells};
use serde::{Deserialize, Serialize};

use super::Numbers;
use crate::job::Job;

const SUFFIX: &str = ".shard.json";

/// All that the shards of one study must share.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Design {
    littoral_version: String,
    inputs: BTreeSet<String>,
    values: Numbers,
    settings: Option<Settings>,
    seed: u64,
    replicates: usize,
    shards: usize,
}

impl Design {
    pub fn new(
        inputs: BTreeSet<String>,
        values: Numbers,
        settings: Option<Settings>,
        seed: u64,
        replicates: usize,
        shards: usize,
    ) -> Self {
        Self {
            littoral_version: env!("CARGO_PKG_VERSION").into(),
            inputs,
            values,
            settings,
            seed,
            replicates,
            shards,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Shard {
    format_version: u32,
    design: Design,
    number: usize,
    /// Each with its number, from 1.
    replicates: Vec<(usize, Replicate)>,
}

impl Shard {
    pub fn run(
        design: Design,
        number: usize,
        job: &Job,
        replicate: impl Fn(usize) -> Result<Replicate> + Sync,
    ) -> Result<Self> {
        let own: Vec<_> = (number - 1..design.replicates).step_by(design.shards).collect();
        let replicates = job.each("Simulating and fitting", own.len(), |place| {
            Ok((own[place] + 1, replicate(own[place])?))
        });
        Ok(Self {
            format_version: 1,
            design,
            number,
            replicates: replicates.into_iter().collect::<Result<_>>()?,
        })
    }

    /// Gives each replicate's verdict.
    pub fn save(&self, job: &mut Job) -> Result<Sheet> {
        let json = serde_json::to_vec(self).map_err(|error| {
            Error::new(format!("the shard could not be saved: {error}"), "run it again")
        })?;
        job.save(&format!("simulated-{}-of-{}{SUFFIX}", self.number, self.design.shards), || json);
        Ok(Sheet::new(&[("replicate", 0), ("verdict", 0)]).with_rows(
            self.replicates.iter().map(|(number, own)| cells![*number, own.verdict.to_string()]),
        ))
    }

    pub fn read_all(paths: &[PathBuf], job: &mut Job) -> Result<Vec<Self>> {
        let mut files = BTreeSet::new();
        for path in paths {
            match std::fs::read_dir(path) {
                Ok(entries) => files.extend(
                    entries
                        .flatten()
                        .map(|entry| entry.path())
                        .filter(|file| file.to_string_lossy().ends_with(SUFFIX)),
                ),
                Err(_) => _ = files.insert(path.clone()),
            }
        }
        let read = |file: &PathBuf| {
            let damaged = |error| {
                Error::new(format!("is not a whole shard: {error}"), "run that shard again")
                    .at(file.display())
            };
            serde_json::from_slice(&littoral_tables::read_bytes(job.reads(file), file.display())?)
                .map_err(damaged)
        };
        files.iter().map(read).collect()
    }

    /// The tables of the whole study.
    pub fn merge(shards: Vec<Self>, job: &mut Job) -> Result<Sheet> {
        let design = &shards
            .first()
            .ok_or_else(|| {
                Error::new(
                    "there is no shard to merge",
                    "give the --out folder of `simulate --shard`",
                )
            })?
            .design;
        if shards.iter().any(|shard| shard.design != *design || shard.format_version != 1) {
            return Err(Error::new(
                "the shards are of different studies",
                "run each with the same release, model, data, flags and N",
            ));
        }
        let copies = |number: &usize| shards.iter().filter(|shard| shard.number == *number).count();
        let faulty: Vec<_> =
            (1..=design.shards.min(100_000)).filter(|number| copies(number) != 1).collect();
        if !faulty.is_empty() {
            return Err(Error::new(
                format!("these shards are missing, or are there twice: {}", listed(faulty)),
                "run them, and give each once",
            ));
        }
        let mut numbered: Vec<_> = shards.into_iter().flat_map(|shard| shard.replicates).collect();
        numbered.sort_by_key(|(number, _)| *number);
        Ok(summarise(
            &numbered.into_iter().map(|(_, replicate)| replicate).collect::<Vec<_>>(),
            job,
        ))
    }
}

fn summarise(replicates: &[Replicate], job: &mut Job) -> Sheet {
    job.notes.note("these results are from simulated data");
    let failed = replicates.iter().filter(|replicate| replicate.verdict == Verdict::Failed).count();
    if failed > 0 {
        job.notes.warn(format!(
            "{failed} of {} fits failed; those with no intervals are not in the summary",
            replicates.len()
        ));
    }
    let mut data = Sheet::new(&[
        ("replicate", 0),
        ("source", 0),
        ("group", 0),
        ("year", 0),
        ("cell", 0),
        ("simulated", 4),
    ]);
    let columns = [
        ("replicate", 0),
        ("parameter", 0),
        ("truth", 4),
        ("estimate", 4),
        ("q2.5", 4),
        ("q97.5", 4),
        ("rank", 0),
        ("rhat", 3),
        ("ess_bulk", 0),
        ("verdict", 0),
    ];
    let mut estimates = Sheet::new(&columns);
    for (number, replicate) in (1usize..).zip(replicates) {
        for (source, group, year, values) in &replicate.data {
            (1usize..).zip(values).for_each(|(cell, value)| {
                data.push(cells![number, source, group, *year, cell, *value])
            });
        }
        for own in &replicate.estimates {
            let [(low, high), (rhat, ess)] =
                [own.interval, own.mixing].map(|pair| pair.map(<(f64, f64)>::from).unzip());
            estimates.push(cells![
                number,
                &own.name,
                own.truth,
                own.estimate,
                low,
                high,
                own.rank,
                rhat,
                ess,
                replicate.verdict.to_string()
            ]);
        }
    }
    let rows = recover(replicates)
        .into_iter()
        .map(|r| cells![&r.name, r.truth, r.estimate, r.rmse, r.coverage, r.rank_p]);
    let recovery = Sheet::new(&[
        ("parameter", 0),
        ("truth", 4),
        ("estimate", 4),
        ("rmse", 4),
        ("coverage", 3),
        ("rank_p", 3),
    ])
    .with_rows(rows);
    job.save_table("simulated-data", &data);
    job.save_table("simulated-fits", &estimates);
    job.save_table("recovery", &recovery);
    recovery
}
