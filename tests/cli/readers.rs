//! Every parser that we wrote, behind one function, for the fuzzer and for the seeded tests.

use std::io::{Cursor, Read, Write};
use std::path::Path;
use std::sync::LazyLock;

use littoral_gis::{Crs, GeoPackage, Layer, TrackOptions, read_tracks};
use littoral_messages::Notes;
use littoral_models::Prior;
use littoral_surveys::{read_tags, read_tides};
use littoral_tables::{Columns, Moment, RawTable};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const SYSTEM: &[u8] = include_bytes!("../../examples/barkley-sound/land.prj");

const PLACEMARKS: &[u8] = include_bytes!("../files/layers/kml/earth.kml");

/// At once a track, its log of effort and its sightings.
const EFFORT: &[u8] = b"time,lat,lon,effort,transect,angle,height_ft\n2019-08-15T10:00:00Z,49,-124,on,A,30,600\n2019-08-15T10:00:20Z,49.01,-124,,,45,600\n2019-08-15T10:00:40Z,49.02,-124,off,,60,600\n";

/// Two observers' sightings.
const SIGHTINGS: &[u8] = b"stratum,area,transect,effort,object,observer,detected,distance,size\nS,90,A,10,0,1,1,0.1,1\nS,90,A,10,0,2,1,0.1,1\nS,90,B,10,1,1,1,0.2,2\nS,90,B,10,1,2,0,0.2,2\nS,90,C,10,2,1,1,0.1,1\nS,90,C,10,2,2,1,0.1,1\nS,90,A,10,3,1,0,0.4,2\nS,90,A,10,3,2,1,0.4,2\nS,90,B,10,4,1,1,0.3,1\nS,90,B,10,4,2,1,0.3,1\nS,90,C,10,5,1,1,0.7,2\nS,90,C,10,5,2,0,0.7,2\nS,90,A,10,6,1,1,0.1,1\nS,90,A,10,6,2,1,0.1,1\nS,90,B,10,7,1,0,0.2,2\nS,90,B,10,7,2,1,0.2,2\nS,90,C,10,8,1,1,0.5,1\nS,90,C,10,8,2,0,0.5,1\nS,90,A,10,9,1,1,0.3,2\nS,90,A,10,9,2,1,0.3,2\n";

