//! Reports in French.
//!
//! Everything is written once, in English, and translated as it is put on the page. That way the
//! libraries' notes are translated too. The files in `french/` pair each sentence with its French:
//! `{}` stands for a number, a name or another phrase, and `~` is a no-break space.

use std::sync::{LazyLock, OnceLock};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Language {
    #[default]
    En,
    Fr,
}

static CHOSEN: OnceLock<Language> = OnceLock::new();

impl Language {
    /// For the whole run.
    pub fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }
}

pub fn is_french() -> bool {
    CHOSEN.get() == Some(&Language::Fr)
}

const FRENCH: &[&str] = &[
    include_str!("french/common.txt"),
    include_str!("french/surveys.txt"),
    include_str!("french/uncertainty.txt"),
    include_str!("french/fits.txt"),
    include_str!("french/surplus.txt"),
    include_str!("french/ages.txt"),
    include_str!("french/stages.txt"),
    include_str!("french/cohorts.txt"),
    include_str!("french/files.txt"),
    include_str!("french/coast.txt"),
    include_str!("french/counts.txt"),
    include_str!("french/models.txt"),
];

/// Each sentence's fixed parts in both languages, those with the most fixed text first.
static PHRASES: LazyLock<Vec<[Vec<&str>; 2]>> = LazyLock::new(|| {
    let pairs =
        FRENCH.iter().flat_map(|file| file.lines()).filter_map(|line| line.split_once(" => "));
    let mut phrases: Vec<_> = pairs
        .map(|(english, french)| [english, french].map(|text| text.split("{}").collect::<Vec<_>>()))
        .collect();
    phrases.sort_by_key(|[english, _]| {
        std::cmp::Reverse(english.iter().map(|part| part.len()).sum::<usize>())
    });
    phrases
});

/// What stands between the fixed parts, if they are all in the text.
fn blanks<'a>(text: &'a str, parts: &[&str]) -> Option<Vec<&'a str>> {
    let (mut rest, mut blanks) = (text.strip_prefix(parts[0])?, Vec::new());
    let [_, middle @ .., last] = parts else { return rest.is_empty().then_some(blanks) };
    rest = rest.strip_suffix(last)?;
    for part in middle {
        let (blank, after) = rest.split_once(part)?;
        blanks.push(blank);
        rest = after;
    }
    blanks.push(rest);
    Some(blanks)
}

fn with_figures(text: &str) -> Option<String> {
    let item = |item: &str| {
        let (name, figure) = item.rsplit_once(" (").filter(|(name, _)| !name.contains(": "))?;
        let (number, unit) = figure.split_at(figure.find([' ', '%'])?);
        (number.parse::<f64>().is_ok() && ["%", " m", " km"].contains(&unit))
            .then(|| format!("{name} ({}\u{a0}{})", number.replace('.', ","), unit.trim()))
    };
    let items: Option<Vec<_>> = text.strip_suffix(')')?.split("), ").map(item).collect();
    Some(items?.join(", "))
}

fn translated(text: &str, depth: usize) -> Option<String> {
    if text.contains('.') && text.parse::<f64>().is_ok() {
        return Some(text.replace('.', ","));
    }
    if let Some(number) = text.strip_suffix('%').filter(|number| number.parse::<f64>().is_ok()) {
        return Some(number.replace('.', ",") + "\u{a0}%");
    }
    // A list of names, each with a figure: `North (54%), South (1.5 km)`.
    if depth > 0
        && let Some(list) = with_figures(text)
    {
        return Some(list);
    }
    PHRASES.iter().filter(|_| depth < 6 && text.contains(char::is_alphabetic)).find_map(
        |[english, french]| {
            let blanks = blanks(text, english)?;
            // A short pattern must not catch a name: it needs a number, or a phrase that is known.
            let inner: Vec<_> = blanks.iter().map(|blank| translated(blank, depth + 1)).collect();
            let is_telling = blanks.is_empty()
                || english.concat().len() > 12
                || inner.iter().any(Option::is_some)
                || blanks.iter().any(|blank| !blank.contains(char::is_alphabetic));
            let filled = inner
                .iter()
                .zip(&blanks)
                .map(|(inner, blank)| inner.as_deref().unwrap_or(blank))
                .chain([""]);
            is_telling.then(|| {
                french
                    .iter()
                    .zip(filled)
                    .flat_map(|(part, blank)| [*part, blank])
                    .collect::<String>()
                    .replace('~', "\u{a0}")
            })
        },
    )
}

/// The program's words in the chosen language. Anything that it does not know stays as it is.
pub fn say(text: &str) -> String {
    is_french().then(|| translated(text, 0)).flatten().unwrap_or_else(|| text.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_languages_have_the_same_blanks_and_nest() {
        assert!(PHRASES.iter().all(|[english, french]| english.len() == french.len()));
        let note =
            translated("survey 2019: c.csv: 3 rows above the header were skipped", 0).unwrap();
        assert_eq!(
            note.replace('\u{a0}', " "),
            "relevé 2019 : c.csv : 3 lignes au-dessus de l'en-tête ont été ignorées"
        );
        assert_eq!(translated("97.5%", 0).unwrap(), "97,5\u{a0}%");
        assert_eq!(
            translated("St. Paul (54%), B (1.5 km)", 1).unwrap(),
            "St. Paul (54\u{a0}%), B (1,5\u{a0}km)"
        );
        assert_eq!(translated("Rocks in Howe Sound", 0), None);
    }

    /// Any text in a report's source that starts as a sentence does, and has no French, fails this.
    #[test]
    fn every_sentence_of_a_report_has_its_french() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/report");
        let files = [folder.join("survey"), folder]
            .into_iter()
            .flat_map(|folder| std::fs::read_dir(folder).unwrap())
            .map(|entry| entry.unwrap().path());
        let mut missing = Vec::new();
        for path in files.filter(|path| {
            path.extension().is_some_and(|own| own == "rs")
                && !["language.rs", "map.rs", "svg.rs", "chart.rs"]
                    .iter()
                    .any(|name| path.ends_with(name))
        }) {
            let source = std::fs::read_to_string(path).unwrap();
            let code: Vec<_> = source
                .lines()
                .filter(|line| !line.trim().starts_with("//"))
                .map(str::trim)
                .collect();
            for literal in code
                .join("\n")
                .replace("\\\n", "")
                .split('"')
                .skip(1)
                .step_by(2)
                .filter(|literal| literal.starts_with(char::is_uppercase))
            {
                let parts: Vec<_> = literal.split(['{', '}']).step_by(2).collect();
                missing.extend(
                    PHRASES
                        .iter()
                        .all(|[english, _]| *english != parts)
                        .then(|| literal.to_owned()),
                );
            }
        }
        assert!(missing.is_empty(), "{missing:#?}");
    }
}
