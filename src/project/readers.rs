//! The comparison of two readers' counts of the same photographs.

use std::path::Path;

use littoral_messages::{Error, Result};
use littoral_surveys::{Agreement, read_double_counts};
use littoral_tables::{Columns, Sheet, cells};

use crate::job::Job;

pub struct Readers {
    pub pairs: Vec<(f64, f64)>,
    pub agreement: Agreement,
}

impl Readers {
    pub fn new(path: &Path, columns: &Columns, job: &mut Job) -> Result<Self> {
        let pairs = read_double_counts(job.reads(path), columns, &mut job.notes)?;
        let agreement = Agreement::of(&pairs)
            .ok_or_else(|| Error::new("has no counts", "add some").at(path.display()))?;
        if let Some(p) = agreement.p_one_to_one.filter(|p| *p < 0.05) {
            job.notes.warn(format!("the two readers' counts differ from the 1:1 line (p = {p:.3}), and no estimate corrects for that"));
        }
        Ok(Self { pairs, agreement })
    }

    pub fn sheet(&self) -> Sheet {
        let columns = [
            ("sites", 0),
            ("r_squared", 3),
            ("intercept", 2),
            ("slope", 3),
            ("p_one_to_one", 3),
            ("bias", 2),
            ("mean_error", 2),
        ];
        let (a, (intercept, slope)) = (&self.agreement, self.agreement.line.unzip());
        Sheet::new(&columns).with_rows([cells![
            a.pairs,
            a.r_squared,
            intercept,
            slope,
            a.p_one_to_one,
            a.bias,
            a.mean_error
        ]])
    }
}
