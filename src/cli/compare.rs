//! `veduta compare`

use std::path::PathBuf;

use crate::{Benchmark, Error, Result};

use super::terminal;

/// Gives the ratio of each pass's time between two JSON reports
#[derive(clap::Args)]
pub struct Args {
    /// The earlier report
    #[arg(value_name = "A.json")]
    before: PathBuf,
    /// The later one
    #[arg(value_name = "B.json")]
    after: PathBuf,
    /// Fails if B/A is surely above this, such as 1.1, for a frame or a pass of 5% or more
    #[arg(long, value_name = "RATIO")]
    fail_above: Option<f64>,
}

pub fn run(args: Args) -> Result<()> {
    if args.fail_above.is_some_and(|limit| !limit.is_finite() || limit <= 0.0) {
        return Err(Error::Request("--fail-above takes a ratio above 0, such as 1.1".into()));
    }
    let comparison = Benchmark::read(args.before)?.compare(&Benchmark::read(args.after)?)?;
    terminal::warn(comparison.warnings());
    terminal::print(&comparison)?;
    match args.fail_above.map(|limit| (limit, comparison.regressions(limit))) {
        Some((limit, slower)) if !slower.is_empty() => {
            Err(Error::Scene(format!("more than {limit} times as slow: {}", slower.join(", "))))
        }
        _ => Ok(()),
    }
}
