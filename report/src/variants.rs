//! The estimates and advice of a model's variants, side by side.

use std::collections::BTreeMap;

use littoral_messages::numbers::{range, significant, whole};
use littoral_messages::{Message, Notes, say, texts};
use littoral_models::{Fitted, Role, Verdict};
use littoral_page::symbols::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Block, Figure, Page, Panel};
use littoral_tables::{Cell, Sheet, cells};

/// The tables of advice that are written again with every variant's rows.
const ADVICE: [&str; 3] = ["advice", "reference-levels", "projections"];
/// More yearly series than this are left to the table.
const MOST_PANELS: usize = 8;

#[derive(Clone, Default)]
struct Row {
    quantity: String,
    /// That of a projected scenario.
    catch: Option<f64>,
    estimate: Option<f64>,
    se: Option<f64>,
    interval: Option<(f64, f64)>,
}

impl Row {
    fn new(quantity: &str, estimate: Option<f64>) -> Self {
        Self { quantity: quantity.to_owned(), estimate, ..Self::default() }
    }

    fn label(&self) -> Message {
        match self.catch {
            Some(catch) => say!(variant_risk, quantity = &self.quantity, catch = amount(catch)),
            None => (&self.quantity).into(),
        }
    }

    fn shown(&self) -> Message {
        let Some(estimate) = self.estimate.filter(|own| own.is_finite()) else {
            return "—".into();
        };
        let spread = match (self.interval, self.se) {
            (Some((low, high)), _) if low == high => return amount(estimate),
            (Some(ends @ (low, _)), _) if low >= 100.0 => range(ends),
            (Some((low, high)), _) => say!(variant_ends, low = amount(low), high = amount(high)),
            (None, Some(se)) => Message::joined(texts!["±", amount(se)], "\u{a0}"),
            (None, None) => return amount(estimate),
        };
        Message::joined(texts![amount(estimate), " (", spread, ")"], "")
    }
}

fn amount(value: f64) -> Message {
    if value.abs() >= 100.0 || value.fract() == 0.0 { whole(value) } else { significant(value) }
}

/// What is kept of one fit, so that many need not be held at once.
pub struct Variant {
    name: String,
    description: Option<String>,
    verdict: Verdict,
    rows: Vec<Row>,
    /// Each yearly series, in the order that the model gives them.
    series: Vec<(String, BTreeMap<i16, Row>)>,
    advice: [Option<Sheet>; 3],
}

/// The name of a yearly value without its year, and that year: the largest number in its brackets.
fn series_of(name: &str) -> Option<(String, i16)> {
    let (stem, inside) = name.strip_suffix(']')?.split_once('[')?;
    let parts = inside.split(',').map(str::trim);
    let year: i16 = parts.clone().filter_map(|part| part.parse().ok()).max()?;
    let rest: Vec<_> = parts.filter(|part| part.parse() != Ok(year)).collect();
    Some((
        if rest.is_empty() { stem.to_owned() } else { format!("{stem}[{}]", rest.join(",")) },
        year,
    ))
}

/// A fit's parameters, and then what it derives from them.
fn estimates(fit: &Fitted) -> [Vec<Row>; 2] {
    match fit {
        Fitted::Sampled(fit) => [true, false].map(|wants_parameters| {
            let kept = fit.quantities.iter().filter(|own| own.role != Role::Effect);
            let kept =
                kept.filter(|own| matches!(own.role, Role::Parameter(_)) == wants_parameters);
            let rows = kept.map(|own| Row {
                se: Some(own.summary.sd),
                interval: Some((own.summary.low, own.summary.high)),
                ..Row::new(&own.name, Some(own.summary.median))
            });
            rows.collect()
        }),
        Fitted::Laplace(fit) => [&fit.parameters, &fit.derived].map(|estimates| {
            let rows = estimates
                .iter()
                .map(|own| Row { se: own.se.into(), ..Row::new(&own.name, Some(own.value)) });
            rows.collect()
        }),
        _ => Default::default(),
    }
}

fn scores(fit: &Fitted) -> Vec<Row> {
    match fit {
        Fitted::Sampled(fit) => fit
            .loo
            .iter()
            .flat_map(|loo| {
                let elpd = Row { se: Some(loo.se), ..Row::new("elpd_loo", Some(loo.elpd)) };
                [elpd, Row::new("high_pareto_k", Some(loo.unreliable() as f64))]
            })
            .collect(),
        Fitted::Laplace(fit) => vec![Row::new("aic", Some(fit.aic()))],
        _ => Vec::new(),
    }
}

