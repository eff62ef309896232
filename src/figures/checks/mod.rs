//! A figure's checks: each measures what its paper claims, and holds that to a bound.

mod capture;
mod equations;
mod layers;
mod shadows;
mod statistics;
mod strokes;

use std::fmt;

use serde_json::json;

use super::panel::{Drawn, Panel};
use crate::base::error::unknown;
use crate::import::scene_file::read_settings;
use crate::import::scene_file::table::{Field, Table};
use crate::scene::glob::Glob;
use crate::scene::material::Role;
use crate::{Renderer, Result, Settings};
use capture::Capture;

/// Gives NaN if there is nothing to measure, which then fails the check.
type Measure = fn(&mut Capture) -> Result<f64>;

/// `docs/figures.md` says what each one is.
const MEASURES: &[(&str, Measure)] = &[
    ("mean", statistics::mean),
    ("contrast", statistics::contrast),
    ("largest", statistics::largest),
    ("line-count", statistics::line_count),
    ("moire", statistics::moire),
    ("step", statistics::step),
    ("colors", statistics::colors),
    ("edges-drawn", strokes::edges_drawn),
    ("missing-outlines", strokes::missing_outlines),
    ("stroke-width", strokes::width),
    ("overshoot", strokes::overshoot),
    ("coverage-error", layers::coverage_error),
    ("missed-surfaces", layers::missed_surfaces),
    ("mixing-error", layers::mixing_error),
    ("uncovered", |capture| layers::uncovered(capture, 0)),
    ("uncovered-before", |capture| layers::uncovered(capture, 1)),
    ("color-error", equations::color_error),
    ("detail-error", equations::detail_error),
    ("ambient-error", equations::ambient_error),
    ("open-hatching", equations::open_hatching),
    ("shadow-height", shadows::height),
];

const TARGET_KEYS: [&str; 6] = ["set", "dump", "channel", "region", "object", "role"];

/// What is measured of a panel.
struct Target {
    /// Changes to the panel's settings, which leave out what would disturb the measurement.
    settings: Settings,
    /// An intermediate image, in place of the picture.
    dump: Option<String>,
    channel: Option<usize>,
    /// Left, top, width and height, as shares of the image or of the object's rectangle in it.
    region: [f64; 4],
    /// Only the pixels that show these objects, and faces of a city with this role.
    object: Option<Glob>,
    role: Option<Role>,
}

/// One claim about one panel.
pub struct Check {
    claim: String,
    measure: &'static (&'static str, Measure),
    panel: usize,
    target: Target,
    /// The panel and the target whose measure this one's is divided by.
    divisor: Option<(usize, Target)>,
    /// With this, the value is the measure's distance from it.
    near: Option<f64>,
    bound: f64,
    is_upper_bound: bool,
}

/// The outcome of a check.
pub struct Verdict {
    claim: String,
    panel: String,
    /// How the value was arrived at.
    method: String,
    value: f64,
    bound: f64,
    is_upper_bound: bool,
}

impl Check {
    /// Reads an entry of `checks`, which makes one check for each of its panels.
    pub fn read(field: &Field, panel_count: usize) -> Result<Vec<Self>> {
        let keys = ["claim", "measure", "panels", "against", "near", "at_least", "at_most"];
        let table = field.table(&[&keys[..], &TARGET_KEYS].concat())?;
        let name = table.require("measure")?;
        let wanted = name.text()?;
        let measure = (MEASURES.iter().find(|(known, _)| *known == wanted)).ok_or_else(|| {
            name.error(unknown("measure", &wanted, MEASURES.iter().map(|(known, _)| *known)))
        })?;
        let (bound, is_upper_bound) = match (table.value("at_least")?, table.value("at_most")?) {
            (Some(least), None) => (least, false),
            (None, Some(most)) => (most, true),
            _ => return Err(field.error("a check needs either `at_least` or `at_most`")),
        };
        let place = |field: &Field| Ok(whole_within(field, 1, panel_count)? - 1);
        let listed: Vec<usize> = table.list("panels")?.iter().map(place).collect::<Result<_>>()?;
        let against = table.read("against", |field| field.table(&[&["panel"][..], &TARGET_KEYS].concat()))?;
        let check = |panel| {
            let divisor = |against: &Table| -> Result<_> {
                Ok((against.read("panel", place)?.unwrap_or(panel), Target::read(against, &table)?))
            };
            Ok(Self {
                claim: table.require("claim")?.text()?,
                measure,
                panel,
                target: Target::read(&table, &table)?,
                divisor: against.as_ref().map(divisor).transpose()?,
                near: table.value("near")?,
                bound,
                is_upper_bound,
            })
        };
        if listed.is_empty() {
            (0..panel_count).map(check).collect()
        } else {
            listed.into_iter().map(check).collect()
        }
    }

