//! `veduta explain`

use std::path::PathBuf;

use crate::{AtomicFile, Renderer, Result};

use super::flags::{self, Drawing, Extras};
use super::terminal::{self, Progress};

const EXAMPLES: &str = "\
Examples:
  veduta explain temple --preset paper -o peeling.html
  veduta explain house.obj --style ink --size 1200x800";

/// Writes a page that explains each pass of one frame: its images, state, Vulkan calls and GLSL
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The page [default: INPUT-STYLE.html]
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    extras: Extras,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let options = args.extras.load_options(&args.drawing)?;
    args.output.as_ref().map(|path| flags::format_of("-o", path, &["html"])).transpose()?;
    args.extras.check_report_name()?;
    let scene = flags::load(&args.inputs, &options)?;
    let shot = args.drawing.shot(&scene);
    let output = args.output.unwrap_or_else(|| flags::default_output(&args.inputs, &shot, "html"));
    let (page, report) =
        (AtomicFile::create(&output)?, args.extras.report.map(AtomicFile::create).transpose()?);

    let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
    if let Some(folder) = &args.extras.dump {
        renderer.dump(&scene, &shot, folder)?;
    }
    renderer.on_progress(Progress::new("tiles").reporter());
    let explanation = renderer.explain(&scene, &shot)?;
    renderer.close()?;
    page.finish_with(explanation.html().as_bytes())?;
    report.map_or(Ok(()), |file| file.finish_with(explanation.report().to_json().as_bytes()))?;
    terminal::warn(&explanation.report().warnings);
    terminal::say(format_args!("wrote {}", output.display()));
    Ok(())
}
