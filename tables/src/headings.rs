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
    letters(a).eq(letters(b))
}

/// A test for the French headings of a column, which is looked up once for all of them.
pub(crate) fn french_for(name: &str) -> impl Fn(&str) -> bool + use<> {
    let entry = FRENCH.iter().find(|(english, _)| same_heading(english, name));
    let translations = entry.map_or(&[][..], |(_, french)| french);
    move |heading| translations.iter().any(|french| same_heading(heading, french))
}
