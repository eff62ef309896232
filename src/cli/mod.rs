//! The `veduta` command line, for a program that has registered styles of its own. It is the one
//! part of the library that prints.

mod animate;
mod bench;
mod compare;
mod devices;
mod explain;
mod figures;
mod flags;
mod info;
mod interrupt;
mod render;
mod settings;
mod shaders;
mod terminal;
#[cfg(feature = "viewer")]
mod view;

use std::process::ExitCode;

use crate::Error;
use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  veduta render temple
  veduta render house.obj --style blueprint -o house.png
  veduta render house.glb --style blueprint --set 'blueprint.focus=*Stair*'
  veduta render room.glb --style watercolor --size A3 --dpi 300 -o room.png
  veduta render city.json --style city --turntable 120 -o city.mp4
  veduta bench house.glb --style blueprint --sweep blueprint.layers=4,8,16 --report layers.html
  veduta figures -o figures
  veduta explain temple --preset paper -o peeling.html";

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
    #[cfg(feature = "viewer")]
    View(view::Args),
    Explain(explain::Args),
    Compare(compare::Args),
    Shaders(shaders::Args),
    Figures(figures::Args),
    Info(info::Args),
    Settings(settings::Args),
    /// Lists the Vulkan devices
    Devices,
    /// Prints a script that completes commands in a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the command in the process's arguments, and returns its exit code. An interrupt ends the process.
pub fn run() -> ExitCode {
    interrupt::watch();
    let outcome = match Cli::parse().command {
        Command::Render(args) => render::run(args),
        Command::Bench(args) => bench::run(args),
        #[cfg(feature = "viewer")]
        Command::View(args) => view::run(args),
        Command::Explain(args) => explain::run(args),
        Command::Info(args) => info::run(args),
        Command::Settings(args) => settings::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Shaders(args) => shaders::run(args),
        Command::Figures(args) => figures::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "veduta", &mut script);
            terminal::print(String::from_utf8_lossy(&script))
        }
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
