//! The tables of work that fits many times: simulations, comparisons and sensitivity.

use littoral_messages::numbers::decimal;
use littoral_messages::{Error, Message, say};
use littoral_models::{Band, Fit, Replicate, Role, Verdict, recover};
use littoral_page::{Block, Page};
use littoral_tables::{Cell, Heading, Sheet, cells};

/// How well the truth was recovered, with the simulated data and each fit attached.
pub fn simulation(replicates: &[Replicate], page: &mut Page) -> Sheet {
    let mut data = Sheet::of("replicate source group year cell simulated:4");
    let mut fits = Sheet::of(
        "replicate parameter truth:4 estimate:4 q2.5:4 q97.5:4 rank rhat:3 ess_bulk verdict",
    );
    for (number, replicate) in (1usize..).zip(replicates) {
        for (source, group, year, values) in &replicate.data {
            for (cell, value) in (1usize..).zip(values) {
                data.push(cells![number, source, group, *year, cell, *value]);
            }
        }
        let verdict = &replicate.verdict.to_string();
        for own in &replicate.estimates {
            let (low, high) = own.interval.map(<(f64, f64)>::from).unzip();
            let (rhat, ess) = own.mixing.map(<(f64, f64)>::from).unzip();
            let found = cells![own.truth, own.estimate, low, high, own.rank, rhat, ess, verdict];
            fits.push([cells![number, &own.name], found].concat());
        }
    }
    let rows = recover(replicates).into_iter();
    let rows = rows.map(|r| cells![&r.name, r.truth, r.estimate, r.rmse, r.coverage, r.rank_p]);
    let recovery =
        Sheet::of("parameter truth:4 estimate:4 rmse:4 coverage:3 rank_p:3").with_rows(rows);
    page.attach("simulated-data", data);
    page.attach("simulated-fits", fits);
    page.attach("recovery", recovery.clone());
    recovery
}

/// Each quantity in each named fit, and then in all their draws together.
pub fn sensitivity(fits: &[(String, &Fit)]) -> Sheet {
    let mut sheet = Sheet::of("parameter run mean:4 q2.5:4 q50:4 q97.5:4");
    let quantities = fits.iter().take(1).flat_map(|(_, first)| &first.quantities);
    for name in quantities.filter(|own| own.role != Role::Effect).map(|own| &own.name) {
        let each = || fits.iter().filter_map(|(run, fit)| Some((run, &fit.quantity(name)?.draws)));
        let pooled = ("pooled", Band::of(each().flat_map(|(_, draws)| draws.clone())));
        let bands = each().map(|(run, draws)| (run.as_str(), Band::of(draws.clone())));
        for (run, band) in bands.chain([pooled]) {
            sheet.push(cells![name, run, band.mean, band.low, band.median, band.high]);
        }
    }
    sheet
}

/// The title and the body of a page of ranked models, whose last column is their `verdicts`.
pub fn comparison(table: &Sheet, verdicts: &[Verdict], failures: &[Error]) -> (Message, Page) {
    let mut page = Page::default();
    failures.iter().for_each(|failure| page.alert(failure.message()));
    page.text(say!(best_model_first));
    let heading = |heading: &Heading| match heading.name.as_str() {
        "model" => say!(column_model),
        "parameters" => say!(column_parameters),
        symbol => symbol.into(),
    };
    let shown = |(cell, heading): (&Cell, &Heading)| match cell {
        Cell::Text(text) => text.into(),
        Cell::Integer(number) => number.into(),
        Cell::Number(number) => decimal(*number, heading.decimals),
        _ => Message::NONE,
    };
    let rows = table.rows().iter().zip(verdicts).map(|(row, verdict)| {
        let figures = row.iter().zip(table.headings()).take(row.len() - 1);
        figures.map(shown).chain([verdict.into()]).collect()
    });
    page.blocks.push(Block::Table(table.headings().iter().map(heading).collect(), rows.collect()));
    (say!(models_compared), page)
}
