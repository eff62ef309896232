//! `veduta shaders`

use std::path::PathBuf;

use crate::{Renderer, Result};

use super::flags::{self, Drawing};
use super::terminal;

const EXAMPLES: &str = "\
Examples:
  veduta shaders temple --style blueprint
  RADV_FORCE_FAMILY=navi21 veduta shaders palace --style ink --target navi21 --json";

/// Prints what the driver's compiler made of each pass: registers, spills, code size and waves
#[derive(clap::Args)]
// Here `--target` is a device, so the camera's target goes by another name.
#[command(after_help = EXAMPLES, mut_arg("target", |target| target.long("look-at")))]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The device to compile for, if it is not the one that draws the frame
    #[arg(long = "target", value_name = "INDEX|NAME")]
    compiler: Option<String>,
    /// Prints JSON, with every statistic
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let scene = flags::load(&args.inputs, &args.drawing.load_options()?)?;
    let renderer = Renderer::with_options(&args.drawing.device.options())?;
    let shaders = renderer.shaders(&scene, &args.drawing.shot(&scene), args.compiler.as_deref())?;
    renderer.close()?;
    if args.json { terminal::print(shaders.to_json()) } else { terminal::print(shaders) }
}
