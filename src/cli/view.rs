//! `veduta view`

use std::path::PathBuf;

use crate::{Result, ViewOptions};

use super::flags::Drawing;

/// Opens a window to walk through a scene and tune its drawing; ? lists the keys
#[derive(clap::Args)]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes [default: temple]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = ViewOptions::default();
    options.inputs = args.inputs;
    options.load = args.drawing.load_options()?;
    options.viewpoint = args.drawing.viewpoint();
    options.device = args.drawing.device.options();
    crate::view(options)
}
