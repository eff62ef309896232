//! The flags that several subcommands share.

use std::path::{Path, PathBuf};

use crate::{DeviceOptions, Error, LoadOptions, Result, Scene, Settings, Shot, Up, View, Viewpoint};

use super::terminal;

/// The flags that give any setting a value.
#[derive(clap::Args)]
pub struct Assignments {
    /// `paper` runs each paper's own algorithm, and nothing else
    #[arg(long, value_name = "default|paper")]
    preset: Option<String>,
    /// Sets any setting; `veduta settings` lists them
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
}

impl Assignments {
    pub fn added_to(&self, mut settings: Settings) -> Result<Settings> {
        if let Some(preset) = &self.preset {
            settings.set("preset", preset)?;
        }
        for assignment in &self.assignments {
            let (key, value) = split_assignment("--set", assignment)?;
            settings.set(key, value)?;
        }
        Ok(settings)
    }
}

/// How the inputs are read.
#[derive(clap::Args)]
pub struct Loading {
    #[command(flatten)]
    assignments: Assignments,
    /// The axis that points up in the models
    #[arg(long, value_name = "y|z")]
    up: Option<Up>,
}

impl Loading {
    /// `settings` has the values of flags such as `--style`.
    pub fn options(&self, settings: Settings) -> Result<LoadOptions> {
        let mut options = LoadOptions::default();
        (options.up, options.settings) = (self.up, self.assignments.added_to(settings)?);
        Ok(options)
    }
}

pub fn split_assignment<'a>(flag: &str, text: &'a str) -> Result<(&'a str, &'a str)> {
    let (key, value) = text
        .split_once('=')
        .ok_or_else(|| Error::Request(format!("{flag} takes KEY=VALUE, not `{text}`")))?;
    Ok((key.trim(), value))
}

pub fn load(inputs: &[PathBuf], options: &LoadOptions) -> Result<Scene> {
    let (progress, mut options) = (terminal::Progress::new("% read"), options.clone());
    options.on_progress(progress.reporter());
    // A reader's panic comes back as an error about its file, which says all that the hook would print.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let scene = crate::import::without_panic(|| Scene::load_all(inputs, &options));
    std::panic::set_hook(hook);
    drop(progress);
    let scene = scene.map_err(crate::Error::Scene)??;
    terminal::warn(scene.warnings());
    Ok(scene)
}

/// What is drawn, from where, and on which device.
#[derive(clap::Args)]
pub struct Drawing {
    /// The style; `veduta settings style` lists them
    #[arg(long)]
    style: Option<String>,
    /// Pixels, or a sheet such as A3 or A4-portrait
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    /// Pixels to the inch; line widths are lengths on the page
    #[arg(long, value_name = "N")]
    dpi: Option<String>,
    /// The drawing scale of an orthographic view
    #[arg(long, value_name = "1:N")]
    scale: Option<String>,
    #[command(flatten)]
    loading: Loading,

    /// Where the camera stands
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true, help_heading = "Camera")]
    eye: Option<[f64; 3]>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true, help_heading = "Camera")]
    target: Option<[f64; 3]>,
    /// The vertical field of view
    #[arg(long, value_name = "DEG", help_heading = "Camera")]
    fov: Option<f64>,
    /// Projects orthographically
    #[arg(long, help_heading = "Camera")]
    ortho: bool,
    /// An orthographic plan view
    #[arg(long, value_name = "top|front|side|iso", conflicts_with_all = ["eye", "camera"], help_heading = "Camera")]
    view: Option<View>,
    /// One of the scene's cameras
    #[arg(long, value_name = "NAME", help_heading = "Camera")]
    camera: Option<String>,

    #[command(flatten)]
    pub device: Device,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Device")]
pub struct Device {
    /// A device from `veduta devices`
    #[arg(long, value_name = "INDEX|NAME")]
    device: Option<String>,
    /// Fails on any message of the Vulkan validation layer
    #[arg(long)]
    validate: bool,
    /// Reads shaders from this copy of glsl/
    #[arg(long, value_name = "DIR")]
    shaders: Option<PathBuf>,
}

impl Device {
    pub fn options(&self) -> DeviceOptions {
        let mut options = DeviceOptions::default();
        (options.device, options.validate, options.shaders) =
            (self.device.clone(), self.validate, self.shaders.clone());
        options
    }
}

impl Drawing {
    pub fn load_options(&self) -> Result<LoadOptions> {
        let mut settings = Settings::default();
        for (key, value) in
            [("style", &self.style), ("size", &self.size), ("dpi", &self.dpi), ("scale", &self.scale)]
        {
            if let Some(value) = value {
                settings.set(key, value)?;
            }
        }
        self.loading.options(settings)
    }

    pub fn shot(&self, scene: &Scene) -> Shot {
        let mut shot = scene.shot();
        shot.viewpoint = self.viewpoint();
        shot
    }

    pub fn viewpoint(&self) -> Viewpoint {
        let mut viewpoint = Viewpoint::default();
        (viewpoint.camera, viewpoint.view) = (self.camera.clone(), self.view);
        (viewpoint.eye, viewpoint.target) = (self.eye, self.target);
        (viewpoint.fov, viewpoint.ortho) = (self.fov, self.ortho.then_some(true));
        viewpoint
    }
}

/// What `render` and `explain` take besides the drawing itself.
#[derive(clap::Args)]
pub struct Extras {
    /// Writes every intermediate image into this folder, as .png and .npy
    #[arg(long, value_name = "DIR")]
    pub dump: Option<PathBuf>,
    /// Writes the timings, counters and settings as JSON
    #[arg(long, value_name = "FILE.json")]
    pub report: Option<PathBuf>,
    /// Leaves the background out
    #[arg(long)]
    transparent: bool,
}

impl Extras {
    pub fn load_options(&self, drawing: &Drawing) -> Result<LoadOptions> {
        let mut options = drawing.load_options()?;
        if self.transparent {
            options.settings.set("output.transparent", "true")?;
        }
        Ok(options)
    }

    pub fn check_report_name(&self) -> Result<()> {
        self.report.as_ref().map_or(Ok(()), |path| format_of("--report", path, &["json"]).map(drop))
    }
}

fn point(text: &str) -> Result<[f64; 3], String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("a point is three numbers, like 4,1.5,-9".into())
}

/// Which of `known` the file's name ends in. A name without an ending, like a device's, is the first.
pub fn format_of<'a>(flag: &str, path: &Path, known: &[&'a str]) -> Result<&'a str> {
    let Some(ending) = path.extension() else { return Ok(known[0]) };
    let found = known.iter().find(|known| ending.eq_ignore_ascii_case(known));
    found.copied().ok_or_else(|| {
        Error::Request(format!("{flag} {}: the name must end in .{}", path.display(), known.join(" or .")))
    })
}

/// INPUT-STYLE, in the current folder.
pub fn default_output(inputs: &[PathBuf], shot: &Shot, ending: &str) -> PathBuf {
    let stem = inputs[0].file_stem().unwrap_or_default().to_string_lossy();
    format!("{stem}-{}.{ending}", shot.settings.text("style").unwrap_or_default()).into()
}
