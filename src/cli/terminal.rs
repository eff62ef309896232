//! Output that survives a closed pipe.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use crate::{Error, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Writes a result to standard output. A reader that has had enough, like `head`, is no failure.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.to_string().as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Scene(format!("standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: impl Display) {
    _ = writeln!(io::stderr(), "{text}");
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

/// A bar on standard error that appears after a second, and only in a terminal.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(unit: &str) -> Self {
        let style = ProgressStyle::with_template(&format!("{{bar:40}} {{pos}}/{{len}} {unit}, {{eta}} left"));
        Self(
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_finish(ProgressFinish::AndClear),
        )
    }

    /// Takes the steps done and the steps in all.
    pub fn reporter(&self) -> impl FnMut(usize, usize) + use<> {
        let bar = self.0.clone();
        move |done, total| {
            if total > 1 && bar.elapsed().as_secs() >= 1 {
                bar.set_length(total as u64);
                bar.set_position(done as u64);
            }
        }
    }
}
