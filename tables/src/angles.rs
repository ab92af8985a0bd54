//! Coordinates in degrees, minutes and seconds.

/// Signed degrees from a cell such as `49°12.5'N`, `W 123 30 15` or `48,5° O`. `letters` are those
/// of the positive hemisphere, and then of the negative one.
pub(crate) fn parse(cell: &str, [positive, negative]: [&str; 2]) -> Option<f64> {
    let upper = cell.to_uppercase().replace('−', "-");
    let letters: String = upper.chars().filter(char::is_ascii_alphabetic).collect();
    let text = upper.trim_matches(|c: char| c.is_ascii_alphabetic() || c.is_whitespace());
    let (minus, text) =
        text.strip_prefix('-').map_or((false, text.trim_start_matches('+')), |rest| (true, rest));
    let is_negative = match letters.len() {
        0 => minus,
        1 if negative.contains(&letters) => true,
        1 if positive.contains(&letters) && !minus => false,
        _ => return None,
    };
    let parts: Vec<_> = text
        .split(|c: char| c.is_whitespace() || "°º˚:'′’\"″”".contains(c))
        .filter(|part| !part.is_empty())
        .collect();
    let mut degrees = 0.0;
    for (index, part) in parts.iter().enumerate() {
        let value: f64 = part.replace(',', ".").parse().ok()?;
        let is_bare = part.starts_with(|c: char| c.is_ascii_digit());
        let early_fraction = index + 1 < parts.len() && value.fract() != 0.0;
        if !is_bare || early_fraction || index > 2 || (index > 0 && value >= 60.0) {
            return None;
        }
        degrees += value / 60f64.powi(index as i32);
    }
    let signed = if is_negative { -degrees } else { degrees };
    (!parts.is_empty() && degrees.is_finite()).then_some(signed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_agree_and_nonsense_is_refused() {
        for cell in
            ["123°30'W", "W 123 30 00", "-123° 30,0′", "123.5 o", "123:30:00W", "−123°30'0.0\""]
        {
            assert_eq!(parse(cell, ["E", "WO"]), Some(-123.5), "{cell}");
        }
        for cell in ["123 75 W", "123.5 30 W", "49°N", "-123 E", "W", "1 2 3 4", "12 W 30"] {
            assert_eq!(parse(cell, ["E", "WO"]), None, "{cell}");
        }
    }
}
