//! `veduta info`

use std::path::PathBuf;

use crate::{Result, Settings};

use super::flags::{self, Loading};
use super::terminal;

/// Counts what a scene holds; it needs no Vulkan device
#[derive(clap::Args)]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Prints JSON, with the name of every object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    loading: Loading,
}

pub fn run(args: Args) -> Result<()> {
    let scene = flags::load(&args.inputs, &args.loading.options(Settings::default())?)?;
    let info = scene.info(&scene.shot().settings)?;
    if args.json { terminal::print(info.to_json()) } else { terminal::print(info) }
}