const TEXTS: [(&str, &[u8]); 16] = [
    ("csv", "Titre\nsite;subregion;date;count;longitude;latitude\n;;;(n);°;°\nA;B;15 août 2019;1 250,5;123°30'O;49,25\nTotal;;;1;;\n".as_bytes()),
    ("gpx", br#"<gpx><trk><trkseg><trkpt lat="49" lon="-124"><time>2019-08-15T10:00:00Z</time></trkpt><trkpt lat="49.001" lon="-124"><ele>1</ele></trkpt></trkseg></trk></gpx>"#),
    ("kml", b"<kml><LineString><coordinates>-124,49,0 -124,49.01</coordinates></LineString><gx:Track><when>2019-08-15T10:00:00Z</when><gx:coord>-124 49 0</gx:coord></gx:Track></kml>"),
        ("kml", br##"<kml><Document><Folder><name>Waypoints</name><Placemark><styleUrl>#waypoint</styleUrl><Point><coordinates>-124,49.1</coordinates></Point></Placemark></Folder><Folder><TimeSpan><begin>2019</begin></TimeSpan><Placemark><ExtendedData><Data name="time"><value>2019-08-15 10:00</value></Data><SchemaData><SimpleData name="tail">A</SimpleData></SchemaData></ExtendedData><Point><coordinates>-124,49</coordinates></Point></Placemark><Placemark><LineString><coordinates>-124,49.0,-124,49.01</coordinates></LineString></Placemark></Folder></Document></kml>"##),
    ("nmea", b"$GPRMC,100000,A,4900.0,N,12400.0,W,1,1,150819,,\n$GPGGA,100001,4900.01,N,12400.0,W,1,8,1,1,M,,,,\n$GNGNS,100002,4900.02,N,12400.0,W,AN,9,1,1,1,,\n$GPZDA,100002,15,08,2019,,\n"),
    ("log", b"15/08/2019 10:00:00,49.0001,-124.0001\n15/08/2019 10:00:01,49.0002,-124.0001\n"),
    ("geojson", br#"{"type":"Feature","properties":{"a":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}"#),
    ("dbf", include_bytes!("../../examples/barkley-sound/land.dbf")),
    ("prj", SYSTEM),
    ("prior", b"normal(4, 2)[0, 10]"),
    ("moment", b"August 15, 2019 10:30:10.5 PM +05:30"),
    ("tags", b"DeployID,Ptt,HistType,Date,Bin1,Bin2,Bin3,Bin4,Bin5,Bin6,Bin7,Bin8,Bin9,Bin10,Bin11,Bin12,Bin13,Bin14,Bin15,Bin16,Bin17,Bin18,Bin19,Bin20,Bin21,Bin22,Bin23,Bin24\nS,1,Percent,00:00:00 08-Sep-2015,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,100\n"),
    ("txt", b"Date (ddmmyy),Time UTC-7,Lat deg,Min,Lon_W (ddmm.mmm),datum,mode\n150819,100000,49,0.5,12400.5,NAD27,A\n"),
    ("txt", b"Year,DOY,Hour,Min,tz,UTM Zone,Easting,Northing\n2019,227,10,0,HAP,10U,426858,5427938\n"),
    ("txt", b"WKT,gps_week,tow\nPOINT (-124 49),2170,234018\n\"LINESTRING (-124 49,-124 49.1)\",,\n"),
    ("tides", b"time,level_m\n2019-08-15T10:00:00Z,1.5\n2019-08-15T10:15:00-07:00,1.6\n"),
];

macro_rules! stock_files {
    ($($name:literal from $file:literal),*) => {
        [$(($name, include_bytes!(concat!("../files/stocks/simulated-", $file)))),*]
    };
}

/// Simulated stocks to import, each in a folder.
const STOCKS: [(&str, &[u8]); 11] = stock_files!(

    "sam/cw.dat" from "sam/cw.dat", "sam/sw.dat" from "sam/sw.dat",
    "sam/mo.dat" from "sam/mo.dat", "sam/nm.dat" from "sam/nm.dat",
    "sam/cn.dat" from "sam/cn.dat", "sam/survey.dat" from "sam/survey.dat",
    "sam/model.cfg" from "model.cfg", "asap/stock.dat" from "asap.dat",
    "jabba/catch.csv" from "jabba/catchSimulated.csv", "jabba/cpue.csv" from "jabba/cpueSimulated.csv",
    "jabba/se.csv" from "jabba/seSimulated.csv"
);

/// The first of those go through the same reader as the catches.
const ALIKE: usize = 4;

/// A table that serves as a model's weights, maturity and catches.
const WIDE: &[u8] = b"Title\nyear,X1,Age 2,3+,Total\n2001,0.1,0.5,1,2\n2002,0.1,0.5,1,2\n2003,0.1,0.5,1,2\n2004,0.1,0.5,1,2\n2005,NA,,1,1\n";

/// A small valid input for each reader, in the order that the first byte picks them.
pub static SEEDS: LazyLock<Vec<(&str, Vec<u8>)>> = LazyLock::new(|| {
    let texts = TEXTS.iter().map(|(kind, bytes)| (*kind, bytes.to_vec()));
    let sheets = ["xlsx", "ods"].map(|kind| {
        let (mut archive, sheet) = workbook(kind);
        let mut bytes = Vec::new();
        archive.by_name(sheet).unwrap().read_to_end(&mut bytes).unwrap();
        (kind, bytes)
    });
    let systems = [
        &include_bytes!("../files/systems/bound.wkt")[..],
        b"+proj=omerc +lat_0=57 +lonc=-133 +alpha=323 +ellps=intl +towgs84=1,2,3 +units=ft",
    ];
    texts
        .chain(systems.map(|bytes| ("prj", bytes.to_vec())))
        .chain(sheets)
        .chain([("shp", shapefile(1)), ("gpkg", geopackage()), ("wkb", curved_shape())])
        .chain([("placemarks", PLACEMARKS.to_vec())])
        .chain([("effort", EFFORT.to_vec()), ("sightings", SIGHTINGS.to_vec())])
        .chain(STOCKS.iter().skip(ALIKE).map(|(name, bytes)| (*name, bytes.to_vec())))
        .chain([("wide", WIDE.to_vec())])
        .collect()
});

/// A workbook, and the name of its part that holds the counts.
fn workbook(kind: &str) -> (ZipArchive<Cursor<&'static [u8]>>, &'static str) {
    let (bytes, sheet): (&[u8], _) = match kind {
        "ods" => (include_bytes!("../workbooks/counts.ods"), "content.xml"),
        _ => (include_bytes!("../workbooks/counts.xlsx"), "xl/worksheets/sheet2.xml"),
    };
    (ZipArchive::new(Cursor::new(bytes)).unwrap(), sheet)
}

/// Damage to the archive itself would get no further than its checksums.
fn workbook_with(kind: &str, xml: &[u8]) -> Vec<u8> {
    let (mut archive, sheet) = workbook(kind);
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        if archive.index_for_name(sheet) != Some(index) {
            copy.raw_copy_file(archive.by_index_raw(index).unwrap()).unwrap();
        }
    }
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    copy.start_file(sheet, stored).unwrap();
    copy.write_all(xml).unwrap();
    copy.finish().unwrap().into_inner()
}

/// This many triangular islands.
fn shapefile(islands: i32) -> Vec<u8> {
    let corners = [1e6, 4e5, 1e6, 5e5, 11e5, 4e5, 1e6, 4e5].map(f64::to_le_bytes);
    let counts = [1, 4, 0].map(i32::to_le_bytes);
    let shape =
        [&[5, 0, 0, 0][..], &[0; 32], counts.as_flattened(), corners.as_flattened()].concat();
    let words = shape.len() as i32 / 2;
    let mut bytes =
        [9994, 0, 0, 0, 0, 0, 50 + islands * (4 + words)].map(i32::to_be_bytes).concat();
    bytes.extend([1000, 5].map(i32::to_le_bytes).concat().into_iter().chain([0; 64]));
    for number in 1..=islands {
        bytes.extend([number, words].map(i32::to_be_bytes).concat().iter().chain(&shape));
    }
    bytes
}

fn geopackage() -> Vec<u8> {
    let mut package = GeoPackage::default();
    package.add_points("sites", &vec![(vec![("site", "Île".into())], (-124.0, 49.0).into()); 60]);
    package.to_bytes().unwrap()
}

/// A GeoPackage's shape: a collection of one polygon, whose ring is a compound curve of one arc.
fn curved_shape() -> Vec<u8> {
    let heads = [(12u32, 1u32), (10, 1), (9, 1), (8, 3)]
        .map(|(kind, count)| [&[1][..], &kind.to_le_bytes(), &count.to_le_bytes()].concat());
    let vertices = [-124.0, 49.0, -124.1, 49.0, -124.0, 49.0].map(f64::to_le_bytes);
    [&b"GP\0\x01\xe6\x10\0\0"[..], &heads.concat(), vertices.as_flattened()].concat()
}

fn with_shape<'a>(package: &'a Path, shape: &[u8]) -> &'a Path {
    let connection = rusqlite::Connection::open(package).unwrap();
    connection.execute_batch("PRAGMA synchronous = OFF").unwrap();
    connection.execute("UPDATE sites SET geom = ? WHERE fid = 1", [shape]).unwrap();
    package
}

