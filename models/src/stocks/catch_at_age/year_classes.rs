//! Recruits beside the spawners that they came from.

use littoral_messages::numbers::significant;
use littoral_messages::{Message, say, say_each};
use littoral_page::symbols::{BLUE, ORANGE, PALE, Symbol};
use littoral_page::{Figure, Page, Panel};
use littoral_tables::{Sheet, cells};

use super::cohorts::State;
use super::frame::Frame;
use crate::LaplaceFit;

const CURVE_STEPS: u8 = 100;

struct YearClass {
    spawned: i16,
    recruited: i16,
    ssb: f64,
    recruits: f64,
}

pub(super) fn show(page: &mut Page, frame: &Frame, state: &State<f64>, fit: &LaplaceFit) {
    let age = *frame.ages.start();
    let class = |(spawned, recruited)| YearClass {
        spawned,
        recruited,
        ssb: state.ssb[frame.column(spawned)],
        recruits: frame.at(&state.log_n, recruited, age).exp(),
    };
    let recruited = frame.years.clone().skip(age.into());
    let classes: Vec<_> = frame.years.clone().zip(recruited).map(class).collect();
    let expected = |ssb: f64| state.recruitment.curve(ssb).map(f64::exp);

    let se = |name: &str, year: i16| fit.estimate(&format!("{name}[{year}]")).map(|own| own.se);
    let rows = classes.iter().map(|&YearClass { spawned, recruited, ssb, recruits }| {
        let errors = cells![se("ssb", spawned), se("recruits", recruited)];
        [cells![spawned, recruited, ssb, recruits, expected(ssb)], errors].concat()
    });
    let columns = "year_class year ssb:1 recruits:1 expected_recruits:1 ssb_se:1 recruits_se:1";
    page.attach("stock-recruit", Sheet::of(columns).with_rows(rows));

    let largest = classes.iter().map(|own| own.ssb).fold(0.0, f64::max);
    let along = (0..=CURVE_STEPS).map(|step| largest * f64::from(step) / f64::from(CURVE_STEPS));
    let curve: Vec<_> = along.filter_map(|ssb| Some((ssb, expected(ssb)?))).collect();
    let caption = match curve.is_empty() {
        true => say!(year_classes_caption_no_curve),
        false => say!(year_classes_caption),
    };
    let point = |own: &YearClass| (own.ssb, own.recruits);
    let named = classes.iter().rev().map(|own| (point(own), Message::from(own.spawned)));
    let panel = Panel::new(say!(cohorts_ssb), say!(year_classes_recruits, age))
        // It draws nothing, and makes the axes start from zero.
        .line(Symbol::Line(PALE, 3), "", [(0.0, 0.0)])
        .line(Symbol::Line(PALE, 3), "", classes.iter().map(point))
        .line(Symbol::Line(BLUE, 6), say!(year_classes_expected), curve)
        .named_dots(Symbol::Dot(ORANGE), say!(year_class), named);
    page.heading(say!(year_classes));
    page.figure("stock-recruit", Figure::chart(caption, [panel]));
    let rows = classes.iter().rev().map(|own| {
        let expected = expected(own.ssb).map(significant).into();
        vec![own.spawned.into(), significant(own.ssb), significant(own.recruits), expected]
    });
    let headings = say_each![year_class, cohorts_ssb, cohorts_recruits, year_classes_expected];
    page.long_table(headings.into(), rows);
}
