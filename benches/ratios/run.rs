//! Runs programs, and takes their time and memory.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A folder for the files of one run.
pub struct Workspace(tempfile::TempDir);

/// What a whole process took and printed.
pub struct Process {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Workspace {
    pub fn new() -> Outcome<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Outcome<PathBuf> {
        std::fs::write(self.path(name), content)?;
        Ok(self.path(name))
    }

    /// Runs `command` in this folder, under GNU time for its peak memory.
    pub fn run(&self, command: &Command) -> Outcome<Process> {
        let mut timed = Command::new("time");
        timed.args(["-f", "%M", "-o", "kilobytes"]).arg(command.get_program()).args(command.get_args());
        let start = Instant::now();
        let done = timed
            .current_dir(self.0.path())
            .output()
            .map_err(|error| format!("GNU time: {error}; benches/peers/install installs it"))?;
        let seconds = start.elapsed().as_secs_f64();
        if !done.status.success() {
            return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&done.stderr)).into());
        }
        let kilobytes: f64 = std::fs::read_to_string(self.path("kilobytes"))?.trim().parse()?;
        Ok(Process { seconds, megabytes: kilobytes / 1024.0, output: String::from_utf8(done.stdout)? })
    }

    /// Runs `veduta VERB INPUT FLAGS`, and reads its report.
    pub fn report(&self, verb: &str, input: &Path, flags: &str) -> Outcome<(Value, Process)> {
        self.report_of(veduta(verb, input, flags))
    }

    pub fn report_of(&self, mut command: Command) -> Outcome<(Value, Process)> {
        let process = self.run(command.args(["--report", "report.json"]))?;
        Ok((serde_json::from_slice(&std::fs::read(self.path("report.json"))?)?, process))
    }
}

/// The papers' own techniques, and then Veduta's defaults.
pub const PRESETS: [&str; 2] = ["paper", "default"];

pub fn veduta(verb: &str, input: &Path, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_veduta"));
    command.arg(verb).arg(input).args(flags.split_whitespace());
    command
}

/// Runs two programs in turns, three times over, so that the machine's drift cancels in each pair's ratio.
/// Returns the pair with the median ratio, and the ratios as text.
pub fn in_turns<T>(mut pair: impl FnMut() -> Outcome<(f64, T)>) -> Outcome<(T, String)> {
    let mut pairs = (0..3).map(|_| pair()).collect::<Outcome<Vec<_>>>()?;
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let text = format!("{:.2}x as fast ({:.2} to {:.2})", pairs[1].0, pairs[0].0, pairs[2].0);
    Ok((pairs.swap_remove(1).1, text))
}

pub fn median(stats: &Value) -> f64 {
    stats["median"].as_f64().expect("a report's times have medians")
}

pub fn frame_ms(report: &Value) -> f64 {
    median(&report["frame_ms"])
}

/// The passes that take a twentieth of the frame or more.
pub fn profile(report: &Value) -> String {
    let passes = report["passes"].as_array().into_iter().flatten();
    passes
        .filter(|pass| median(&pass["ms"]) >= 0.05 * frame_ms(report))
        .map(|pass| format!("{} {:.0}", pass["name"].as_str().unwrap_or_default(), median(&pass["ms"])))
        .collect::<Vec<_>>()
        .join(", ")
}