fn cell<'a>(sheet: &Sheet, row: &'a [Cell], column: &str) -> Option<&'a Cell> {
    row.get(sheet.headings().iter().position(|heading| heading.name == column)?)
}

fn number(sheet: &Sheet, row: &[Cell], column: &str) -> Option<f64> {
    match cell(sheet, row, column)? {
        Cell::Number(number) => Some(*number),
        Cell::Integer(number) => Some(*number as f64),
        _ => None,
    }
}

fn text<'a>(sheet: &Sheet, row: &'a [Cell], column: &str) -> Option<&'a str> {
    if let Cell::Text(text) = cell(sheet, row, column)? { Some(text) } else { None }
}

/// Each figure that has an interval, from a table of limits with one row. More rows have no names.
fn limits(sheet: &Sheet) -> Vec<Row> {
    let [row] = sheet.rows() else { return Vec::new() };
    let names = sheet.headings().iter().filter_map(|own| own.name.strip_suffix("_q2.5"));
    let limit = |name: &str| {
        let [low, high] = ["q2.5", "q97.5"].map(|end| number(sheet, row, &format!("{name}_{end}")));
        Row { interval: low.zip(high), ..Row::new(name, number(sheet, row, name)) }
    };
    names.map(limit).collect()
}

fn levels(sheet: &Sheet) -> Vec<Row> {
    let level = |row: &Vec<Cell>| {
        let interval = number(sheet, row, "q2.5").zip(number(sheet, row, "q97.5"));
        Some(Row { interval, ..Row::new(text(sheet, row, "level")?, number(sheet, row, "value")) })
    };
    sheet.rows().iter().filter_map(level).collect()
}

fn risks(sheet: &Sheet) -> Vec<Row> {
    let risk = |row: &Vec<Cell>| {
        let quantity = format!("p_decline[{}]", text(sheet, row, "scenario")?);
        let chance = number(sheet, row, "p_decline")?;
        Some(Row { catch: number(sheet, row, "catch"), ..Row::new(&quantity, Some(chance)) })
    };
    sheet.rows().iter().filter_map(risk).collect()
}

impl Variant {
    /// From a fit and the page of its `advice`. Its elpd or AIC is kept only if it `has_same_data`
    /// as the others.
    pub fn new(
        name: String,
        description: Option<String>,
        fit: &Fitted,
        has_same_data: bool,
        advice: &Page,
    ) -> Self {
        let [mut rows, derived] = estimates(fit);
        let mut series: Vec<(String, BTreeMap<_, _>)> = Vec::new();
        for row in derived {
            let Some((name, year)) = series_of(&row.quantity) else {
                rows.push(row);
                continue;
            };
            match series.iter_mut().find(|(own, _)| *own == name) {
                Some((_, years)) => drop(years.insert(year, row)),
                None => series.push((name, [(year, row)].into())),
            }
        }
        rows.extend(series.iter().filter_map(|(_, years)| years.values().next_back().cloned()));
        let advice = ADVICE.map(|name| advice.attached(name).cloned());
        let readers: [fn(&Sheet) -> Vec<Row>; 3] = [limits, levels, risks];
        for (sheet, read) in advice.iter().zip(readers) {
            for row in sheet.iter().flat_map(read) {
                if rows.iter().all(|own| own.quantity != row.quantity) {
                    rows.push(row);
                }
            }
        }
        if has_same_data && fit.verdict() != Verdict::Failed {
            rows.extend(scores(fit));
        }
        Self { name, description, verdict: fit.verdict(), rows, series, advice }
    }
}

/// Every variant's quantities, with like ones together. One that the first lacks follows the
/// quantity before it in the variant that has it.
fn quantities(variants: &[Variant]) -> Vec<&Row> {
    let mut all: Vec<&Row> = Vec::new();
    for variant in variants {
        let mut next = 0;
        for row in &variant.rows {
            match all.iter().position(|own| own.quantity == row.quantity && own.catch == row.catch)
            {
                Some(place) => next = place + 1,
                None => {
                    all.insert(next, row);
                    next += 1;
                }
            }
        }
    }
    all
}

fn like<'a>(variant: &'a Variant, row: &Row) -> Option<&'a Row> {
    variant.rows.iter().find(|own| own.quantity == row.quantity && own.catch == row.catch)
}

