//! A simulation study, whole or in shards.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Progress, Result, ensure, error, list, note, say, warn};
use serde::{Deserialize, Serialize};

use super::engine::Engine;
use crate::inference::{Replicate, Settings, Verdict};

const FORMAT_VERSION: u32 = 1;

/// All that the shards of one study must share.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// The release that runs it.
    pub littoral_version: String,
    /// The hashes of the model's keys and data.
    pub inputs: BTreeSet<String>,
    /// The model file's `[values]`.
    pub values: BTreeMap<String, f64>,
    /// The sampler's settings, if it is sampled.
    pub settings: Option<Settings>,
    /// The seed of every replicate.
    pub seed: u64,
    /// Data sets in all.
    pub replicates: usize,
    /// The parts that they are shared among.
    pub shards: usize,
}

/// One part of a study.
#[derive(Serialize, Deserialize)]
pub struct Shard {
    format_version: u32,
    design: Design,
    number: usize,
    /// Each with its number, from 1.
    replicates: Vec<(usize, Replicate)>,
}

impl Shard {
    /// What the name of its file ends in.
    pub const SUFFIX: &str = ".shard.json";

    /// Simulates and fits the part with this `number`, from 1.
    pub fn run(
        design: Design,
        number: usize,
        engine: &dyn Engine,
        truth: &BTreeMap<String, f64>,
        progress: &dyn Progress,
    ) -> Result<Self> {
        ensure!((1..=design.shards).contains(&number), no_such_shard, number)?;
        let own: Vec<_> = (number - 1..design.replicates).step_by(design.shards).collect();
        let replicates = progress.each(say!(simulating), own.len(), |place| {
            let replicate = engine.replicate(truth, design.settings, design.seed, own[place])?;
            Ok((own[place] + 1, replicate))
        });
        let replicates = replicates.into_iter().collect::<Result<_>>()?;
        Ok(Self { format_version: FORMAT_VERSION, design, number, replicates })
    }

    /// Each replicate's number and verdict.
    pub fn verdicts(&self) -> impl Iterator<Item = (usize, Verdict)> {
        self.replicates.iter().map(|(number, own)| (*number, own.verdict))
    }

    /// The name and the contents of its file.
    pub fn to_file(&self) -> Result<(String, Vec<u8>)> {
        let json = serde_json::to_vec(self);
        let json = json.map_err(|cause| error!(shard_not_saved, cause = cause.to_string()))?;
        Ok((format!("simulated-{}-of-{}{}", self.number, self.design.shards, Self::SUFFIX), json))
    }

    /// From the contents of its file.
    pub fn parse(json: &[u8]) -> Result<Self> {
        serde_json::from_slice(json)
            .map_err(|cause| error!(shard_damaged, cause = cause.to_string()))
    }

    /// The replicates of the whole study, in order.
    pub fn merge(shards: Vec<Self>, notes: &mut Notes) -> Result<Vec<Replicate>> {
        let design = &shards.first().ok_or_else(|| error!(no_shard))?.design;
        let belongs =
            |shard: &Self| shard.design == *design && shard.format_version == FORMAT_VERSION;
        ensure!(shards.iter().all(belongs), shards_differ)?;
        let copies = |number: &usize| shards.iter().filter(|shard| shard.number == *number).count();
        let faulty: Vec<_> =
            (1..=design.shards.min(100_000)).filter(|number| copies(number) != 1).collect();
        ensure!(faulty.is_empty(), shards_missing, numbers = list(faulty))?;
        let mut numbered: Vec<_> = shards.into_iter().flat_map(|shard| shard.replicates).collect();
        numbered.sort_by_key(|(number, _)| *number);
        note!(notes, results_are_simulated);
        let failed = numbered.iter().filter(|(_, own)| own.verdict == Verdict::Failed).count();
        if failed > 0 {
            warn!(notes, fits_failed, failed, count = numbered.len());
        }
        Ok(numbered.into_iter().map(|(_, replicate)| replicate).collect())
    }
}
