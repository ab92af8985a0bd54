use std::path::PathBuf;

use littoral_messages::{Error, Result, require};
use littoral_models::{Quantity, Role, quantile};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::Document;
use crate::stocks::{FitArgs, ModelFile};

#[derive(clap::Args)]
pub struct Args {
    /// The model file, with every candidate in it
    model: PathBuf,
    /// The slopes to choose among [default: every beta_NAME]
    #[arg(long, value_name = "PARAMETER", value_delimiter = ',')]
    among: Vec<String>,
    /// A slope stays if this central interval leaves out zero
    #[arg(long, value_name = "SHARE", default_value_t = 0.8)]
    interval: f64,
    /// How to tell the weakest of the others
    #[arg(long, value_enum, default_value_t = Weakest::Z)]
    weakest: Weakest,
    #[command(flatten)]
    fit: FitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Weakest {
    /// The smallest mean over its standard deviation
    Z,
    /// The least certain sign
    Sign,
}

struct Slope<'a> {
    quantity: &'a Quantity,
    interval: [f64; 2],
    strength: f64,
}

impl Args {
    fn slope<'a>(&self, quantity: &'a Quantity) -> Slope<'a> {
        let mut sorted = quantity.draws.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let strength = match self.weakest {
            Weakest::Z => quantity.summary.mean / quantity.summary.sd,
            Weakest::Sign => {
                sorted.partition_point(|draw| *draw < 0.0) as f64 / sorted.len() as f64 - 0.5
            }
        };
        Slope {
            quantity,
            interval: [-0.5, 0.5].map(|side| quantile(&sorted, 0.5 + side * self.interval)),
            strength: strength.abs(),
        }
    }

    fn is_candidate(&self, quantity: &Quantity) -> bool {
        matches!(quantity.role, Role::Parameter(_))
            && if self.among.is_empty() {
                quantity.name.starts_with("beta_")
            } else {
                self.among.contains(&quantity.name)
            }
    }
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    require(args.interval > 0.0 && args.interval < 1.0, "--interval must be between 0 and 1")?;
    let mut document = Document::read(&args.model, job)?;
    let mut sheet = Sheet::new(&[
        ("step", 0),
        ("parameter", 0),
        ("mean", 3),
        ("sd", 3),
        ("low", 3),
        ("high", 3),
        ("decision", 0),
    ]);
    for step in 1usize.. {
        let file = ModelFile::new(document.clone(), job)?;
        let fit = job
            .about(&format!("step {step}"), |job| file.saved_or_new_fit(&args.fit.sampler, job))?;
        let slopes: Vec<_> = fit
            .quantities
            .iter()
            .filter(|quantity| args.is_candidate(quantity))
            .map(|quantity| args.slope(quantity))
            .collect();
        if step == 1 && slopes.len() < args.among.len().max(1) {
            return Err(Error::new(
                "lacks a slope to choose among",
                "name estimated parameters with --among",
            )
            .at(args.model.display()));
        }
        // A failed fit is no ground for dropping anything.
        let (trusted, weak) = (
            job.failures.is_empty(),
            slopes.iter().filter(|slope| slope.interval[0] <= 0.0 && slope.interval[1] >= 0.0),
        );
        let dropped = weak
            .min_by(|a, b| a.strength.total_cmp(&b.strength))
            .filter(|_| trusted)
            .map(|slope| &slope.quantity.name);
        for Slope { quantity: Quantity { name, summary, .. }, interval: [low, high], .. } in &slopes
        {
            let decision = if !trusted {
                "fit failed"
            } else if dropped == Some(name) {
                "dropped"
            } else {
                "kept"
            };
            sheet.push(cells![step, name, summary.mean, summary.sd, *low, *high, decision]);
        }
        match dropped {
            Some(name) => document = document.variant(&format!("priors.{name}"), "0")?,
            None if job.saves() => {
                file.report(Some(&fit), &args.fit, job)?;
                break;
            }
            None => break,
        }
    }
    job.save_table("selection", &sheet);
    Ok(sheet)
}
