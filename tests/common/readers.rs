//! Every parser that we wrote, behind one function, for the fuzzer and for the seeded tests.

use std::path::Path;

use littoral_gis::{Crs, Layer, TrackOptions, read_tracks};
use littoral_messages::Notes;
use littoral_tables::{Columns, Moment, RawTable};

const SHAPES: &[u8] = include_bytes!("../../examples/barkley-sound/land.shp");
const SYSTEM: &[u8] = include_bytes!("../../examples/barkley-sound/land.prj");

/// A small valid input for each reader, in the order that the first byte picks them.
pub const SEEDS: [(&str, &[u8]); 12] = [
    ("csv", "Titre\nsite;subregion;date;count;longitude;latitude\n;;;(n);°;°\nA;B;15 août 2019;1 250,5;123°30'O;49,25\nTotal;;;1;;\n".as_bytes()),
    ("gpx", br#"<gpx><trk><trkseg><trkpt lat="49" lon="-124"><time>2019-08-15T10:00:00Z</time></trkpt><trkpt lat="49.001" lon="-124"><ele>1</ele></trkpt></trkseg></trk></gpx>"#),
    ("kml", b"<kml><LineString><coordinates>-124,49,0 -124,49.01</coordinates></LineString><gx:Track><when>2019-08-15T10:00:00Z</when><gx:coord>-124 49 0</gx:coord></gx:Track></kml>"),
    ("nmea", b"$GPRMC,100000,A,4900.0,N,12400.0,W,1,1,150819,,\n$GPGGA,100001,4900.01,N,12400.0,W,1,8,1,1,M,,,,\n$GPZDA,100002,15,08,2019,,\n"),
    ("log", b"15/08/2019 10:00:00,49.0001,-124.0001\n15/08/2019 10:00:01,49.0002,-124.0001\n"),
    ("geojson", br#"{"type":"Feature","properties":{"a":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}"#),
    ("dbf", include_bytes!("../../examples/barkley-sound/land.dbf")),
    ("prj", SYSTEM),
    ("prior", b"normal(4, 2)[0, 10]"),
    ("moment", b"August 15, 2019 10:30:10.5 PM +05:30"),
    ("tags", b"DeployID,Ptt,HistType,Date,Bin1,Bin2,Bin3,Bin4,Bin5,Bin6,Bin7,Bin8,Bin9,Bin10,Bin11,Bin12,Bin13,Bin14,Bin15,Bin16,Bin17,Bin18,Bin19,Bin20,Bin21,Bin22,Bin23,Bin24\nS,1,Percent,00:00:00 08-Sep-2015,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,100\n"),
    ("tides", b"time,level_m\n2019-08-15T10:00:00Z,1.5\n2019-08-15T10:15:00-07:00,1.6\n"),
];

fn table(bytes: &[u8], notes: &mut Notes) -> littoral_messages::Result<()> {
    let table =
        RawTable::parse("t", bytes, notes)?.into_table(&["site"], &Columns::default(), notes)?;
    for (row, (column, _)) in
        table.rows().flat_map(|row| table.headings().map(move |heading| (row, heading)))
    {
        let _ =
            (row.optional_number(column), row.moment(column, None), row.position(column, column));
    }
    Ok(())
}

/// A reader may refuse the bytes. It must not panic, hang or take all of the memory.
pub fn read(bytes: &[u8]) {
    let Some((pick, bytes)) = bytes.split_first() else { return };
    let (kind, text, notes) = (
        SEEDS[usize::from(*pick) % SEEDS.len()].0,
        String::from_utf8_lossy(bytes),
        &mut Notes::default(),
    );
    let folder = tempfile::tempdir().unwrap();
    let file = |extension: &str, bytes: &[u8]| {
        let path = folder.path().join("t").with_extension(extension);
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let layer =
        |path: &Path, notes: &mut Notes| drop(Layer::read(path, &Default::default(), notes));
    match kind {
        "csv" => drop(table(bytes, notes)),
        "geojson" => layer(&file(kind, bytes), notes),
        "dbf" => layer(&[file("shp", SHAPES), file("prj", SYSTEM), file(kind, bytes)][0], notes),
        "prj" => drop(text.parse::<Crs>()),
        "prior" => drop(
            text.parse::<littoral_models::Prior>()
                .map(|prior| (prior.quantile(0.5), prior.to_string())),
        ),
        "moment" => drop(Moment::parse(&text, None)),
        "tags" => {
            drop(littoral_surveys::read_tags(&[file("csv", bytes)], &Default::default(), notes))
        }
        "tides" => drop(littoral_surveys::read_tides(&[file("csv", bytes)], None, None, notes)),
        _ => drop(read_tracks(&[file(kind, bytes)], &TrackOptions::default(), &(), notes)),
    }
}
