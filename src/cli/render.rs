//! `veduta render`

use std::path::PathBuf;

use veduta::{AtomicFile, Renderer, Result};

use super::flags::{self, Drawing};
use super::terminal;

/// Draws a picture, and prints what each pass took
#[derive(clap::Args)]
pub struct Args {
    /// Models, .toml scene files, or the names of bundled scenes
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The PNG to write [default: INPUT-STYLE.png]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Writes every intermediate image into this folder, as .png and .npy
    #[arg(long, value_name = "DIR")]
    dump: Option<PathBuf>,
    /// Writes the timings, counters and settings as JSON
    #[arg(long, value_name = "FILE.json")]
    report: Option<PathBuf>,
    /// Leaves the background out
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = args.drawing.load_options()?;
    if args.transparent {
        options.settings.set("output.transparent", "true")?;
    }
    // The outputs are opened first, so that a wrong path fails before the work and not after it.
    let open = |flag, path: &Option<PathBuf>, format| {
        path.as_ref()
            .map(|path| flags::format_of(flag, path, &[format]).and_then(|_| AtomicFile::create(path)))
            .transpose()
    };
    let (output, report_file) = (open("-o", &args.output, "png")?, open("--report", &args.report, "json")?);

    let scene = flags::load(&args.inputs, &options)?;
    let shot = args.drawing.shot(&scene);
    let output = output.map(Ok).unwrap_or_else(|| {
        let stem = args.inputs[0].file_stem().unwrap_or_default().to_string_lossy();
        AtomicFile::create(format!("{stem}-{}.png", shot.settings.text("style").unwrap_or_default()))
    })?;
    let name = output.path().to_owned();

    let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
    if let Some(folder) = &args.dump {
        renderer.dump(&scene, &shot, folder)?;
    }
    let report = renderer.render_png(&scene, &shot, output)?;
    renderer.close()?;
    report_file.map_or(Ok(()), |file| file.finish_with(report.to_json().as_bytes()))?;
    terminal::warn(&report.warnings);
    terminal::print(&report)?;
    terminal::say(format_args!("wrote {}", name.display()));
    Ok(())
}
