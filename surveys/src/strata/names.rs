//! The order of names as people read them.

use std::cmp::Ordering;

/// Numbers go by their value, so that line 9 comes before line 10.
pub(crate) fn natural(a: &str, b: &str) -> Ordering {
    let number = |name: &str| name.parse::<f64>().ok().filter(|own| own.is_finite());
    let order = match (number(a), number(b)) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
        (None, None) => runs(a).cmp(runs(b)),
    };
    order.then_with(|| a.cmp(b))
}

/// Each run of digits with its length first, and each other run in lower case.
fn runs(name: &str) -> impl Iterator<Item = (bool, usize, Vec<u8>)> {
    name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
        if run[0].is_ascii_digit() {
            let digits = &run[run.iter().take_while(|digit| **digit == b'0').count()..];
            (false, digits.len(), digits.to_vec())
        } else {
            (true, 0, run.to_ascii_lowercase())
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value_wherever_they_stand() {
        let sorted = ["-1", "1.25", "1.5", "9", "10", "10a", "a9", "A10", "b"];
        let mut names = sorted;
        names.reverse();
        names.sort_by(|a, b| natural(a, b));
        assert_eq!(names, sorted);
    }
}