/// A row for each quantity and variant.
pub fn table(variants: &[Variant]) -> Sheet {
    let mut sheet = Sheet::of("quantity variant estimate:4 se:4 q2.5:4 q97.5:4 catch:1 verdict");
    for quantity in quantities(variants) {
        for variant in variants {
            let Some(row) = like(variant, quantity) else { continue };
            let (low, high) = row.interval.unzip();
            let verdict = variant.verdict.to_string();
            sheet.push(cells![
                &row.quantity,
                &variant.name,
                row.estimate,
                row.se,
                low,
                high,
                row.catch,
                verdict
            ]);
        }
    }
    sheet
}

fn series_table(variants: &[Variant]) -> Sheet {
    let mut sheet = Sheet::of("variant quantity year estimate:4 se:4 q2.5:4 q97.5:4");
    for variant in variants {
        for (name, years) in &variant.series {
            for (year, row) in years {
                let (low, high) = row.interval.unzip();
                sheet.push(cells![&variant.name, name, *year, row.estimate, row.se, low, high]);
            }
        }
    }
    sheet
}

/// One of the tables of advice, with the rows and the columns of every variant.
fn stacked(variants: &[Variant], which: usize) -> Sheet {
    let sheets =
        || variants.iter().filter_map(|own| Some((&own.name, own.advice[which].as_ref()?)));
    let mut columns = vec![("variant", 0)];
    for heading in sheets().flat_map(|(_, sheet)| sheet.headings()) {
        if columns.iter().all(|(name, _)| *name != heading.name) {
            columns.push((&heading.name, heading.decimals));
        }
    }
    let mut all = Sheet::new(&columns);
    for (name, sheet) in sheets() {
        for row in sheet.rows() {
            let own =
                columns[1..].iter().map(|(column, _)| cell(sheet, row, column).cloned().into());
            all.push([name.into()].into_iter().chain(own).collect());
        }
    }
    all
}

fn overlay(variants: &[Variant], name: &str) -> Panel {
    let colours = [BLUE, VERMILION, GREEN, ORANGE, INK, SKY];
    let mut panel = Panel::yearly("").titled(name);
    for (index, variant) in variants.iter().enumerate() {
        let Some((_, years)) = variant.series.iter().find(|(own, _)| own == name) else { continue };
        let colour = colours[index % colours.len()];
        let points = |of: fn(&Row) -> Option<f64>| {
            years.iter().filter_map(move |(year, row)| Some((f64::from(*year), of(row)?)))
        };
        let line =
            if index < colours.len() { Symbol::Line(colour, 6) } else { Symbol::Dashes(colour, 6) };
        panel = panel
            .line(Symbol::Dashes(colour, 2), "", points(|row| row.interval.map(|(low, _)| low)))
            .line(Symbol::Dashes(colour, 2), "", points(|row| row.interval.map(|(_, high)| high)))
            .line(line, &variant.name, points(|row| row.estimate));
    }
    panel
}

/// The variants as a report, with their tables attached.
pub fn page(variants: &[Variant], notes: &Notes) -> Page {
    let mut page = Page::default();
    page.point_to_warnings(notes);
    let about = |own: &Variant| texts![&own.name, own.description.as_ref(), &own.verdict];
    page.table(
        [say!(variant), say!(variant_description), say!(variant_verdict)],
        variants.iter().map(about),
    );
    page.heading(say!(variant_estimates));
    page.text(say!(variants_explained));
    let names = variants.iter().map(|own| (&own.name).into());
    let rows = quantities(variants).into_iter().map(|quantity| {
        let shown = variants.iter().map(|own| like(own, quantity).map_or("—".into(), Row::shown));
        [quantity.label()].into_iter().chain(shown).collect()
    });
    let headings = [say!(variant_quantity)].into_iter().chain(names).collect();
    page.blocks.push(Block::Table(headings, rows.collect()));
    let series = variants.iter().take(1).flat_map(|base| &base.series).take(MOST_PANELS);
    let panels: Vec<_> = series.map(|(name, _)| overlay(variants, name)).collect();
    if !panels.is_empty() {
        page.figure("variants", Figure::chart(say!(variants_caption), panels));
    }
    page.attach("variants", table(variants));
    page.attach("variant-series", series_table(variants));
    for (which, name) in ADVICE.iter().enumerate() {
        page.attach(&format!("variant-{name}"), stacked(variants, which));
    }
    page
}
