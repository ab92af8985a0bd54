//! Time as whole UTC hours since 1970.

use jiff::Timestamp;

pub(super) fn hour_of(time: Timestamp) -> i32 {
    time.as_second().div_euclid(3600) as i32
}

pub(super) fn start_of(hour: i32) -> Timestamp {
    Timestamp::from_second(i64::from(hour) * 3600).unwrap_or_default()
}
