//! Where a survey went, for the report and for `maps.gpkg`.

use littoral_gis::{Coord, GeoPackage, TablePositions};
use littoral_messages::{Message, Notes, note, say};
use littoral_page::symbols::{BLUE, Colour, GREEN, INK, Symbol, VERMILION};
use littoral_page::{Figure, Lines, Map, MapMark};
use littoral_tables::Row;

use super::areas::StrataTable;
use super::headings::Headings;

const SHORE: Colour = Colour(130, 130, 130);
/// The radii of the smallest and largest circles.
const RADII: [f64; 2] = [7.0, 34.0];

/// A sighting, a photograph or a tow.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    year: Option<i16>,
    position: Coord,
    amount: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SurveyMap {
    strata: Vec<(String, Vec<Vec<Vec<Coord>>>)>,
    shore: Vec<Vec<Coord>>,
    lines: Vec<(Option<i16>, String, Vec<Coord>)>,
    spots: Vec<Spot>,
    /// The layer of the spots in `maps.gpkg`, and their legends with and without animals.
    spots_layer: &'static str,
    legends: [Message; 2],
}

impl SurveyMap {
    pub fn new(strata: &StrataTable, spots_layer: &'static str, legends: [Message; 2]) -> Self {
        let shapes = strata.shapes.iter().flat_map(|shapes| shapes.all());
        Self {
            strata: shapes.map(|own| (own.name.clone(), own.polygons.clone())).collect(),
            shore: strata.shapes.as_ref().map(|shapes| shapes.shore()).unwrap_or_default(),
            spots_layer,
            legends,
            ..Self::default()
        }
    }

    pub fn add_line(&mut self, year: Option<i16>, name: &str, points: Vec<Coord>) {
        self.lines.push((year, name.to_owned(), points));
    }

    pub fn add_spot(&mut self, year: Option<i16>, position: Coord, amount: f64) {
        self.spots.push(Spot { year, position, amount });
    }

    /// The positions of rows, where only the map rests on them, so that a bad one stops nothing.
    pub fn positions(of: &Headings, rows: &[Row], notes: &mut Notes) -> Vec<Option<Coord>> {
        let quiet = &mut Notes::default();
        let Ok(Some(mut positions)) = TablePositions::find(&of.table, of.columns(), quiet) else {
            return vec![None; rows.len()];
        };
        let read: Vec<_> = rows.iter().map(|row| positions.read(row, quiet)).collect();
        let rows = read.iter().filter(|own| own.is_err()).count();
        if rows > 0 {
            note!(notes, strata_not_mapped, file = of.table.name(), rows);
        }
        read.into_iter().map(|own| own.ok().flatten().filter(|at| *at != Coord::zero())).collect()
    }

    /// The latest year's, if there is anything to draw.
    pub fn figure(&self, period: &str) -> Option<Figure> {
        let years = self.lines.iter().map(|(year, ..)| *year);
        let latest = years.chain(self.spots.iter().map(|spot| spot.year)).max().flatten();
        let lines = self.lines.iter().filter(|(year, ..)| *year == latest);
        let lines: Lines = lines.map(|(.., points)| points.clone()).collect();
        let spots = || self.spots.iter().filter(|spot| spot.year == latest);
        let rings = self.strata.iter().flat_map(|(_, polygons)| polygons.iter().flatten());
        let outlines: Lines = rings.cloned().collect();
        let places: Lines = [spots().map(|spot| spot.position).collect()].into();
        let mut map = Map::showing(vec![outlines.clone(), lines.clone(), places])?;
        let largest = spots().fold(0.0, |most, spot| spot.amount.max(most));
        let smallest = spots()
            .filter(|own| own.amount > 0.0)
            .fold(largest, |least, spot| spot.amount.min(least));
        let [least_radius, most_radius] = RADII;
        let most_radius = most_radius.min(10.0 * (largest / smallest).sqrt());
        let circles = |is_empty: bool| {
            let radius =
                |spot: &Spot| (most_radius * (spot.amount / largest).sqrt()).max(least_radius);
            let chosen = spots().filter(|spot| (spot.amount == 0.0) == is_empty);
            chosen.map(|spot| (spot.position, if is_empty { 5.0 } else { radius(spot) })).collect()
        };
        let [with_animals, without] = self.legends.clone();
        map.marks = vec![
            MapMark::Lines(
                Symbol::Line(SHORE, 3),
                say!(strata_legend_shore),
                self.shore.as_slice().into(),
            ),
            MapMark::Lines(Symbol::Dashes(GREEN, 5), say!(strata_legend_stratum), outlines),
            MapMark::Lines(Symbol::Line(BLUE, 4), say!(strata_legend_line), lines),
            MapMark::Circles(Symbol::Dot(INK), without, circles(true)),
            MapMark::Circles(Symbol::Ring(VERMILION), with_animals, circles(false)),
        ];
        for (name, polygons) in &self.strata {
            let outer = polygons.iter().filter_map(|rings| rings.first());
            let largest = outer.max_by_key(|ring| ring.len());
            map.marks.push(MapMark::Name(name.clone(), largest.cloned().unwrap_or_default()));
        }
        let caption = match latest.map_or(period.to_owned(), |year| year.to_string()) {
            period if period.is_empty() => say!(strata_caption_map),
            period => say!(strata_caption_map_of, period),
        };
        Some(Figure::map(caption, map))
    }

    /// Adds its layers, with `ending` on the name of each.
    pub fn add_layers(&self, ending: &str, maps: &mut GeoPackage) {
        let strata =
            self.strata.iter().map(|(name, own)| (vec![("stratum", name.into())], &own[..]));
        let strata: Vec<_> = strata.collect();
        if !strata.is_empty() {
            maps.add_polygons(&format!("strata{ending}"), &strata);
        }
        let lines = self.lines.iter().map(|(year, name, points)| {
            (vec![("year", (*year).into()), ("transect", name.into())], &points[..])
        });
        if !self.lines.is_empty() {
            maps.add_lines(&format!("transects{ending}"), &lines.collect::<Vec<_>>());
        }
        let spots = self.spots.iter().map(|spot| {
            (vec![("year", spot.year.into()), ("amount", spot.amount.into())], spot.position)
        });
        if !self.spots.is_empty() {
            maps.add_points(&format!("{}{ending}", self.spots_layer), &spots.collect::<Vec<_>>());
        }
    }
}
