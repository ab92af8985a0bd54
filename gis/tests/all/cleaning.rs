//! Tracks that have misled other tools.

use crate::common::{Scratch, assert_near};
use littoral_gis::{legs_in_years, years_flown};

/// Segments of latitudes along 124°W, each fix with its seconds after 10:00.
fn gpx(segments: &[&[(f64, u32)]]) -> String {
    let point = |&(lat, s): &(f64, u32)| {
        let time = format!("2019-08-15T{}:{:02}:{:02}Z", 10 + s / 3600, s / 60 % 60, s % 60);
        format!(r#"<trkpt lat="{lat}" lon="-124"><time>{time}</time></trkpt>"#)
    };
    let segment =
        |fixes: &&[_]| format!("<trkseg>{}</trkseg>", fixes.iter().map(point).collect::<String>());
    format!("<gpx><trk>{}</trk></gpx>", segments.iter().map(segment).collect::<String>())
}

#[test]
fn breaks_and_pauses_are_never_joined() {
    let broken = gpx(&[&[(49.0, 0), (49.01, 30)], &[(49.10, 90), (49.11, 120)]]);
    let paused = gpx(&[&[(49.0, 0), (49.01, 30), (49.10, 10_830), (49.11, 10_860)]]);
    for text in [broken, paused] {
        // The expected length is given to ten metres.
        assert_near(Scratch::new().track("a.gpx", text).unwrap().length_km(), 2.22, 0.005);
    }
}

#[test]
fn empty_fixes_and_those_at_the_origin_are_dropped_and_reported() {
    let text = gpx(&[&[(49.0, 0), (1.0, 5), (2.0, 10), (49.01, 15)]]);
    let text = text
        .replace(r#""1" lon="-124""#, r#""0" lon="0""#)
        .replace(r#""2" lon="-124""#, r#""" lon="""#);
    let mut scratch = Scratch::new();
    // The expected length is given to ten metres.
    assert_near(scratch.track("a.gpx", text).unwrap().length_km(), 1.11, 0.005);
    assert!(scratch.notes.mention("dropped 2 fixes (1 empty, 1 at 0,0"));
}

#[test]
fn a_spike_is_dropped_wherever_it_falls() {
    for spike in 0..6 {
        let fixes: Vec<_> = (0..6)
            .map(|i| (if i == spike { 50.0 } else { 49.0 + 0.001 * f64::from(i) }, 3 * i))
            .collect();
        let track = Scratch::new().track("a.gpx", gpx(&[&fixes])).unwrap();
        assert_eq!(track.fixes, 5, "{spike}");
        assert_eq!(track.dropped.too_fast, 1, "{spike}");
        assert_eq!(track.legs.len(), 1, "{spike}");
        // The five good fixes span at most 556 m.
        assert!(track.length_km() < 0.6);
    }
}

#[test]
fn offsets_are_applied() {
    let text = gpx(&[&[(49.0, 0), (49.003, 25_210)]]).replace("10:00:00Z", "10:00:00-07:00");
    let track = Scratch::new().track("a.gpx", text).unwrap();
    let (first, last) = track.times.unwrap();
    assert_eq!(last.as_second() - first.as_second(), 10);
    assert_eq!(track.legs.len(), 1);
}

#[test]
fn a_week_rollover_is_pointed_out() {
    let mut scratch = Scratch::new();
    let tracks = [scratch
        .track("a.gpx", gpx(&[&[(49.0, 0), (49.01, 30)]]).replace("2019-08-15", "1999-12-30"))
        .unwrap()];
    assert!(legs_in_years(&tracks, 2019..=2019, &mut scratch.notes).unwrap().is_empty());
    assert!(scratch.notes.mention("rollover for 2019-08-15"));
    let notes = &mut Default::default();
    assert!(years_flown(&tracks, None, notes).unwrap().contains(&1999));
    assert!(notes.mention("2019-08-15"));
}

#[test]
fn a_track_with_no_times_needs_a_year() {
    let text = r#"<gpx><trk><trkseg><trkpt lat="49" lon="-124"/><trkpt lat="49.1" lon="-124"/></trkseg></trk></gpx>"#;
    let mut scratch = Scratch::new();
    let tracks = [scratch.track("a.gpx", text).unwrap()];
    assert!(
        years_flown(&tracks, None, &mut scratch.notes).unwrap_err().to_string().contains("--year")
    );
}

#[test]
fn every_way_of_writing_gpx_gives_the_same_fixes() {
    let plain = gpx(&[&[(49.0, 0), (49.001, 3), (49.002, 6), (49.003, 9)]]);
    let utf16 = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = [b"<gpx><name>Rung\xe9</name>", &plain.as_bytes()[5..]].concat();
    let commented = plain.replace(
        "</trkseg>",
        r#"<!-- <trkpt lat="9" lon="9"><time>2019-08-15T10:00:10Z</time></trkpt> --></trkseg>"#,
    );
    let expected = Scratch::new().track("a.gpx", plain.replace('"', "'")).unwrap();
    for bytes in [
        plain.replace("><", ">\r\n  <").into_bytes(),
        commented.into_bytes(),
        utf16,
        latin1,
        plain.into_bytes(),
    ] {
        let track = Scratch::new().track("a.gpx", bytes).unwrap();
        assert_eq!(&track.legs[0].points, &expected.legs[0].points);
        assert_eq!(track.times, expected.times);
        assert_eq!(track.dropped, expected.dropped);
    }
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    let text = gpx(&[&[(49.0, 0), (49.001, 3), (49.002, 6)]]);
    let mut scratch = Scratch::new();
    for length in 0..text.len() {
        assert!(
            scratch.track("a.gpx", &text[..length]).unwrap_err().to_string().contains("truncated"),
            "{length}"
        );
    }
}
