//! Line transects, through the program.

mod layouts;
mod mistakes;
mod pitfalls;
mod projects;
mod reference;

use crate::common::{Desk, Row, find};

/// One stratum of 100 km² and three lines of 10 km, one of them empty.
const SMALL: &str = "stratum,area,transect,effort,distance\nS,100,A,10,0.05\nS,100,A,10,0.1\n\
    S,100,A,10,0.3\nS,100,A,10,0.45\nS,100,B,10,0.2\nS,100,B,10,0.35\nS,100,C,10,\n";
/// With a uniform key, every group in the strip is seen.
const STRIP: &str = "transects s.csv --key uniform --truncate 0.5";

fn desk_with(table: &str) -> Desk {
    let desk = Desk::new();
    desk.write("s.csv", table);
    desk
}

#[track_caller]
fn total(desk: &Desk, line: &str) -> Row {
    find(&desk.table(line, &[]), &[("stratum", "total")]).clone()
}

/// Simulated: 120 sightings at the quantiles of a triangle, on twelve lines in two strata.
fn larger() -> String {
    let rows = (0..120).map(|index| {
        let line = index * index % 13 + index % 5;
        let (stratum, area) = if line % 2 == 0 { ("North", 900) } else { ("South", 400) };
        let distance = 1.0 - (1.0 - (f64::from(index * 49 % 120) + 0.5) / 120.0).sqrt();
        format!(
            "{stratum},{area},L{line},{},{distance:.4},{},{}\n",
            20 + line,
            1 + index % 3,
            index % 4
        )
    });
    format!("stratum,area,transect,effort,distance,size,sea\n{}", rows.collect::<String>())
}
