//! Raises a footprint by OpenStreetMap's "Simple 3D Buildings" scheme: `height` includes the roof,
//! and `building:levels` counts from the ground to the eaves.

use std::sync::Arc;

use glam::DVec2;

use super::tags::{Reader, is_underground};
use super::{Footprint, parts};
use crate::Settings;
use crate::geometry::roof::{Finish, Heights, Plan, Ridge, Roof, Shape};
use crate::import::city::attributes::Attributes;
use crate::import::city::omissions::Omissions;
use crate::scene::mesh::Mesh;
use crate::scene::object::{Building, Object};

use crate::import::settings::{LEVEL_HEIGHT, LEVELS, ROOF};

/// The least height of a wall, in metres. It keeps a part that is all roof a solid.
const LEAST_WALL: f64 = 0.05;
/// The thickness of a roof that stands free, in metres.
const CANOPY: f64 = 0.4;

const SHEDS: [&str; 9] =
    ["shed", "garage", "garages", "carport", "hut", "kiosk", "roof", "service", "bungalow"];
#[rustfmt::skip]
const FLAT_ROOFED: [&str; 13] = [
    "industrial", "warehouse", "commercial", "retail", "supermarket", "office", "parking", "garage",
    "garages", "carport", "kiosk", "roof", "ship",
];

/// What the settings say where tags do not.
pub struct Defaults {
    shape: Option<Shape>,
    levels: Option<f64>,
    level_height: f64,
}

impl Defaults {
    pub fn new(settings: &Settings) -> Self {
        Self {
            shape: settings.get(&ROOF),
            levels: settings.get(&LEVELS),
            level_height: settings.get(&LEVEL_HEIGHT),
        }
    }
}

/// What the tags of one footprint say about its form. Lengths are in metres.
#[derive(Clone, Copy, Default)]
struct Form {
    base: Option<f64>,
    height: Option<f64>,
    levels: Option<f64>,
    shape: Option<Shape>,
    ridge: Option<Ridge>,
    rise: Option<f64>,
    pitch: Option<f64>,
    roof_levels: Option<f64>,
}

impl Form {
    fn read(footprint: &Footprint, defaults: &Defaults, omissions: &mut Omissions) -> Self {
        let mut tags = Reader { feature: &footprint.feature, omissions };
        let skipped = ["building:min_level", "min_floor"]
            .iter()
            .find_map(|key| tags.count(key))
            .map(|levels| levels * defaults.level_height);
        Self {
            base: tags.length("min_height", 0.0..=1000.0).or(skipped),
            height: ["height", "building:height"].iter().find_map(|key| tags.length(key, 0.1..=1000.0)),
            levels: ["building:levels", "levels", "num_floors"].iter().find_map(|key| tags.count(key)),
            shape: tags.shape(),
            ridge: tags.ridge(),
            rise: tags.length("roof:height", 0.0..=300.0),
            pitch: tags.pitch(),
            roof_levels: tags.count("roof:levels"),
        }
    }

    /// The height as far as the tags give it.
    fn stature(&self, defaults: &Defaults) -> Option<f64> {
        self.height.or(self.levels.map(|levels| levels * defaults.level_height))
    }

    /// The roof that such a building has in most towns. Parts abut each other, so they stay flat.
    fn likely_shape(&self, plan: &Plan, tags: &Attributes, is_whole: bool, defaults: &Defaults) -> Shape {
        let is_tall = self.stature(defaults).is_some_and(|height| height > 26.0);
        let is_small = plan.area() < 300.0;
        match self.rise.or(self.pitch).or(self.roof_levels).map(|amount| amount > 0.0) {
            Some(false) => Shape::Flat,
            None if !is_whole || tags.is("building", &FLAT_ROOFED) => Shape::Flat,
            _ if tags.is("building", &["tower", "bell_tower"]) && is_small => Shape::Pyramid,
            _ if tags.is("building", &["church", "chapel", "cathedral", "barn"]) => Shape::Gable,
            None if is_tall || plan.thickness() > 22.0 || plan.area() < 12.0 => Shape::Flat,
            _ if is_small => Shape::Gable,
            _ => Shape::Hip,
        }
    }

    /// Gives `None` if the top would not be above the base.
    fn heights(&self, roof: &Roof, levels: f64, level_height: f64) -> Option<Heights> {
        let base = self.base.unwrap_or(0.0);
        let given = [
            self.rise,
            self.pitch.map(|pitch| roof.run * pitch.to_radians().tan()),
            self.roof_levels.map(|levels| levels * level_height),
        ];
        let given = given.into_iter().flatten().find(|&rise| rise > 0.0 && roof.shape != Shape::Flat);
        // Wide buildings have shallower roofs, not attics of many storeys.
        let usual = match roof.shape {
            Shape::Flat => 0.0,
            Shape::Hip | Shape::Gable => (0.85 * roof.run).min(3.0 + 0.25 * roof.run),
            Shape::Pyramid | Shape::Dome => roof.run,
        };
        let (eaves, top) = match self.height {
            Some(top) if top < base + 2.0 * LEAST_WALL => return None,
            Some(top) => (top - given.unwrap_or(usual.min(0.4 * (top - base))), top),
            None if levels * level_height + given.unwrap_or(0.0) < base + 2.0 * LEAST_WALL => return None,
            None => (levels * level_height, levels * level_height + given.unwrap_or(usual)),
        };
        Some(Heights { base, eaves: eaves.max(base + LEAST_WALL), top })
    }
}

