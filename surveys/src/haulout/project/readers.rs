//! The comparison of two readers' counts of the same photographs.

use std::path::Path;

use littoral_messages::numbers::{decimal, fixed};
use littoral_messages::{Notes, Result, error, say, texts, warn};
use littoral_page::symbols::{BLUE, INK, Symbol};
use littoral_page::{Figure, Page, Panel};
use littoral_tables::{Columns, Sheet, cells};

use crate::{Agreement, read_double_counts};

/// Sites that two readers both counted, and how well they agree.
pub struct Readers {
    pairs: Vec<(f64, f64)>,
    agreement: Agreement,
}

impl Readers {
    /// Reads `reader_1` and `reader_2`, and warns if they differ.
    pub fn read(path: &Path, columns: &Columns, notes: &mut Notes) -> Result<Self> {
        let pairs = read_double_counts(path, columns, notes)?;
        let agreement =
            Agreement::of(&pairs).ok_or_else(|| error!(readers_empty).at(path.display()))?;
        if let Some(p) = agreement.p_one_to_one.filter(|p| *p < 0.05) {
            warn!(notes, readers_disagree, p = fixed(p, 3));
        }
        Ok(Self { pairs, agreement })
    }

    /// The table `readers`.
    pub fn table(&self) -> Sheet {
        let columns = "sites r_squared:3 intercept:2 slope:3 p_one_to_one:3 bias:2 mean_error:2";
        let Agreement { pairs, bias, mean_error, r_squared, line, p_one_to_one } = self.agreement;
        let (intercept, slope) = line.unzip();
        let row = cells![pairs, r_squared, intercept, slope, p_one_to_one, bias, mean_error];
        Sheet::of(columns).with_rows([row])
    }

    /// One reader's counts against the other's.
    pub fn figure(&self) -> Figure {
        let panel = Panel::new(say!(axis_first_reader), say!(axis_second_reader))
            .dots(Symbol::Dot(BLUE), say!(legend_site), self.pairs.iter().copied())
            .one_to_one(Symbol::Dashes(INK, 3));
        Figure::chart(say!(caption_readers), [panel])
    }

    pub(super) fn show(&self, page: &mut Page) {
        page.heading(say!(heading_readers));
        page.text(say!(readers_explained));
        let Agreement { pairs, bias, mean_error, r_squared, line, p_one_to_one } = self.agreement;
        let shown = |value: Option<f64>| value.map(|value| decimal(value, 3));
        let r_squared = shown(r_squared);
        let slope = shown(line.map(|(_, slope)| slope));
        let p = shown(p_one_to_one);
        let row = texts![pairs, r_squared, slope, p, decimal(bias, 2), decimal(mean_error, 2)];
        let headings = texts![
            say!(column_sites),
            "r²",
            say!(column_slope),
            "p",
            say!(column_reader_bias),
            say!(column_reader_error)
        ];
        page.table(headings, [row]);
        page.figure("readers", self.figure());
    }
}
