//! Reads a figure's recipe. `docs/figures.md` describes the format.

use std::path::{Path, PathBuf};

use super::checks::Check;
use super::measures::Measure;
use super::panel::Panel;
use crate::base::error::unknown;
use crate::base::files::read_text;
use crate::import::bundled;
use crate::import::scene_file::read_settings;
use crate::import::scene_file::table::{self, Field, Table};
use crate::import::source;
use crate::{Error, Result, Settings, Viewpoint};

/// Every file under `scenes/figures/`, by its name.
const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/figures.rs"));

/// What a panel can say for itself, and the figure for all of its panels.
const PANEL_KEYS: [&str; 10] =
    ["input", "camera", "view", "eye", "target", "fov", "set", "dump", "crop", "measure"];

/// The recipe of one figure: some renders, side by side.
pub struct Figure {
    pub(super) id: String,
    /// What it was loaded as: its ID, or a path.
    pub(super) named: String,
    text: String,
    pub(super) title: String,
    pub(super) source: String,
    pub(super) shows: String,
    pub(super) claim: Option<String>,
    pub(super) columns: usize,
    pub(super) panels: Vec<Panel>,
    pub(super) checks: Vec<Check>,
}

impl Figure {
    /// The IDs of the built-in figures, paper by paper.
    pub fn ids() -> Vec<&'static str> {
        let mut ids: Vec<&str> = EMBEDDED.iter().map(|(name, _)| name.trim_end_matches(".toml")).collect();
        ids.sort_by_key(|id| {
            (crate::styles::BUILT_IN.iter().position(|style| id.starts_with(style.name)), id.len(), *id)
        });
        ids
    }

    /// A built-in figure by its ID, or a recipe from a `.toml` file.
    pub fn load(id_or_path: &str) -> Result<Self> {
        let path = Path::new(id_or_path);
        let text = match EMBEDDED.iter().find(|(name, _)| name.strip_suffix(".toml") == Some(id_or_path)) {
            Some((_, text)) => text.to_string(),
            None if path.extension().is_some() => read_text(path)?,
            None => return Err(Error::Request(unknown("figure", id_or_path, Self::ids()))),
        };
        let root = table::parse(path, &text)?;
        let figure = Field::root(path, &text, &root).table(
            &[
                &["version", "title", "source", "shows", "claim", "columns", "panels", "checks"][..],
                &PANEL_KEYS,
            ]
            .concat(),
        )?;
        let version = figure.require("version")?;
        if version.value::<f64>()? != 1.0 {
            return Err(version.error("this Veduta reads version 1 of recipes"));
        }
        let panels = figure.require("panels")?;
        let panels: Vec<Panel> = Some(panels.list()?)
            .filter(|list| !list.is_empty())
            .ok_or_else(|| panels.error("a figure needs a panel"))?
            .iter()
            .map(|field| panel(field, &figure))
            .collect::<Result<_>>()?;
        let checks = figure.list("checks")?;
        let checks =
            checks.iter().map(|field| Check::read(field, panels.len())).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            checks: checks.into_iter().flatten().collect(),
            id: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            named: id_or_path.into(),
            title: figure.require("title")?.text()?,
            source: figure.value("source")?.unwrap_or_default(),
            shows: figure.value("shows")?.unwrap_or_default(),
            claim: figure.value("claim")?,
            columns: figure
                .read("columns", |field| field.within(1.0, 16.0))?
                .map_or(panels.len(), |columns| columns as usize),
            panels,
            text: text.clone(),
        })
    }

    /// Gives every panel these values, which outrank the recipe's.
    pub fn with_settings(mut self, settings: &Settings) -> Self {
        self.panels.iter_mut().for_each(|panel| panel.settings.merge(settings));
        self
    }

    /// Its ID, which names its picture.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The recipe's TOML.
    pub fn recipe(&self) -> &str {
        &self.text
    }
}

fn panel(field: &Field, figure: &Table) -> Result<Panel> {
    let own = field.table(&[&["label"][..], &PANEL_KEYS].concat())?;
    let either = |key| if own.get(key).is_some() { &own } else { figure };
    let mut settings = Settings::default();
    for set in [figure.get("set"), own.get("set")].into_iter().flatten() {
        read_settings(set, "", &Settings::catalog(), &mut settings)?;
    }
    let input = either("input").require("input")?;
    let name = input.text()?;
    let measure = |field: &Field| Ok(Measure::named(&field.text()?));
    Ok(Panel {
        label: own.require("label")?.text()?,
        input: match bundled::named(Path::new(&name)) {
            Some(_) => PathBuf::from(name),
            None => source::resolve(input.path, &name).map_err(|cause| input.error(cause))?,
        },
        viewpoint: Viewpoint {
            camera: either("camera").value("camera")?,
            view: either("view").value("view")?,
            eye: either("eye").read("eye", Field::numbers)?,
            target: either("target").read("target", Field::numbers)?,
            fov: either("fov").value("fov")?,
            ..Viewpoint::default()
        },
        settings,
        dump: either("dump").value("dump")?,
        crop: either("crop").read("crop", Field::numbers)?,
        measures: either("measure").list("measure")?.iter().map(measure).collect::<Result<_>>()?,
    })
}
