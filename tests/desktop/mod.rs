//! A private X server with the viewer on it, which tests send input to and take screenshots of.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::{RgbImage, imageops};

/// Far more than any step takes, since the machine may be slow and busy. Only a failure waits it out.
const PATIENCE: Duration = Duration::from_secs(120);
pub const PANEL_WIDTH: u32 = 340;

/// Ends with the test, also with one that fails.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // Asked, and not killed, an X server removes its socket.
        if matches!(self.0.try_wait(), Ok(None)) {
            _ = Command::new("sh").arg("-c").arg(format!("kill {}", self.0.id())).status();
            _ = self.0.wait();
        }
    }
}

pub struct Desktop {
    viewer: Process,
    _server: Process,
    display: String,
    window: String,
    folder: PathBuf,
    scale: u32,
    /// The window's width that the panel takes, in pixels.
    pub panel: u32,
}

/// The binary, in `folder` and without a display.
pub fn veduta(folder: &Path) -> Command {
    without_display(Path::new(env!("CARGO_BIN_EXE_veduta")), folder)
}

fn without_display(program: &Path, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(folder)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET");
    command
}

impl Desktop {
    /// Starts `veduta view --validate` on a screen with `scale` pixels to the point.
    pub fn start(folder: &Path, scale: u32, arguments: &[&str]) -> Self {
        Self::start_program(Path::new(env!("CARGO_BIN_EXE_veduta")), folder, scale, arguments)
    }

    /// The same for another program that has Veduta's command line.
    pub fn start_program(program: &Path, folder: &Path, scale: u32, arguments: &[&str]) -> Self {
        let server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp", "-noreset"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Process(server.expect("this test needs Xvfb, from the package xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        let display = format!(":{}", number.trim());
        let log = File::create(folder.join("viewer.log")).unwrap();
        let viewer = without_display(program, folder)
            .args(["view", "--validate"])
            .args(arguments)
            .env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", scale.to_string())
            .stderr(log)
            .spawn();
        let (viewer, panel) = (Process(viewer.unwrap()), PANEL_WIDTH * scale);
        Self { viewer, _server: server, display, window: String::new(), folder: folder.into(), scale, panel }
    }

    /// Waits for the window, and gives it the keyboard, which no window manager is there to do.
    pub fn focused(mut self) -> Self {
        self.window = self.wait("the window", |desktop| {
            let found = desktop.run("xdotool", "search --onlyvisible --name Veduta$")?;
            Some(String::from_utf8(found).unwrap().trim().into())
        });
        self.xdotool("windowfocus --sync WINDOW");
        self
    }

    fn run(&self, program: &str, arguments: &str) -> Option<Vec<u8>> {
        let arguments = arguments.replace("WINDOW", &self.window);
        let output = Command::new(program).args(arguments.split(' ')).env("DISPLAY", &self.display).output();
        let output =
            output.unwrap_or_else(|_| panic!("this test needs {program} (packages xdotool, imagemagick)"));
        output.status.success().then_some(output.stdout)
    }

    /// `WINDOW` stands for the viewer's.
    pub fn xdotool(&self, commands: &str) {
        assert!(self.run("xdotool", commands).is_some(), "xdotool {commands} failed\n{}", self.log());
    }

    pub fn click(&self, x: u32, y: u32) {
        self.xdotool(&format!("mousemove {} {} click 1", x * self.scale, y * self.scale));
    }

    pub fn drag(&self, button: u32, from: [u32; 2], to: [u32; 2]) {
        let [from, to] = [from, to].map(|[x, y]| format!("mousemove {} {}", x * self.scale, y * self.scale));
        self.xdotool(&format!("{from} mousedown {button} {to} mouseup {button}"));
    }

    fn log(&self) -> String {
        fs::read_to_string(self.folder.join("viewer.log")).unwrap()
    }

    pub fn title(&self) -> String {
        String::from_utf8(self.run("xdotool", "getwindowname WINDOW").unwrap_or_default())
            .unwrap()
            .trim()
            .into()
    }

    /// The whole window.
    pub fn screenshot(&self) -> Option<RgbImage> {
        let file = self.run("import", "-silent -window WINDOW -depth 8 bmp3:-")?;
        Some(image::load_from_memory(&file).unwrap().into_rgb8())
    }

    pub fn wait<T>(&mut self, what: &str, mut probe: impl FnMut(&Self) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(found) = probe(self) {
                return found;
            }
            if let Some(status) = self.viewer.0.try_wait().unwrap() {
                panic!("waiting for {what}, the viewer ended with {status}:\n{}", self.log());
            }
            if start.elapsed() > PATIENCE {
                let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{what}.png"));
                self.screenshot().inspect(|screenshot| screenshot.save(&path).unwrap());
                panic!("gave up waiting for {what}, at the title `{}`; see {}", self.title(), path.display());
            }
            std::thread::sleep(Duration::from_millis(40));
        }
    }

    /// Waits until the viewer is at rest with `state` in its title, and shows a picture that `is_right`.
    pub fn picture(&mut self, what: &str, state: &str, is_right: impl Fn(&RgbImage) -> bool) -> RgbImage {
        let mut previous = None;
        self.wait(what, |desktop| {
            let is_at_rest = || desktop.title().ends_with(&format!(" - {state} - Veduta"));
            let window = is_at_rest().then(|| desktop.screenshot()).flatten().filter(|_| is_at_rest());
            let picture = window.map(|window| {
                imageops::crop_imm(
                    &window,
                    0,
                    0,
                    window.width().saturating_sub(desktop.panel),
                    window.height(),
                )
                .to_image()
            });
            // The title may be a frame ahead of the screen, so the picture has to be seen twice.
            let is_stable = std::mem::replace(&mut previous, picture.clone()) == picture;
            picture.filter(|picture| is_stable && is_right(picture))
        })
    }

    /// Presses `keys`, and waits for the file that they save.
    pub fn save(&mut self, keys: &str, name: &str) -> PathBuf {
        self.xdotool(&format!("key {keys}"));
        let path = self.folder.join(name);
        self.wait(name, |_| path.exists().then_some(()));
        // This clears the notice off the picture.
        self.xdotool("key Escape");
        path
    }

    /// The exit code, and all that the viewer wrote to standard error.
    pub fn exit(mut self) -> (Option<i32>, String) {
        let start = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the viewer does not end");
            std::thread::sleep(Duration::from_millis(40));
        }
        (self.viewer.0.wait().unwrap().code(), self.log())
    }

    pub fn quit(self) {
        self.xdotool("key ctrl+q");
        assert_eq!(self.exit(), (Some(0), String::new()));
    }
}
