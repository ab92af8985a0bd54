//! Regional PBRs through the library alone.

use littoral::{Notes, Options, Project};

fn main() -> littoral::Result<()> {
    let mut notes = Notes::default();
    let path = "examples/barkley-sound/project.toml"; // Its counts are simulated.
    let project = Project::open(path, &Options::default(), &mut notes)?;
    let results = project.run(&(), &mut notes)?;
    for region in results.regions() {
        println!("{}: PBR {:.1}", region.estimate.name, region.limit.pbr);
    }
    for note in notes.gathered() {
        eprintln!("{}", note.text);
    }
    Ok(())
}
