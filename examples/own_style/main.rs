//! Veduta's command line with one more style. `docs/tutorial.md` builds it step by step.
//!
//! ```sh
//! cargo run --example own_style -- bench palace --style toon
//! ```

mod toon;

use std::process::ExitCode;

fn main() -> veduta::Result<ExitCode> {
    veduta::register_style(&toon::STYLE)?;
    Ok(veduta::cli::run())
}
