//! One record of a Shapefile, without its heights and measures.

use std::io::{Read, Seek};

use shapefile::record::ReadableShape;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape};

use crate::Coord;

/// The shape's type, its bounding box, and the numbers of parts and of points.
const HEAD_BYTES: usize = 44;
const POINT_BYTES: usize = 16;
const POINTS_PER_READ: usize = 1024;

#[derive(Debug)]
pub(super) enum FlatShape {
    Points(Vec<Coord>),
    Lines(Vec<Vec<Coord>>),
    Rings(Vec<Vec<Coord>>),
    Multipatch,
}

impl ReadableShape for FlatShape {
    /// The library reads a number at a time, so it is given only points, and what is odd or damaged.
    fn read_from<T: Read + Seek>(source: &mut T, size: i32) -> Result<Self, shapefile::Error> {
        let mut record = source.take(u64::try_from(size).unwrap_or(0));
        let whole = record.limit();
        if let Some(shape) = regular_paths(&mut record) {
            return Ok(shape);
        }
        let taken = whole - record.limit();
        source.seek_relative(-(taken as i64))?;
        Shape::read_from(source, size).map(Self::from)
    }
}

/// Lines or rings whose record is all there, and is just as long as its numbers say.
fn regular_paths(record: &mut std::io::Take<impl Read>) -> Option<FlatShape> {
    if record.limit() < HEAD_BYTES as u64 {
        return None;
    }
    let mut head = [0; HEAD_BYTES];
    record.read_exact(&mut head).ok()?;
    let (&[kind, .., parts, points], _) = head.as_chunks() else { return None };
    let count = |bytes| usize::try_from(i32::from_le_bytes(bytes)).ok();
    let (kind, parts, points) = (count(kind)?, count(parts)?, count(points)?);
    // Heights and measures each take a range and a number for each point. Measures are optional.
    let extras: &[u64] = match kind {
        3 | 5 => &[0],
        13 | 15 => &[1, 2],
        23 | 25 => &[0, 1],
        _ => return None,
    };
    let flat_bytes = 4 * parts as u64 + POINT_BYTES as u64 * points as u64;
    let is_size = |extras: &u64| flat_bytes + extras * (16 + 8 * points as u64) == record.limit();
    if !extras.iter().any(is_size) {
        return None;
    }

    let mut starts = Vec::new();
    for _ in 0..parts {
        let mut start = [0; 4];
        record.read_exact(&mut start).ok()?;
        starts.push(count(start)?);
    }
    starts.push(points);
    if starts[0] != 0 || !starts.is_sorted() {
        return None;
    }
    let paths = starts.windows(2).map(|part| path(record, part[1] - part[0]));
    let paths = paths.collect::<Option<_>>()?;
    if record.limit() > 0 {
        std::io::copy(record, &mut std::io::sink()).ok()?;
    }
    let shape = if kind % 10 == 3 { FlatShape::Lines(paths) } else { FlatShape::Rings(paths) };
    (record.limit() == 0).then_some(shape)
}

fn path(record: &mut impl Read, points: usize) -> Option<Vec<Coord>> {
    let mut path = Vec::new();
    path.try_reserve_exact(points).ok()?;
    let mut buffer = vec![0; POINT_BYTES * points.min(POINTS_PER_READ)];
    while path.len() < points {
        let bytes = &mut buffer[..POINT_BYTES * (points - path.len()).min(POINTS_PER_READ)];
        record.read_exact(bytes).ok()?;
        let (numbers, _) = bytes.as_chunks();
        let (pairs, _) = numbers.as_chunks();
        path.extend(pairs.iter().map(|pair: &[_; 2]| Coord::from(pair.map(f64::from_le_bytes))));
    }
    Some(path)
}

impl From<Shape> for FlatShape {
    fn from(shape: Shape) -> Self {
        fn flat(points: &[impl HasXY]) -> Vec<Coord> {
            points.iter().map(|point| Coord { x: point.x(), y: point.y() }).collect()
        }
        fn lines(parts: &[Vec<impl HasXY>]) -> FlatShape {
            FlatShape::Lines(parts.iter().map(|part| flat(part)).collect())
        }
        fn rings(rings: &[PolygonRing<impl HasXY>]) -> FlatShape {
            FlatShape::Rings(rings.iter().map(|ring| flat(ring.points())).collect())
        }
        match shape {
            Shape::NullShape => Self::Points(Vec::new()),
            Shape::Point(point) => Self::Points(flat(&[point])),
            Shape::PointM(point) => Self::Points(flat(&[point])),
            Shape::PointZ(point) => Self::Points(flat(&[point])),
            Shape::Multipoint(shape) => Self::Points(flat(shape.points())),
            Shape::MultipointM(shape) => Self::Points(flat(shape.points())),
            Shape::MultipointZ(shape) => Self::Points(flat(shape.points())),
            Shape::Polyline(shape) => lines(shape.parts()),
            Shape::PolylineM(shape) => lines(shape.parts()),
            Shape::PolylineZ(shape) => lines(shape.parts()),
            Shape::Polygon(shape) => rings(shape.rings()),
            Shape::PolygonM(shape) => rings(shape.rings()),
            Shape::PolygonZ(shape) => rings(shape.rings()),
            Shape::Multipatch(_) => Self::Multipatch,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::dice::Dice;

    fn any_record(dice: &mut Dice) -> Vec<u8> {
        let kind: i32 = dice.pick(&[3, 3, 5, 5, 13, 15, 23, 25, 0, 1, 8, 11, 31]);
        let points = dice.pick(&[0, 1, 5, 5, 9, 9, 9, 9, 9, 9, 9, 1030]);
        let parts = dice.pick(&[0, 1, 1, 2, 3]);
        let mut bytes = [&kind.to_le_bytes()[..], &[0; 32]].concat();
        let starts = (0..parts).map(|part| part * points / parts);
        bytes.extend([parts, points].into_iter().chain(starts).flat_map(i32::to_le_bytes));
        let extras = if kind > 10 { dice.pick(&[0, 1, 2]) } else { 0 };
        for _ in 0..2 * points + extras * (2 + points) {
            bytes.extend(dice.within(1e6).to_le_bytes());
        }
        bytes
    }

    #[test]
    fn whole_and_damaged_records_are_read_as_the_library_reads_them() {
        let mut dice = Dice::new(1);
        let mut regular = 0;
        for _ in 0..2000 {
            let mut bytes = any_record(&mut dice);
            let mut size = bytes.len() as i32;
            match dice.below(8) {
                0 => bytes.truncate(dice.below(bytes.len())),
                1 => size += dice.pick(&[-100_000, -16, -2, 2, 16, 100_000]),
                2 | 3 => {
                    let at = (36 + dice.below(20)).min(bytes.len() - 1);
                    bytes[at] = dice.pick(&[0, 1, 7, 255]);
                }
                _ => {}
            }
            bytes.resize(bytes.len() + dice.pick(&[0, 40]), 0);
            regular += usize::from(regular_paths(&mut bytes.take(size as u64)).is_some());
            let mut ours = Cursor::new(&bytes);
            let mut theirs = Cursor::new(&bytes);
            let found = FlatShape::read_from(&mut ours, size);
            let expected = Shape::read_from(&mut theirs, size).map(FlatShape::from);
            assert_eq!(format!("{found:?}"), format!("{expected:?}"));
            assert_eq!(ours.position(), theirs.position());
        }
        assert!(regular > 400, "{regular}");
    }
}