    /// Draws the panel again for what the measure needs, at no more than its own size.
    pub fn run(
        &self,
        renderer: &mut Renderer,
        panels: &[Panel],
        drawn: &[Drawn],
        zoom: f64,
    ) -> Result<Verdict> {
        let (name, measure) = self.measure;
        let mut take = |panel: usize, target| {
            let shot = panels[panel].shot(&drawn[panel].scene, zoom.min(1.0))?;
            measure(&mut Capture::new(renderer, &drawn[panel].scene, shot, target)?)
        };
        let (mut value, mut method) = (take(self.panel, &self.target)?, name.to_string());
        if let Some((panel, target)) = &self.divisor {
            (value, method) = (value / take(*panel, target)?, format!("the ratio of {method}"));
        }
        if let Some(near) = self.near {
            (value, method) = ((value - near).abs(), format!("the distance of {method} from {near}"));
        }
        let (claim, panel) = (self.claim.clone(), panels[self.panel].label.clone());
        Ok(Verdict { claim, panel, method, value, bound: self.bound, is_upper_bound: self.is_upper_bound })
    }
}

impl Target {
    /// What `own` leaves out comes from `usual`.
    fn read(own: &Table, usual: &Table) -> Result<Self> {
        let either = |key| if own.get(key).is_some() { own } else { usual };
        let mut settings = Settings::default();
        for set in [usual.get("set"), own.get("set")].into_iter().flatten() {
            read_settings(set, "", &Settings::catalog(), &mut settings)?;
        }
        Ok(Self {
            settings,
            dump: either("dump").value("dump")?,
            channel: either("channel").read("channel", |field| whole_within(field, 0, 3))?,
            region: either("region").read("region", Field::numbers)?.unwrap_or([0.0, 0.0, 1.0, 1.0]),
            object: either("object").value("object")?,
            role: either("role").value("role")?,
        })
    }
}

fn whole_within(field: &Field, least: usize, most: usize) -> Result<usize> {
    let number = field.within(least as f64, most as f64)?;
    if number.fract() == 0.0 { Ok(number as usize) } else { Err(field.error("it takes a whole number")) }
}

impl Verdict {
    pub fn holds(&self) -> bool {
        if self.is_upper_bound { self.value <= self.bound } else { self.value >= self.bound }
    }

    fn relation(&self) -> &'static str {
        if self.is_upper_bound { "at most" } else { "at least" }
    }

    /// A value that is not finite becomes null.
    pub fn to_json(&self) -> serde_json::Value {
        json!({
            "claim": self.claim,
            "panel": self.panel,
            "measure": self.method,
            "value": self.value,
            "relation": self.relation(),
            "bound": self.bound,
            "holds": self.holds(),
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { claim, panel, method, value, bound, .. } = self;
        if value.is_nan() {
            return write!(f, "{claim} ({panel}: there is nothing to measure for {method})");
        }
        write!(f, "{claim} ({panel}: {method} is {value:.4}, and must be {} {bound})", self.relation())
    }
}

/// NaN if there are no values.
fn average(values: impl IntoIterator<Item = f32>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
    sum / count
}

/// The share of the flags that are set.
fn share(flags: impl IntoIterator<Item = bool>) -> f64 {
    average(flags.into_iter().map(f32::from))
}

/// NaN if there are no values.
fn median(values: impl IntoIterator<Item = f32>) -> f64 {
    let mut values: Vec<f32> = values.into_iter().collect();
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).map_or(f64::NAN, |&middle| middle.into())
}
