//! Headings as people write them, in English or French.

use littoral_messages::unaccented;

/// Each column that a reader asks for, and what it may be called in French.
const FRENCH: [(&str, &[&str]); 42] = [
    ("year", &["année", "an"]),
    ("first_year", &["première année"]),
    ("last_year", &["dernière année"]),
    ("time", &["heure", "temps", "date et heure"]),
    ("site", &["échouerie"]),
    ("subregion", &["sous-région"]),
    ("count", &["dénombrement", "décompte", "compte", "nombre", "effectif"]),
    ("abundance", &["abondance"]),
    ("estimate", &["estimation"]),
    ("se", &["erreur type"]),
    ("low", &["limite inférieure"]),
    ("high", &["limite supérieure"]),
    ("lower", &["limite inférieure"]),
    ("upper", &["limite supérieure"]),
    ("weight", &["poids"]),
    ("catch", &["prise", "prises", "capture", "captures", "récolte"]),
    ("landings", &["débarquements"]),
    ("shoreline_km", &["littoral_km", "rivage_km"]),
    ("excluded_km", &["exclu_km"]),
    ("covered_km", &["couvert_km"]),
    ("order", &["ordre"]),
    ("anchor", &["ancrage"]),
    ("percent_dry", &["pourcentage sec"]),
    ("tag", &["balise"]),
    ("level_m", &["niveau_m"]),
    ("reader_1", &["lecteur_1"]),
    ("reader_2", &["lecteur_2"]),
    ("sex", &["sexe"]),
    ("share", &["proportion"]),
    ("examined", &["examinées"]),
    ("pregnant", &["gestantes"]),
    ("deaths", &["décès"]),
    ("young", &["jeunes"]),
    ("grey", &["gris"]),
    ("index", &["indice"]),
    ("anomaly", &["anomalie"]),
    ("value", &["valeur"]),
    ("maturity", &["maturité"]),
    ("biomass", &["biomasse"]),
    ("consumption", &["consommation"]),
    ("released", &["relâchés"]),
    ("returns", &["retours"]),
];

fn letters(text: &str) -> impl Iterator<Item = char> {
    unaccented(text).filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-'))
}

/// Whether two headings are the same but for case, accents, spaces, hyphens and underscores.
pub fn same_heading(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        return same_ascii(a.as_bytes(), b.as_bytes());
    }
    letters(a).eq(letters(b))
}

/// Finding a header compares thousands of cells, nearly all of them plain.
fn same_ascii(mut a: &[u8], mut b: &[u8]) -> bool {
    loop {
        match (a, b) {
            ([b'\t'..=b'\r' | b' ' | b'_' | b'-', rest @ ..], _) => a = rest,
            (_, [b'\t'..=b'\r' | b' ' | b'_' | b'-', rest @ ..]) => b = rest,
            ([x, of_a @ ..], [y, of_b @ ..]) if x.eq_ignore_ascii_case(y) => (a, b) = (of_a, of_b),
            _ => return a.is_empty() && b.is_empty(),
        }
    }
}

/// A test for the French headings of a column, which is looked up once for all of them.
pub(crate) fn french_for(name: &str) -> impl Fn(&str) -> bool + use<> {
    let entry = FRENCH.iter().find(|(english, _)| same_heading(english, name));
    let translations = entry.map_or(&[][..], |(_, french)| french);
    move |heading| translations.iter().any(|french| same_heading(heading, french))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_headings_compare_as_any_others_do() {
        let texts = (0..128u8).map(char::from).flat_map(|c| [format!("a{c}"), format!("{c}A_")]);
        let texts: Vec<_> = texts.collect();
        for (a, b) in texts.iter().flat_map(|a| texts.iter().map(move |b| (a, b))) {
            assert_eq!(same_heading(a, b), letters(a).eq(letters(b)), "{a:?} and {b:?}");
        }
    }
}
