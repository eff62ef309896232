//! Lesson 6: timing a pass truthfully. `docs/lessons/6-timing.md` goes with it.
//!
//! ```sh
//! cargo run --release --example lesson6_timing -- timing.svg
//! ```

use std::io::Write;
use std::time::Instant;

use veduta::style::{
    Bind, DrawContext, Format, Frame, FrameLog, Image, Load, Style, StyleInfo, extra, settings, shader_struct,
};
use veduta::{AtomicFile, BenchOptions, Case, DeviceOptions, Renderer, Report, Result, Scene};

settings! {
    /// Whether the host waits for the heavy pass, before it records the light one.
    WAIT: bool = extra("timing.wait", "false");
}

/// The style `timing`: a heavy pass and then a light one. Neither reads what the other writes.
pub static STYLE: StyleInfo = StyleInfo::new("timing", || Box::new(Timing))
    .settings(ALL)
    .shaders(&[("timing/work.frag", include_str!("glsl/timing/work.frag"))])
    .samples(|_| 1);

shader_struct! {
    struct Work {
        steps: u32,
    }
}

struct Timing;

impl Style for Timing {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, _: &mut FrameLog) -> Result<Image> {
        let heavy = context.image(frame, "heavy", Format::R8G8B8A8_SRGB)?;
        let light = context.image(frame, "light", Format::R8G8B8A8_SRGB)?;
        let pass = frame.fullscreen("timing/heavy", "timing/work.frag").color(&heavy, Load::DontCare);
        let query = pass.parameters(&Work { steps: 200 }).fill_counted()?;
        if context.settings.get(&WAIT) {
            frame.count(query)?;
        }
        let pass = frame.fullscreen("timing/light", "timing/work.frag").color(&light, Load::DontCare);
        pass.parameters(&Work { steps: 20 }).fill()?;
        Ok(light)
    }
}

/// One way of measuring, and what it gave.
pub struct Trial {
    /// What was done differently.
    pub name: &'static str,
    /// The times and the counters.
    pub report: Report,
    /// What a stopwatch on the host shows for one frame.
    pub wall_ms: f64,
}

/// Times the same two passes in four ways.
pub fn trials(device: &DeviceOptions) -> Result<Vec<Trial>> {
    let (scene, mut renderer) = (Scene::load("plane")?, Renderer::with_options(device)?);
    let mut case = Case::new("timing", &scene);
    case.shot.settings.set("style", "timing")?.set("size", "640x360")?;

    // The first picture pays for uploading the scene, allocating images and making pipelines.
    let start = Instant::now();
    let report = renderer.render(&scene, &case.shot)?.report().clone();
    let mut trials = vec![Trial { name: "cold start", report, wall_ms: 1e3 * start.elapsed().as_secs_f64() }];

    for (name, has_barriers, wait) in
        [("isolated", true, "false"), ("no barriers", false, "false"), ("a wait", true, "true")]
    {
        let mut options = BenchOptions::default();
        (options.isolate_passes, options.warmup, options.frames) = (has_barriers, 5, 21);
        case.shot.settings.set("timing.wait", wait)?;
        let report = renderer.bench(std::slice::from_ref(&case), &options)?.cases.remove(0);
        trials.push(Trial { name, wall_ms: report.frame_ms.median, report });
    }
    renderer.close().map(|()| trials)
}

/// The heavy pass, the light pass, the whole frame on the device, and the host's wall clock.
fn times(trial: &Trial) -> [f64; 4] {
    let passes = &trial.report.passes;
    [passes[0].ms.median, passes[1].ms.median, trial.report.gpu_ms.median, trial.wall_ms]
}

/// A row of bars for each trial: the two passes, over the wall clock in grey.
fn chart(trials: &[Trial]) -> String {
    let scale = 440.0 / trials.iter().map(|trial| trial.wall_ms).fold(0.0, f64::max);
    let device = trials[0].report.device.name.replace(['<', '&'], " ");
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 180' font-family='sans-serif' font-size='13'>\
         <rect width='640' height='180' fill='white'/>\
         <text x='10' y='165'>Blue: heavy pass. Orange: light pass. Grey: wall clock. {device}</text>"
    );
    for (trial, y) in trials.iter().zip((12..).step_by(34)) {
        let [heavy, light, _, wall] = times(trial).map(|ms| ms * scale);
        for (x, width, color) in [(0.0, wall, "#ccc"), (0.0, heavy, "#2b6cb0"), (heavy, light, "#dd8020")] {
            svg += &format!(
                "<rect x='{:.1}' y='{y}' width='{width:.1}' height='22' fill='{color}'/>",
                100.0 + x
            );
        }
        svg += &format!("<text x='10' y='{}'>{}</text>", y + 16, trial.name);
        svg += &format!("<text x='{:.1}' y='{}'>{:.1} ms</text>", 106.0 + wall, y + 16, trial.wall_ms);
    }
    svg + "</svg>\n"
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (mut path, mut device) = ("timing.svg".to_owned(), DeviceOptions::default());
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--validate" => device.validate = true,
            name if name.ends_with(".svg") => path = argument,
            _ => return Err(format!("`{argument}` is neither an option nor an .svg").into()),
        }
    }
    veduta::register_style(&STYLE)?;
    let trials = trials(&device)?;
    println!("Milliseconds on {}", trials[0].report.device.name);
    println!("{:12}{:>9}{:>9}{:>9}{:>9}", "", "heavy", "light", "device", "wall");
    for trial in &trials {
        println!("{:12}{}", trial.name, times(trial).map(|ms| format!("{ms:9.3}")).concat());
    }
    let mut file = AtomicFile::create(path)?;
    file.write_all(chart(&trials).as_bytes())?;
    Ok(file.finish()?)
}
