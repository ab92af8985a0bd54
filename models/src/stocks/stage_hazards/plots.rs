//! The report's sections on each year's rates and deaths, and on what the rates answer to.

use littoral_messages::numbers::whole;
use littoral_messages::{Message, say, say_each};
use littoral_page::symbols::{BLUE, Colour, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};

use super::model::VITAL_RATES;
use super::responses::Responses;
use super::series::{Past, Period};
use super::stages::Biology;
use crate::stocks::curves::{Curves, Style};

pub fn rate_titles() -> [Message; 4] {
    say_each![stages_growth_rate, stages_calf_survival, stages_adult_survival, stages_conception]
}

pub fn years(page: &mut Page, biology: &Biology, Past { series, carcasses }: &Past) {
    page.heading(say!(year_by_year));
    let mut show = |name, caption, panels: Vec<Panel>| {
        if !panels.is_empty() {
            page.figure(name, Figure::chart(caption, panels));
        }
    };
    let survival = series.yearly_panels([
        ("newborn_survival", say!(stages_newborns)),
        ("yearling_survival", say!(stages_yearlings)),
        ("juvenile_survival", say!(stages_older_juveniles)),
        ("female_survival", say!(stages_other_females)),
        ("pregnant_survival", say!(stages_pregnant_females)),
        ("male_survival", say!(stages_adult_males)),
    ]);
    show("survival", say!(stages_survival_caption), survival);
    let effects = series.yearly_panels([
        ("eps_d", say!(stages_effect_on_young)),
        ("eps_a", say!(stages_effect_on_all)),
        ("eps_z", say!(stages_effect_on_dystocia)),
    ]);
    show("year-effects", say!(stages_effects_caption), effects);
    let shares = series.yearly_panels([
        ("pregnant_share", say!(stages_pregnant_share)),
        ("with_calf_share", say!(stages_with_calf_share)),
        ("dystocia_share", say!(stages_dystocia_share)),
        ("young_share", say!(stages_young_share)),
        ("grey_share", say!(stages_grey_share)),
        ("grey_catch_share", say!(stages_grey_catch_share)),
    ]);
    show("shares", say!(stages_shares_caption), shares);
    let mut history = series.yearly_panels([("catch", say!(stages_killed))]);
    let rise = series.medians("chi", "");
    if rise.iter().any(|(_, chi)| *chi < 1.0) {
        history.push(Panel::yearly("").titled(say!(stages_rise)).line(
            Symbol::Line(BLUE, 6),
            "",
            rise,
        ));
    }
    show("history", say!(stages_history_caption), history);
    let panels = carcasses.iter().flat_map(|period| by_sex(biology, period));
    show("carcass-ages", say!(stages_carcasses_caption), panels.collect());
}

fn by_sex(biology: &Biology, period: &Period) -> [Panel; 2] {
    let first = *period.years.start();
    let last = *period.years.end();
    let panel = |sex: usize, title| {
        let cells = biology.classes.iter().map(|class| class.middle);
        let cells = cells.zip(sex * biology.classes.len()..);
        let ends = cells
            .clone()
            .map(|(age, cell)| (age, period.expected[cell].low, period.expected[cell].high));
        let medians = cells.clone().map(|(age, cell)| (age, period.expected[cell].median));
        let found = cells.map(|(age, cell)| (age, period.found[cell] / period.total()));
        Panel::new(say!(curve_age), say!(stages_share_of_carcasses))
            .titled(title)
            .band(Symbol::Fill(SKY, 0.4), say!(interval), ends)
            .line(Symbol::Line(BLUE, 6), say!(median), medians)
            .dots(Symbol::Dot(ORANGE), say!(observed), found)
    };
    [panel(0, say!(stages_females_in, first, last)), panel(1, say!(stages_males_in, first, last))]
}

fn style(colour: Colour, label: Message) -> Style {
    Style { colour, is_dashed: colour == VERMILION, label }
}

pub fn responses(page: &mut Page, responses: &Responses) {
    page.heading(say!(stages_against_density));
    let before = style(BLUE, say!(stages_before_rise));
    let now = style(VERMILION, say!(stages_now));
    let names = ["growth_rate"].into_iter().chain(VITAL_RATES);
    let panels = names.zip(rate_titles()).map(|(quantity, title)| {
        let panel = Panel::new(say!(animals), "").titled(title).close_up();
        let panel = responses.density.overlay(panel, quantity, "before", &before);
        responses.density.overlay(panel, quantity, "now", &now)
    });
    page.figure("density", Figure::chart(say!(stages_density_caption), panels));

    page.heading(say!(stages_against_age));
    page.figure("rates-by-age", by_age(&responses.ages));
    let titles =
        [("early_weight", say!(stages_early_weight)), ("late_weight", say!(stages_late_weight))];
    let panel = |(name, title)| {
        responses.weights.draw(Panel::new(say!(curve_age), "").titled(title), name, "")
    };
    page.figure("age-weights", Figure::chart(say!(stages_weights_caption), titles.map(panel)));
    if !responses.covariates.is_empty() {
        let panels = responses.covariates.iter().flat_map(|(name, curves)| {
            let titles = [
                ("calf_survival", say!(stages_calf_survival)),
                ("adult_survival", say!(stages_adult_survival)),
            ];
            titles.map(|(quantity, title)| {
                curves.draw(Panel::new(name, "").titled(title).close_up(), quantity, "")
            })
        });
        let caption = say!(stages_covariates_caption, animals = whole(responses.now));
        page.figure("rates-by-covariate", Figure::chart(caption, panels));
    }
}

fn by_age(ages: &[(f64, Curves); 2]) -> Figure {
    let [(_, sparse), (animals, crowded)] = ages;
    let few = style(BLUE, say!(stages_small_stock));
    let many = style(VERMILION, say!(at_abundance, animals = whole(*animals)));
    let panel = |(quantity, title)| {
        let panel = Panel::new(say!(curve_age), say!(yearly_survival)).titled(title).close_up();
        crowded.overlay(sparse.overlay(panel, quantity, "", &few), quantity, "", &many)
    };
    let titles = [("female_survival", say!(stages_females)), ("male_survival", say!(stages_males))];
    Figure::chart(say!(stages_by_age_caption), titles.map(panel))
}
