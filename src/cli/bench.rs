//! `veduta bench`

use std::path::PathBuf;
use std::time::Duration;

use crate::{AtomicFile, BenchOptions, Case, Renderer, Result};

use super::flags::{self, Drawing};
use super::terminal::{self, Progress};

const EXAMPLES: &str = "\
Examples:
  veduta bench --report suite.html
  veduta bench temple --sweep blueprint.strategy=peel,single-pass --sweep blueprint.layers=4,8,16
  veduta bench house.glb --sweep style=ink,city --sweep size=640x360,1280x720 --report house.csv";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Timing {
    /// Barriers keep passes apart, so each time is that pass's own
    Isolated,
    /// Passes overlap, so only the frame's time is exact
    Free,
    /// Several frames are in flight, without timestamps between passes; it gives throughput
    Batch,
}

/// Times each pass over many frames
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Models, .toml scene files, or bundled scenes; without any, the standard suite
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The frames to time; without it, until the median is known within 1%
    #[arg(long, value_name = "N")]
    frames: Option<u32>,
    /// The untimed frames before them; without it, until the times are steady
    #[arg(long, value_name = "N")]
    warmup: Option<u32>,
    /// The longest that each case is timed for without --frames
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    time_limit: Duration,
    /// Runs every value of a setting, of `size` or of `style`; several sweeps multiply
    #[arg(long, value_name = "KEY=A,B,C")]
    sweep: Vec<String>,
    /// How passes are timed
    #[arg(long, value_enum, default_value = "isolated")]
    timing: Timing,
    /// Holds the camera still, so that styles may reuse what depends on it
    #[arg(long)]
    still: bool,
    /// Writes the results; it can be given once for each form
    #[arg(long, value_name = "FILE.json|csv|html")]
    report: Vec<PathBuf>,
    /// Writes every frame and pass as a Chrome trace, for Perfetto
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    drawing: Drawing,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("write a number of seconds, like 2.5".into())
}

pub fn run(args: Args) -> Result<()> {
    let loading = args.drawing.load_options()?;
    let sweep = |text: &String| {
        let (key, values) = flags::split_assignment("--sweep", text)?;
        Ok((key.into(), values.split(',').map(|value| value.trim().into()).collect()))
    };
    let sweeps = args.sweep.iter().map(sweep).collect::<Result<Vec<_>>>()?;
    let open = |path: &PathBuf| {
        Ok((flags::format_of("--report", path, &["json", "csv", "html"])?, AtomicFile::create(path)?))
    };
    let mut files = args.report.iter().map(open).collect::<Result<Vec<_>>>()?;
    files.extend(args.trace.map(AtomicFile::create).transpose()?.map(|file| ("trace", file)));

    let mut cases = if args.inputs.is_empty() {
        Case::suite(&loading, &sweeps)
    } else {
        Case::sweep(&args.inputs, &loading, &sweeps)
    }?;
    terminal::warn(cases[0].scene.warnings());
    cases.iter_mut().for_each(|case| case.shot.viewpoint = args.drawing.shot(&case.scene).viewpoint);
    let mut options = BenchOptions::default();
    (options.frames, options.until_narrow) = (args.frames.unwrap_or_default(), args.frames.is_none());
    (options.warmup, options.until_steady) = (args.warmup.unwrap_or_default(), args.warmup.is_none());
    (options.time_limit, options.in_flight) = (args.time_limit, args.timing == Timing::Batch);
    options.adds_throughput = args.timing == Timing::Isolated;
    (options.isolate_passes, options.move_camera) = (args.timing == Timing::Isolated, !args.still);

    let mut renderer = Renderer::with_options(&args.drawing.device.options())?;
    renderer.on_progress(Progress::new("frames").reporter());
    let benchmark = renderer.bench(&cases, &options)?;
    renderer.close()?;
    for (format, file) in files {
        let text = match format {
            "csv" => benchmark.to_csv(),
            "html" => benchmark.to_html(),
            "trace" => benchmark.to_trace(),
            _ => benchmark.to_json(),
        };
        file.finish_with(text.as_bytes())?;
    }
    benchmark.cases.iter().for_each(|case| terminal::warn(&case.warnings));
    terminal::print(&benchmark)
}
