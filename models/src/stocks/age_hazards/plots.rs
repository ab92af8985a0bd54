//! The report's sections on each year's rates and deaths, and on what the rates answer to.

use littoral_messages::numbers::whole;
use littoral_messages::{Message, say};
use littoral_page::symbols::{BLUE, INK, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};

use super::Inputs;
use super::responses::Responses;
use super::series::AgeSplit;
use crate::stocks::curves::{Curves, Style};

pub fn years(page: &mut Page, inputs: &Inputs, series: &Curves) {
    page.heading(say!(year_by_year));
    let rates = series.yearly_panels([
        ("fecundity_deviation", say!(ages_fecundity_deviation)),
        ("young_hazard_deviation", say!(ages_hazard_deviation)),
        ("young_survival", say!(ages_young_survival)),
        ("young_survival_unhunted", say!(ages_young_survival_unhunted)),
        ("older_survival", say!(ages_older_survival)),
        ("fecundity", say!(ages_fecundity_from, age = inputs.biology.full_breeding_age)),
    ]);
    page.figure("yearly-rates", Figure::chart(say!(ages_yearly_rates_caption), rates));
    causes(page, series);
    let removals = series.yearly_panels([
        ("young_reported", say!(ages_young_reported)),
        ("older_reported", say!(ages_older_reported)),
        ("young_killed", say!(ages_young_killed)),
        ("older_killed", say!(ages_older_killed)),
    ]);
    if !removals.is_empty() {
        page.figure("removals", Figure::chart(say!(ages_removals_caption), removals));
    }
    let AgeSplit { youngest, mature } = inputs.age_split();
    let panel = series.draw(Panel::yearly(say!(ages_younger_share)), "younger_share", "");
    let caption = say!(ages_structure_caption, youngest, mature);
    page.figure("age-structure", Figure::chart(caption, [panel]));
    conditions(page, inputs, series);
}

fn causes(page: &mut Page, series: &Curves) {
    let natural = Panel::yearly("").titled(say!(ages_natural_causes));
    let natural = series.draw(natural, "young_deaths_natural", "").line(
        Symbol::Dashes(INK, 4),
        say!(ages_expected_deaths),
        series.medians("young_deaths_expected", ""),
    );
    let others = series.yearly_panels([
        ("young_deaths_climate", say!(ages_climate_deaths)),
        ("young_deaths_ice", say!(ages_poor_ice)),
        ("young_deaths_hunted", say!(ages_hunting)),
    ]);
    let panels = [natural].into_iter().chain(others);
    page.figure("deaths-by-cause", Figure::chart(say!(ages_causes_caption), panels));
}

fn conditions(page: &mut Page, inputs: &Inputs, series: &Curves) {
    let panel = |title: Message, quantity, group: &str| {
        let points = series.observed(quantity, group);
        Panel::yearly("").titled(title).line(Symbol::Line(BLUE, 6), "", points)
    };
    let climate =
        inputs.climate.iter().map(|_| panel(say!(ages_climate_index), "climate", "fecundity"));
    let ice = inputs
        .herds
        .iter()
        .map(|herd| panel(say!(ages_ice_of, herd = &herd.name), "ice_anomaly", &herd.name));
    let panels: Vec<_> = climate.chain(ice).collect();
    if !panels.is_empty() {
        page.figure("conditions", Figure::chart(say!(ages_conditions_caption), panels));
    }
}

pub fn responses(page: &mut Page, inputs: &Inputs, responses: &Responses) {
    page.heading(say!(ages_responses));
    page.text(say!(ages_responses_explained));
    let age = inputs.biology.full_breeding_age;
    let titles = [
        ("fecundity", say!(ages_fecundity_from, age)),
        ("young_survival", say!(ages_young_survival)),
        ("adult_survival", say!(ages_survival_at, age)),
    ];
    let panels = |curves: &Curves, axis: Message, count: usize| -> Vec<Panel> {
        let panel = |(quantity, title): &(&str, Message)| {
            curves.draw(Panel::new(&axis, "").titled(title).close_up(), quantity, "")
        };
        titles.iter().take(count).map(panel).collect()
    };
    let density = panels(&responses.density, say!(ages_older_animals), 3);
    page.figure("density", Figure::chart(say!(ages_density_caption), density));
    page.figure("rates-by-age", by_age(responses));
    if inputs.climate.is_some() {
        // The climate does not act on the survival of adults.
        let climate = panels(&responses.climate, say!(ages_climate_index), 2);
        let caption = say!(ages_climate_caption, animals = whole(responses.now));
        page.figure("rates-by-climate", Figure::chart(caption, climate));
    }
    if !inputs.herds.is_empty() {
        let panels = inputs.herds.iter().map(|herd| by_ice(&responses.ice, &herd.name));
        page.figure("rates-by-ice", Figure::chart(say!(ages_ice_caption), panels));
    }
}

fn by_age(responses: &Responses) -> Figure {
    let panel = |(quantity, title)| {
        let mut panel = Panel::new(say!(curve_age), "").counting().titled(title);
        for ((animals, curves), colour) in responses.ages.iter().zip([BLUE, VERMILION]) {
            let label = say!(at_abundance, animals = whole(*animals));
            let style = Style { colour, is_dashed: colour == VERMILION, label };
            panel = curves.overlay(panel, quantity, "", &style);
        }
        panel
    };
    let titles = [("survival", say!(yearly_survival)), ("fecundity", say!(ages_share_pregnant))];
    Figure::chart(say!(ages_by_age_caption), titles.map(panel))
}

fn by_ice(curves: &Curves, herd: &str) -> Panel {
    let prior = curves.bands("ice_survival_prior", herd);
    let lows = prior.iter().map(|(anomaly, band)| (*anomaly, band.low));
    let highs = prior.iter().map(|(anomaly, band)| (*anomaly, band.high));
    let panel = Panel::new(say!(ages_ice_anomaly), say!(ages_share_of_pups)).titled(herd);
    curves
        .draw(panel, "ice_survival", herd)
        .line(Symbol::Dashes(INK, 3), say!(ages_prior_interval), lows)
        .line(Symbol::Dashes(INK, 3), "", highs)
}
