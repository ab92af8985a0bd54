//! Numbers for reading, each in its language's way.

use crate::message::{Message, Part};
use crate::say;

/// With this many decimals, and no grouping: `12345.6`.
pub fn fixed(value: f64, decimals: usize) -> Message {
    Message(Part::Number(format!("{value:.decimals$}")))
}

/// With this many decimals before an exponent: `1.2e-5`.
pub fn scientific(value: f64, decimals: usize) -> Message {
    Message(Part::Number(format!("{value:.decimals$e}")))
}

fn grouped(value: f64, decimals: usize) -> String {
    let plain = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    let is_negative = value < 0.0 && plain.contains(|c| ('1'..='9').contains(&c));
    let mut text = String::from(if is_negative { "−" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        text.extend((index > 0 && (whole.len() - index) % 3 == 0).then_some(','));
        text.push(digit);
    }
    text + fraction
}

/// With thousands grouped: `12,345.6`.
pub fn decimal(value: f64, decimals: usize) -> Message {
    Message(Part::Number(grouped(value, decimals)))
}

/// Rounded, with thousands grouped.
pub fn whole(value: f64) -> Message {
    decimal(value, 0)
}

/// Whole animals, but with a decimal where rounding would change the number by much.
pub fn animals(value: f64) -> Message {
    decimal(value, usize::from(value.abs() < 100.0))
}

/// A share as a percentage, with a decimal near 0 and near 100.
pub fn percent(share: f64) -> Message {
    let decimals = usize::from(share.abs() < 0.1 || (0.99..1.0).contains(&share));
    say!(percent, number = decimal(100.0 * share, decimals))
}

/// Two whole numbers and a dash.
pub fn range((low, high): (f64, f64)) -> Message {
    Message::joined([whole(low), whole(high)], "–")
}

/// With as many decimals as it needs, up to six: for scales and settings.
pub fn short(value: f64) -> Message {
    Message(Part::Number(grouped(value, 6).trim_end_matches('0').trim_end_matches('.').to_owned()))
}

/// To three significant digits, or whole if it is larger.
pub fn significant(value: f64) -> Message {
    match value.abs() {
        0.0 => whole(0.0),
        size if size.is_finite() => {
            decimal(value, (2.0 - size.log10().floor()).clamp(0.0, 12.0) as usize)
        }
        _ => Message::NONE,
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
    use crate::Language;

    #[test]
    fn groups_and_rounds() {
        assert_eq!(decimal(-1_234_567.891, 1).to_string(), "−1,234,567.9");
        assert_eq!(decimal(-0.01, 1).to_string(), "0.0");
        assert_eq!(short(2500.0).to_string(), "2,500");
        assert_eq!(short(1234.25).in_language(Language::Fr), "1\u{202f}234,25");
        assert_eq!(percent(0.996).in_language(Language::Fr), "99,6\u{a0}%");
        assert_eq!(round_down(4300.0), 2000.0);
    }
}
