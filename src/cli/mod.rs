//! The command line. It uses only the library's public API, and there is one file for each subcommand.

mod bench;
mod devices;
mod flags;
mod info;
mod render;
mod settings;
mod terminal;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use veduta::Error;

const EXAMPLES: &str = "\
Examples:
  veduta render temple
  veduta render house.obj --style blueprint -o house.png
  veduta render house.glb --style blueprint --set 'blueprint.focus=*Stair*'
  veduta bench house.glb --style blueprint --report house.json";

/// Draws 3D models as an illustrator would, and measures what each Vulkan pass costs.
#[derive(Parser)]
#[command(name = "veduta", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Args),
    Bench(bench::Args),
    View(view::Args),
    Info(info::Args),
    Settings(settings::Args),
    /// Lists the Vulkan devices
    Devices,
}

pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Render(args) => render::run(args),
        Command::Bench(args) => bench::run(args),
        Command::View(args) => view::run(args),
        Command::Info(args) => info::run(args),
        Command::Settings(args) => settings::run(args),
        Command::Devices => devices::run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(format_args!("error: {error}"));
            // Like clap, which exits with 2 on a wrong command line.
            ExitCode::from(if matches!(error, Error::Request(_)) { 2 } else { 1 })
        }
    }
}
