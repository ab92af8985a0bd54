#[derive(clap::Args)]
pub struct Args {}
pub fn run(_: &Args, _: &mut super::Terminal) -> littoral::Result<littoral::Results> {
    Ok(Default::default())
}
