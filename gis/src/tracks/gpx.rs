//! GPX track points. Routes and waypoints are plans, not fixes, and are passed over.

use std::path::Path;

use jiff::Timestamp;
use littoral_messages::{Error, Result, say};
use quick_xml::events::BytesStart;

use super::TrackOptions;
use super::gpx_plain::PlainPoints;
use super::recording::{Flaw, Recording};
use crate::Coord;
use crate::earth::longitude_near;
use crate::files::broken_record;
use crate::xml::{self, Visitor, attribute};

pub(super) fn read(path: &Path, options: &TrackOptions) -> Result<Recording> {
    Ok(xml::visit(path, || Gpx::new(options))?.recording)
}

/// Named lines as a GPX document, with one untimed track for each.
pub fn lines_to_gpx<'a>(lines: impl IntoIterator<Item = (String, &'a [Coord])>) -> String {
    let mut out = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"littoral\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n",
    );
    for (name, line) in lines {
        let name = quick_xml::escape::escape(name.replace(char::is_control, " "));
        out += &format!("<trk><name>{name}</name><trkseg>\n");
        out.extend(line.iter().map(|p| {
            format!("<trkpt lat=\"{:.7}\" lon=\"{:.7}\"/>\n", p.y, longitude_near(p.x, 0.0))
        }));
        out += "</trkseg></trk>\n";
    }
    out + "</gpx>\n"
}

struct Gpx<'a> {
    options: &'a TrackOptions,
    recording: Recording,
    /// The `trkpt` that is open.
    point: Option<(Option<Coord>, Option<Timestamp>)>,
    points_seen: usize,
    within: Within,
    plain: PlainPoints,
}

/// Whose time a `time` outside a track point is.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Head,
    Waypoint,
    Other,
}

impl<'a> Gpx<'a> {
    fn new(options: &'a TrackOptions) -> Self {
        Self {
            options,
            recording: Recording::default(),
            point: None,
            points_seen: 0,
            within: Within::Head,
            plain: PlainPoints::default(),
        }
    }

    fn locate(&self, error: Error) -> Error {
        error.within(say!(track_point, number = self.points_seen))
    }
}

