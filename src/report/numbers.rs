//! Numbers for reading.

use super::language::is_french;

/// With thousands grouped: `12,345.6`.
pub fn decimal(value: f64, decimals: usize) -> String {
    let (thousands, point) = if is_french() { ('\u{202f}', ",") } else { (',', ".") };
    let plain = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    let mut text = String::from(if value < 0.0 && plain.contains(|c| ('1'..='9').contains(&c)) {
        "−"
    } else {
        ""
    });
    for (index, digit) in whole.chars().enumerate() {
        text.extend((index > 0 && (whole.len() - index) % 3 == 0).then_some(thousands));
        text.push(digit);
    }
    text + &fraction.replace('.', point)
}

pub fn whole(value: f64) -> String {
    decimal(value, 0)
}

/// Whole animals, but with a decimal where rounding would change the number by much.
pub fn animals(value: f64) -> String {
    decimal(value, usize::from(value.abs() < 100.0))
}

pub fn percent(share: f64) -> String {
    format!(
        "{}{}%",
        decimal(100.0 * share, usize::from(share.abs() < 0.1 || (0.99..1.0).contains(&share))),
        if is_french() { "\u{a0}" } else { "" }
    )
}

pub fn range((low, high): (f64, f64)) -> String {
    format!("{}–{}", whole(low), whole(high))
}

/// With as many decimals as it needs, up to six: for scales and settings.
pub fn short(value: f64) -> String {
    decimal(value, 6).trim_end_matches('0').trim_end_matches(['.', ',']).to_owned()
}

/// To three significant digits, or whole if it is larger.
pub fn significant(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size if size.is_finite() => {
            decimal(value, (2.0 - size.log10().floor()).clamp(0.0, 12.0) as usize)
        }
        _ => String::new(),
    }
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than `value`.
pub fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [5.0, 2.0].into_iter().map(|step| step * power).find(|round| *round <= value).unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_and_rounds() {
        assert_eq!(decimal(-1_234_567.891, 1), "−1,234,567.9");
        assert_eq!(decimal(-0.01, 1), "0.0");
        assert_eq!([short(2500.0), short(0.25), percent(0.996)], ["2,500", "0.25", "99.6%"]);
        assert_eq!(round_down(4300.0), 2000.0);
    }
}
