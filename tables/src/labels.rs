//! What the words in a cell say of its row: that it holds units, a total or a footnote.

use littoral_messages::unaccented;

const UNITS: &str = "% m km cm ft feet metres kg t kt s h deg degrees degres ° °n °s °e °w °o °c \
    n number nombre animals animaux year years annee yyyy aaaa yyyy-mm-dd aaaa-mm-jj";
const MULTIPLIERS: [&str; 8] =
    ["hundreds", "thousands", "million", "millions", "centaines", "milliers", "000", "000s"];
const LENGTHS: [&[&str]; 3] = [
    &["m", "metres", "meters"],
    &["km", "kilometres", "kilometers"],
    &["cm", "ft", "feet", "pieds", "mi", "miles", "milles", "nm", "nmi"],
];
/// The words that make a total of any label that they start or end.
const TOTAL_WORDS: [&str; 7] =
    ["grand total", "sous total", "sub total", "subtotal", "totals", "totaux", "total"];
const TOTALS: [&str; 10] = [
    "total general",
    "overall",
    "all regions",
    "all subregions",
    "all areas",
    "all sites",
    "toutes les regions",
    "toutes regions",
    "tous les sites",
    "whole stock",
];
/// These may also be names: seals haul out at the Somme.
const DOUBTFUL_TOTALS: [&str; 6] = ["sum", "somme", "all", "tous", "toutes", "ensemble"];
const FOOTNOTES: [&str; 4] = ["source", "note", "#", "*"];

/// In lower case, without accents or hyphens.
pub(crate) fn plain(cell: &str) -> String {
    let spaced = |c| if c == '-' { ' ' } else { c };
    unaccented(cell.trim_end_matches([':', ' '])).map(spaced).collect()
}

/// A unit without its brackets, and whether it had any.
fn unbracketed(cell: &str) -> (&str, bool) {
    let inner = cell.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    (inner.unwrap_or(cell), inner.is_some())
}

pub(crate) fn is_unit(cell: &str) -> bool {
    match unbracketed(cell) {
        (inner, true) => !inner.starts_with(|c: char| c.is_ascii_digit()),
        (bare, false) => UNITS.split(' ').any(|unit| unaccented(bare).eq(unit.chars())),
    }
}

/// Whether a unit or a title says that numbers are in thousands, or the like.
pub(crate) fn names_multiplier(cell: &str) -> bool {
    let text = plain(cell).replace('×', "x");
    let squeezed = text.replace([' ', ','], "");
    // The zeros of 12,000 in a title are no multiplier.
    let numbered =
        text.split_whitespace().any(|word| word.starts_with(|c| ('1'..='9').contains(&c)))
            && text.contains("000");
    let is_multiplier = |word| MULTIPLIERS.contains(&word) && !(numbered && word == "000");
    text.split(|c: char| !c.is_alphanumeric()).any(is_multiplier)
        || ["x100", "10^", "10³", "10⁶"].iter().any(|mark| squeezed.contains(mark))
}

/// Whether a unit is another length than the one that ends a heading such as `covered_km`.
pub(crate) fn contradicts(unit: &str, heading: &str) -> bool {
    let length = |word: &str| {
        let (bare, _) = unbracketed(word);
        LENGTHS.iter().position(|names| names.contains(&&*plain(bare)))
    };
    let named = heading.rsplit_once(['_', ' ']).and_then(|(_, last)| length(last));
    named.zip(length(unit)).is_some_and(|(named, given)| named != given)
}

pub(crate) fn is_footnote(cell: &str) -> bool {
    FOOTNOTES.iter().any(|start| plain(cell).starts_with(start))
}

/// How a label speaks of a total.
#[derive(Debug, PartialEq)]
pub(crate) enum Total {
    Plainly,
    /// `North Total` or `Total Nord`, as spreadsheets label subtotals, with the name that it holds.
    Of(String),
    Perhaps,
}

impl Total {
    pub fn of(cell: &str) -> Option<Self> {
        // Most cells must be turned away without being copied.
        let first = cell.as_bytes().first_chunk::<3>()?;
        let last = cell.as_bytes().last_chunk::<3>()?;
        let starts = [
            b"tot", b"gra", b"sou", b"sub", b"ove", b"all", b"tou", b"who", b"sum", b"som", b"ens",
        ];
        if !(starts.iter().any(|start| first.eq_ignore_ascii_case(*start))
            || [b"tal", b"als", b"al:"].iter().any(|end| last.eq_ignore_ascii_case(*end)))
        {
            return None;
        }
        let label = plain(cell);
        if TOTAL_WORDS.iter().chain(&TOTALS).any(|total| *total == label) {
            return Some(Self::Plainly);
        }
        let name = TOTAL_WORDS.iter().find_map(|word| {
            let after = label.strip_prefix(word).filter(|rest| rest.starts_with([' ', ':']));
            after.or_else(|| label.strip_suffix(word).filter(|rest| rest.ends_with(' ')))
        });
        name.map(|name| Self::Of(name.trim_matches([' ', ':']).to_owned()))
            .or_else(|| DOUBTFUL_TOTALS.contains(&label.as_str()).then_some(Self::Perhaps))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_total_is_known() {
        for label in TOTAL_WORDS.iter().chain(&TOTALS).chain(&["TOTAL GÉNÉRAL :", "Sous-total"]) {
            assert_eq!(Total::of(label), Some(Total::Plainly), "{label}");
        }
        for label in DOUBTFUL_TOTALS {
            assert_eq!(Total::of(label), Some(Total::Perhaps), "{label}");
        }
        for label in ["Total Île Ronde", "Île Ronde Total", "Sous-total : Île-Ronde"] {
            assert_eq!(Total::of(label), Some(Total::Of("ile ronde".into())), "{label}");
        }
        for name in ["Baie de Somme", "Totality Bay", "Grand Manan", "Coastal", "All Saints"] {
            assert_eq!(Total::of(name), None, "{name}");
        }
    }

    #[test]
    fn multipliers_are_told_from_other_numbers() {
        for text in ["('000)", "(en milliers)", "(× 1 000)", "Catch, 1952-2019 (000s)", "[10^3 t]"]
        {
            assert!(names_multiplier(text), "{text}");
        }
        for text in ["Surveys of 2000", "Flown at 1,000 ft", "Sites with 12 000 seals", "(seals)"] {
            assert!(!names_multiplier(text), "{text}");
        }
    }
}
