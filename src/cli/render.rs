//! `veduta render`

use std::path::PathBuf;

use crate::{AtomicFile, Error, Renderer, Result, Scene, Shot};

use super::animate::{FrameSequence, Frames, VIDEO_FORMATS};
use super::flags::{self, Drawing, Extras};
use super::terminal::{self, Progress};

const EXAMPLES: &str = "\
Examples:
  veduta render house.obj --style blueprint --view top --set section.plane=y --set section.at=1.2
  veduta render palace --camera hall --size A3 --dpi 300 -o hall.png
  veduta render house.glb --style ink --view front --scale 1:100 -o front.svg
  veduta render walk.toml --frames 0..59 -o frames/walk.png";

/// Draws a picture or an animation, and prints what each pass took
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Models, .toml scene files, or the bundled temple, palace, living-room or town
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// A .png, an .svg, or for an animation also .mp4, .webm, .mov, .mkv or .gif [default: INPUT-STYLE.png]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    extras: Extras,
    /// Draws only these frames of an animation, both ends included; finished ones are kept
    #[arg(long, value_name = "A..B")]
    frames: Option<Frames>,
    /// Circles the model once in this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1_000_000))]
    turntable: Option<u32>,
    #[command(flatten)]
    drawing: Drawing,
}

pub fn run(args: Args) -> Result<()> {
    let options = args.extras.load_options(&args.drawing)?;
    let formats = [&["png", "svg"][..], &VIDEO_FORMATS].concat();
    let format = args.output.as_ref().map_or(Ok("png"), |path| flags::format_of("-o", path, &formats))?;
    args.extras.check_report_name()?;

    let scene = flags::load(&args.inputs, &options)?;
    let shot = args.drawing.shot(&scene);
    let output = args.output.clone().unwrap_or_else(|| flags::default_output(&args.inputs, &shot, "png"));
    let is_asked_to_move = args.frames.is_some() || args.turntable.is_some();
    let is_animation = VIDEO_FORMATS.contains(&format)
        || is_asked_to_move
        || (format == "png" && scene.animation().is_some());
    if format == "svg" && is_asked_to_move {
        return Err(Error::Request(
            "an animation is written as .png frames or as a video, not as .svg".into(),
        ));
    }
    if (is_animation || format == "svg") && (args.extras.report.is_some() || args.extras.dump.is_some()) {
        return Err(Error::Request("--report and --dump describe one .png picture".into()));
    }
    if is_animation {
        let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
        let sequence =
            FrameSequence { scene: &scene, shot: &shot, turntable: args.turntable, frames: args.frames };
        if format == "png" {
            sequence.write_pictures(&mut renderer, &output)
        } else {
            sequence.write_video(&mut renderer, &output, format)
        }?;
        return renderer.close();
    }
    still(&args, &scene, &shot, AtomicFile::create(&output)?, format)?;
    terminal::say(format_args!("wrote {}", output.display()));
    Ok(())
}

fn still(args: &Args, scene: &Scene, shot: &Shot, output: AtomicFile, format: &str) -> Result<()> {
    // The outputs are open first, so that a wrong path fails before the work and not after it.
    let report_file = args.extras.report.as_ref().map(AtomicFile::create).transpose()?;
    let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
    if format == "svg" {
        renderer.render_svg(scene, shot, output)?;
        return renderer.close();
    }
    if let Some(folder) = &args.extras.dump {
        renderer.dump(scene, shot, folder)?;
    }
    renderer.on_progress(Progress::new("tiles").reporter());
    let report = renderer.render_png(scene, shot, output)?;
    renderer.close()?;
    report_file.map_or(Ok(()), |file| file.finish_with(report.to_json().as_bytes()))?;
    terminal::warn(&report.warnings);
    terminal::print(&report)
}
