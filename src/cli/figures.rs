//! `veduta figures`

use std::path::PathBuf;

use crate::{AtomicFile, Error, Figure, Gallery, Renderer, Result, Settings};

use super::animate::make_folder;
use super::flags::{Assignments, Device};
use super::terminal::{self, Progress};

/// Repeats the experiments behind the papers' figures, on the bundled scenes
#[derive(clap::Args)]
pub struct Args {
    /// Figures such as ink-8, or recipe files of your own; without any, all
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// The folder for the figures, index.html and figures.json
    #[arg(short, long, value_name = "DIR", default_value = "figures")]
    output: PathBuf,
    /// Prints the figures' IDs, one a line
    #[arg(long)]
    list: bool,
    /// Prints the figures' recipes, to copy and change
    #[arg(long, conflicts_with = "list")]
    recipe: bool,
    /// Scales every panel's size, for a quick look
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    zoom: f64,
    /// Exits with 1 if a check fails
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    assignments: Assignments,
    #[command(flatten)]
    device: Device,
}

pub fn run(args: Args) -> Result<()> {
    let ids =
        if args.ids.is_empty() { Figure::ids().into_iter().map(String::from).collect() } else { args.ids };
    let settings = args.assignments.added_to(Settings::default())?;
    let figures =
        ids.iter().map(|id| Ok(Figure::load(id)?.with_settings(&settings))).collect::<Result<Vec<_>>>()?;
    if args.list || args.recipe {
        return figures.iter().try_for_each(|figure| {
            terminal::print(format_args!("{}\n", if args.list { figure.id() } else { figure.recipe() }))
        });
    }
    make_folder(&args.output)?;
    let index = AtomicFile::create(args.output.join("index.html"))?;
    let verdicts = AtomicFile::create(args.output.join("figures.json"))?;
    let mut renderer = Renderer::with_options(&args.device.options())?;
    let (mut gallery, mut progress) = (Gallery::default(), Progress::new("figures").reporter());
    for (done, figure) in figures.iter().enumerate() {
        gallery.add(&mut renderer, figure, args.zoom, args.output.join(format!("{}.png", figure.id())))?;
        progress(done + 1, figures.len());
    }
    drop(progress);
    renderer.close()?;
    index.finish_with(gallery.to_html().as_bytes())?;
    verdicts.finish_with(gallery.to_json().as_bytes())?;
    terminal::say(format_args!(
        "wrote {} figures and {}",
        figures.len(),
        args.output.join("index.html").display()
    ));
    let failures = gallery.failures();
    terminal::warn(&failures);
    if args.check && !failures.is_empty() {
        return Err(Error::Scene(format!("{} of the figures' checks failed", failures.len())));
    }
    Ok(())
}