/// One building in the making.
struct Site<'a> {
    place: DVec2,
    mesh: Mesh,
    defaults: &'a Defaults,
    omissions: &'a mut Omissions,
}

impl Site<'_> {
    fn raise(&mut self, footprint: &Footprint, form: Form, is_whole: bool) {
        let (id, tags, defaults) = (&footprint.feature.id, &footprint.feature.tags, self.defaults);
        for plan in &footprint.plans {
            let mut plan = plan.clone();
            plan.corners.iter_mut().for_each(|corner| *corner -= self.place);
            let asked = form.shape.or(defaults.shape);
            let shape = asked.unwrap_or_else(|| form.likely_shape(&plan, tags, is_whole, defaults));
            let roof = Roof::new(&plan, shape, form.ridge.unwrap_or(Ridge::Along));
            if roof.shape == Shape::Flat && shape != Shape::Flat {
                self.omissions.add("flat roof on a plan that crosses itself or is too intricate", id);
            } else if roof.shape != shape && asked.is_some() {
                self.omissions.add(format!("hip roof on a plan that allows no {shape}"), id);
            }

            let base = form.base.unwrap_or(0.0);
            let is_shed = tags.is("building", &SHEDS) || plan.area() < 40.0;
            let usual = defaults.levels.unwrap_or(if is_shed || base > 0.0 { 1.0 } else { 3.0 });
            let stacked = |levels: f64| base / defaults.level_height + levels;
            let tagged = form.heights(&roof, form.levels.unwrap_or(stacked(usual)), defaults.level_height);
            let Some(mut heights) = tagged.or_else(|| {
                self.omissions.add("top that is not above its base, made one storey", id);
                Form { height: None, ..form }.heights(&roof, stacked(1.0), defaults.level_height)
            }) else {
                continue;
            };
            if form.base.is_none() && ["building", "building:part"].iter().any(|key| tags.is(key, &["roof"]))
            {
                heights.base = (heights.eaves - CANOPY).max(0.0);
            }
            roof.build(heights, Finish::BY_ROLE, &mut self.mesh);
        }
    }
}

pub fn object(
    outline: Footprint,
    mut parts: Vec<Footprint>,
    defaults: &Defaults,
    omissions: &mut Omissions,
) -> Object {
    let whole = Form::read(&outline, defaults, omissions);
    // A basement alone does not stand for the building above it.
    if parts.iter().all(|part| is_underground(&part.feature.tags)) {
        parts.clear();
    }
    let mut forms: Vec<Form> = parts.iter().map(|part| Form::read(part, defaults, omissions)).collect();
    let tallest = forms.iter().filter_map(|form| form.stature(defaults)).fold(0.0, f64::max);
    let storeys = whole.levels.or(forms.iter().filter_map(|form| form.levels).reduce(f64::max));
    let mut site = Site { place: outline.plans[0].corners[0], mesh: Mesh::default(), defaults, omissions };
    for (part, form) in parts.iter().zip(&mut forms) {
        if form.stature(defaults).is_none() && whole.stature(defaults) > form.base {
            (form.height, form.levels) = (whole.height, whole.levels);
        }
        if !is_underground(&part.feature.tags) {
            site.raise(part, *form, false);
        }
    }

    // Parts replace the outline, but mappers often draw only those that stand out.
    let base_of = |form: &Form| form.base.filter(|&base| base > whole.base.unwrap_or(0.0));
    let is_floating = forms.iter().all(|form| base_of(form).is_some());
    if parts.is_empty() || outline.feature.tags.has("building:part") {
        site.raise(&outline, whole, parts.is_empty());
    } else if parts::coverage(&outline, parts.iter()) < 0.85 {
        // The outline's height is that of its tallest part, which it must not swallow.
        let height = whole.height.filter(|&height| (height - tallest).abs() > 0.5);
        site.raise(&outline, Form { height, ..whole }, false);
    } else if is_floating {
        let height = forms.iter().filter_map(base_of).reduce(f64::min);
        site.raise(
            &outline,
            Form { base: whole.base, height, shape: Some(Shape::Flat), ..Form::default() },
            false,
        );
    }

    site.mesh.positions.shrink_to_fit();
    site.mesh.triangles.shrink_to_fit();
    let mut object = outline.feature.object(site.place, Arc::new(site.mesh));
    object.building = Some(Building {
        storeys: storeys.filter(|&count| count > 0.0).map(|count| count as f32),
        has_openings: false,
    });
    object.look.landmark = outline.feature.tags.is_landmark().then_some(true);
    object
}