impl Visitor for Gpx<'_> {
    fn open(&mut self, name: &str, tag: &BytesStart) -> Result<()> {
        match name {
            // Our own routes are drawn with no pauses.
            "gpx" => {
                self.recording.continuous =
                    attribute(tag, "creator").is_some_and(|own| own == "littoral")
            }
            "wpt" => {
                self.within = Within::Waypoint;
                self.recording.waypoints += 1;
            }
            "rte" => {
                self.within = Within::Other;
                self.recording.routes += 1;
            }
            "trk" | "trkseg" => {
                self.within = Within::Other;
                self.recording.start_segment(None);
            }
            "metadata" => self.within = Within::Head,
            "trkpt" => {
                self.points_seen += 1;
                self.point = Some((position(tag).map_err(|error| self.locate(error))?, None));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        let done = match (name, &mut self.point) {
            ("time", Some((_, time @ None))) => {
                self.recording.time(text, self.options).map(|read| *time = read)
            }
            ("time", None) => {
                let year = text.trim().get(..4).and_then(|year| year.parse().ok());
                // A receiver with no date writes 1970 or earlier.
                let year = year.filter(|&year| year > 1980);
                match self.within {
                    Within::Head => self.recording.saved_in = year,
                    Within::Waypoint => self.recording.other_years.extend(year),
                    Within::Other => {}
                }
                Ok(())
            }
            ("fix", Some((position, _))) if Flaw::named(text.trim()).is_some() => {
                *position = None;
                Ok(())
            }
            ("trkpt", point) => {
                point.take().map_or(Ok(()), |(position, time)| self.recording.add(position, time))
            }
            _ => Ok(()),
        };
        done.map_err(|error| self.locate(error))
    }

    fn shortcut(&mut self, upcoming: &[u8]) -> usize {
        if self.point.is_some() {
            return 0;
        }
        let mut taken = 0;
        self.points_seen +=
            self.recording.add_on_earth(|fixes| taken = self.plain.read(upcoming, fixes));
        taken
    }
}

fn position(tag: &BytesStart) -> Result<Option<Coord>> {
    let mut x = None;
    let mut y = None;
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute
            .map_err(|error| broken_record(say!(point_damaged, cause = error.to_string())))?;
        let slot = match attribute.key.into_inner() {
            "lon" => &mut x,
            "lat" => &mut y,
            _ => continue,
        };
        let resolved = quick_xml::escape::unescape(&attribute.value);
        let text = resolved.as_deref().unwrap_or(&attribute.value).trim();
        if !text.is_empty() {
            let not_degrees = |_| broken_record(say!(not_degrees, text));
            *slot = Some(text.parse().map_err(not_degrees)?);
        }
    }
    Ok(x.zip(y).map(Coord::from))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::Dice;

    /// The same reader, without its shortcut.
    struct General<'a>(Gpx<'a>);

    impl Visitor for General<'_> {
        fn open(&mut self, name: &str, tag: &BytesStart) -> Result<()> {
            let Self(gpx) = self;
            gpx.open(name, tag)
        }

        fn close(&mut self, name: &str, text: &str) -> Result<()> {
            let Self(gpx) = self;
            gpx.close(name, text)
        }
    }

    const POINTS: [&str; 6] = [
        "\n<trkpt lat=\"Y\" lon=\"X\"><ele>1#</ele><time>W</time></trkpt>",
        "<trkpt lon=\"X\" lat=\"Y\"><time>W</time><sat>#</sat><hdop>#.#</hdop></trkpt>",
        "\r\n <trkpt lat=\"Y\"  lon=\"X\">\r\n  <ele>#</ele>\r\n  <time>W</time>\r\n </trkpt>",
        "<trkpt lat=\"Y\" lon=\"X\"><time>W</time><fix>none</fix></trkpt>",
        "<trkpt lat=\"Y\" lon=\"X\"><time>W</time><extensions><a>#</a></extensions></trkpt>",
        "</trkseg><trkseg><trkpt lat=\"Y\" lon=\"X\"/>",
    ];
    const NUMBERS: &str = "4#.###### -#.####### -0.0 -1#.######## 0#.# 8#.######### 7#.############### \
        # #. .# +#.# #.#e-1 NaN 00#.#### 000#.# -1##.#####";
    const TIMES: &str = "2019-06-01T15:00:5#Z 2019-06-01T15:0#:0#.###Z 1969-12-31T23:59:5#.#Z \
        2016-12-31T23:59:60Z 2019-06-01T15:00:0#.#########Z 2019-06-01T15:00:0#-07:00 \
        2019-06-01T15:00:0# 2019-06-01t15:00:0#z 2019-02-2#T15:00:00Z 2019-06-01T15:00:##Z \
        9999-12-30T22:00:0#Z 20190601T15000#Z";

    /// Runs of points that differ only in their digits.
    fn any_file(dice: &mut Dice) -> Vec<u8> {
        let mut text = String::from("<gpx><trk><trkseg>");
        let any = |words: &'static str, dice: &mut Dice| {
            let words: Vec<_> = words.split(' ').collect();
            let common = dice.pick(&[3, words.len()]);
            dice.pick(&words[..common])
        };
        for _ in 0..4 {
            let point = dice.pick(&POINTS).replace('X', any(NUMBERS, dice));
            let point = point.replace('Y', any(NUMBERS, dice)).replace('W', any(TIMES, dice));
            text += &point.repeat(1 + dice.below(5));
        }
        text += "</trkseg></trk></gpx>";
        let filled = |byte| if byte == b'#' { b'0' + dice.below(10) as u8 } else { byte };
        text.bytes().map(filled).collect()
    }

    #[test]
    fn plain_odd_and_damaged_points_are_read_as_the_general_parser_reads_them() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("flight.gpx");
        let options = TrackOptions::default();
        let mut dice = Dice::new(1);
        let mut whole = 0;
        for _ in 0..1000 {
            let mut bytes = any_file(&mut dice);
            let at = dice.below(bytes.len());
            match dice.below(8) {
                0 => bytes.truncate(at),
                1 => drop(bytes.remove(at)),
                2 | 3 => bytes[at] = dice.pick(b"09/:<>\" -.Zx\xE9"),
                _ => {}
            }
            std::fs::write(&path, &bytes).unwrap();
            let found = read(&path, &options)
                .map(|own| format!("{:?}", (own.segments, own.empty, own.zoneless)));
            let expected = xml::visit(&path, || General(Gpx::new(&options))).map(|General(gpx)| {
                let own = gpx.recording;
                format!("{:?}", (own.segments, own.empty, own.zoneless))
            });
            whole += usize::from(found.is_ok());
            let [found, expected] = [found, expected].map(|own| own.map_err(|e| e.to_string()));
            assert_eq!(found, expected, "{}", String::from_utf8_lossy(&bytes));
        }
        assert!(whole > 300, "{whole}");
    }

    #[test]
    fn the_usual_forms_take_the_shortcut() {
        for point in &POINTS[..3] {
            let point = point.replace(['X', 'Y'], "1.5").replace('W', "2019-06-01T15:00:00.5Z");
            let text = point.replace('#', "1").repeat(3);
            assert_eq!(PlainPoints::default().read(text.as_bytes(), &mut Vec::new()), text.len());
        }
    }
}
