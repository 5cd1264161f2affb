//! The screen.

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: Options) -> Result<(), String> {
    Err("the screen is not built yet; use a subcommand".into())
}