fn table(path: &Path, notes: &mut Notes) -> littoral_messages::Result<()> {
    let table = RawTable::read(path, notes)?.into_table(&["site"], &Columns::default(), notes)?;
    for (row, (column, _)) in
        table.rows().flat_map(|row| table.headings().map(move |heading| (row, heading)))
    {
        let _ =
            (row.optional_number(column), row.moment(column, None), row.position(column, column));
    }
    Ok(())
}

fn effort(path: &Path, notes: &mut Notes) -> littoral_messages::Result<()> {
    use littoral_surveys::lines::{LineEffort, LineKeys};

    let bay = path.with_extension("geojson");
    let outline = r#"{"type":"Polygon","coordinates":[[[-124.1,49],[-123.9,49],[-124,49.1]]]}"#;
    std::fs::write(&bay, outline).unwrap();
    let layers = Default::default();
    let strata = littoral_gis::Strata::new(Layer::read(&bay, &layers, notes)?, None, None, notes)?;
    let mut keys = LineKeys::default();
    keys.tracks = Some(littoral_tables::keys::PathOr(vec![path.to_owned()]));
    keys.log.clone_from(&keys.tracks);
    let files = &mut Default::default();
    let reading = &mut littoral_surveys::method::Reading { files, notes, progress: &() };
    LineEffort::read(&keys, strata, &layers, Some(path), &Default::default(), false, reading)
        .map(drop)
}

