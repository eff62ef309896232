//! `veduta bench`

use std::path::PathBuf;

use veduta::{AtomicFile, BenchOptions, Renderer, Result};

use super::flags::{self, Drawing};
use super::terminal;

/// Times each pass over many frames
#[derive(clap::Args)]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The frames to time
    #[arg(long, value_name = "N", default_value_t = BenchOptions::default().frames)]
    frames: u32,
    /// The untimed frames before them
    #[arg(long, value_name = "N", default_value_t = BenchOptions::default().warmup)]
    warmup: u32,
    /// Writes the timings, counters and settings as JSON
    #[arg(long, value_name = "FILE.json")]
    report: Option<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let loading = args.drawing.load_options()?;
    let open = |path| flags::format_of("--report", path, &["json"]).and_then(|_| AtomicFile::create(path));
    let file = args.report.as_deref().map(open).transpose()?;
    let scene = flags::load(&args.inputs, &loading)?;
    let mut options = BenchOptions::default();
    (options.frames, options.warmup) = (args.frames, args.warmup);

    let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
    let report = renderer.bench(&scene, &args.drawing.shot(&scene), &options)?;
    renderer.close()?;
    file.map_or(Ok(()), |file| file.finish_with(report.to_json().as_bytes()))?;
    terminal::warn(&report.warnings);
    terminal::print(&report)
}