fn sightings(path: &Path, notes: &mut Notes) -> littoral_messages::Result<()> {
    let mut survey = littoral_surveys::strata::SurveyKeys::default();
    survey.table = path.to_owned();
    let mut keys = littoral_surveys::transects::TransectKeys::default();
    keys.key = Some("hn".parse()?);
    keys.observers = Some("independent".parse()?);
    keys.covariates = vec!["log(size)".parse()?];
    let files = &mut Default::default();
    let reading = &mut littoral_surveys::method::Reading { files, notes, progress: &() };
    keys.analyse(&survey, 1, reading).map(drop)
}

/// Imports a stock, with these bytes in one of its files.
fn stock(folder: &Path, file: &str, bytes: &[u8], notes: &mut Notes) -> bool {
    let (stock, _) = file.split_once('/').unwrap();
    std::fs::create_dir(folder.join(stock)).unwrap();
    for (name, whole) in STOCKS.iter().filter(|(name, _)| name.starts_with(stock)) {
        std::fs::write(folder.join(name), if *name == file { bytes } else { whole }).unwrap();
    }
    littoral::import(folder.join(stock), littoral::Language::En, notes).is_ok()
}

fn wide(table: &Path, notes: &mut Notes) -> bool {
    let model = "model = 'catch-at-age'\nyears = [2001, 2004]\nages = [1, 3]\nplus_group = true\nweights = 't.csv'\nmaturity = 't.csv'\ncatch_at_age = { file = 't.csv', errors = 'lognormal' }";
    let path = table.with_extension("toml");
    std::fs::write(&path, model).unwrap();
    let project = littoral::Project::open(path, &Default::default(), notes).unwrap();
    project.check(&(), notes).found.is_empty()
}

/// Whether the bytes were read. A reader may refuse them, but must not panic, hang or take all of
/// the memory.
pub fn read(bytes: &[u8]) -> bool {
    let Some((pick, bytes)) = bytes.split_first() else { return false };
    let kind = SEEDS[usize::from(*pick) % SEEDS.len()].0;
    let text = String::from_utf8_lossy(bytes);
    let notes = &mut Notes::default();
    let folder = tempfile::tempdir().unwrap();
    let file = |extension: &str, bytes: &[u8]| {
        let path = folder.path().join("t").with_extension(extension);
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let layer =
        |path: &Path, notes: &mut Notes| Layer::read(path, &Default::default(), notes).is_ok();
    match kind {
        "csv" => table(&file(kind, bytes), notes).is_ok(),
        "xlsx" | "ods" => {
            let path = file(kind, &workbook_with(kind, bytes));
            table(&path.with_extension(format!("{kind}#Phoques")), notes).is_ok()
        }
        "placemarks" => layer(&file("kml", bytes), notes),
        "geojson" | "gpkg" => layer(&file(kind, bytes), notes),
        "wkb" => layer(with_shape(&file("gpkg", &geopackage()), bytes), notes),
        "shp" => layer(&[file(kind, bytes), file("prj", SYSTEM)][0], notes),
        "dbf" => {
            layer(&[file("shp", &shapefile(93)), file("prj", SYSTEM), file(kind, bytes)][0], notes)
        }
        "prj" => text.parse::<Crs>().map(|crs| crs.to_wgs84((40.0, 50.0).into())).is_ok(),
        "prior" => {
            text.parse::<Prior>().map(|prior| (prior.quantile(0.5), prior.to_string())).is_ok()
        }
        "moment" => Moment::parse(&text, None).is_ok(),
        "tags" => read_tags(&[file("csv", bytes)], &Default::default(), notes).is_ok(),
        "effort" => effort(&file("csv", bytes), notes).is_ok(),
        "sightings" => sightings(&file("csv", bytes), notes).is_ok(),
        "wide" => wide(&file("csv", bytes), notes),
        _ if kind.contains('/') => stock(folder.path(), kind, bytes, notes),
        "tides" => read_tides(&[file("csv", bytes)], None, None, notes).is_ok(),
        _ => read_tracks(&[file(kind, bytes)], &TrackOptions::default(), &(), notes).is_ok(),
    }
}
