//! One frame: each style draws its objects, and their layers become one picture. Headless
//! output, the benchmark and the viewer all draw through here.

use std::collections::HashMap;
use std::sync::Arc;

use super::cast::{Brief, Cast};
use super::lighting::Lighting;
use super::model::Model;
use super::notes::Notes;
use super::page::{Page, Tile};
use super::projection::Projection;
use super::setup::Setup;
use super::stage::Stage;
use crate::color::Color;
use crate::geometry::Geometry;
use crate::gpu::{Bind, Frame, Image};
use crate::passes::{hybrid, resolve};
use crate::scene::camera::Camera;
use crate::settings::Scope;
use crate::settings::general::{BACKGROUND, TRANSPARENT};
use crate::styles::{Style, StyleId};
use crate::{Result, Scene, Settings, Shot};

/// A shot with everything settled that is the same for all of its tiles.
#[derive(Clone, PartialEq)]
pub struct Plan {
    pub settings: Settings,
    pub page: Page,
    pub camera: Camera,
    pub lighting: Lighting,
    pub background: Color,
    /// Rows of tiles, from the top.
    pub tiles: Vec<Vec<Tile>>,
    pub warnings: Vec<String>,
    /// Lets a style spread slow work over several frames; see [`Notes::is_unfinished`].
    pub is_progressive: bool,
}

impl Plan {
    pub fn is_tiled(&self) -> bool {
        self.tiles.iter().flatten().count() > 1
    }
}

/// A scene on the device, with what its styles keep between frames.
pub struct Painter {
    pub model: Model,
    pub cast: Cast,
    /// The settings that the geometry was prepared with.
    prepared_with: Settings,
    styles: HashMap<StyleId, Box<dyn Style>>,
    /// The set that [`swap_styles`](Self::swap_styles) has put aside.
    spare_styles: HashMap<StyleId, Box<dyn Style>>,
}

impl Painter {
    pub fn new(frame: &mut Frame, scene: &Scene, shot: &Shot) -> Result<Self> {
        Self::with_geometry(frame, scene, shot, Arc::new(Geometry::prepare(&scene.content, &shot.settings)?))
    }

    /// `geometry` must have been prepared from `scene` with the shot's settings.
    pub fn with_geometry(
        frame: &mut Frame,
        scene: &Scene,
        shot: &Shot,
        geometry: Arc<Geometry>,
    ) -> Result<Self> {
        let model = Model::upload(frame, scene, geometry)?;
        let cast = Cast::new(frame, &model, Brief::of(shot))?;
        Ok(Self {
            model,
            cast,
            prepared_with: shot.settings.clone(),
            styles: HashMap::new(),
            spare_styles: HashMap::new(),
        })
    }

    /// Whether it holds the geometry that `shot` of `scene` needs.
    pub fn suits(&self, scene: &Scene, shot: &Shot) -> bool {
        Arc::ptr_eq(&self.model.scene.content, &scene.content)
            && self.prepared_with.agrees_on(Scope::Geometry, &shot.settings)
    }

    pub fn plan(&mut self, frame: &mut Frame, shot: &Shot) -> Result<Plan> {
        let brief = Brief::of(shot);
        if brief != self.cast.brief {
            self.cast = Cast::new(frame, &self.model, brief)?;
            self.styles.values_mut().chain(self.spare_styles.values_mut()).for_each(|style| style.recast());
        }
        let styles = || self.cast.troupes.iter().map(|troupe| troupe.style.info());
        if styles().any(|style| style.shows_textures) {
            self.model.load_textures(frame)?;
        }

        let (settings, main) = (&shot.settings, self.cast.brief.main.info());
        let samples = styles().map(|style| style.samples).fold(1, u32::max);
        let Setup { page, camera, first_camera, warning } =
            Setup::new(&self.model, shot, main.elevation, samples)?;
        let reach = styles().map(|style| (style.reach)(settings)).fold(0.0, f32::max);
        let margin = ((reach + hybrid::REACH) * page.pixels_per_point()).ceil() as u32 + 4;
        Ok(Plan {
            settings: settings.clone(),
            page,
            camera,
            warnings: self.model.warnings.iter().cloned().chain(warning).collect(),
            is_progressive: false,
            lighting: Lighting::new(&self.model, &shot.lit_for.unwrap_or(first_camera), settings),
            background: settings.get(&BACKGROUND).unwrap_or_else(|| (main.paper)(settings)),
            tiles: page.tiles(settings, margin, frame.gpu.longest_side())?,
        })
    }

    /// Changes over to a second set of styles, or back. A style keeps textures made for one
    /// resolution, so drafts and full pictures that take turns each need their own.
    pub fn swap_styles(&mut self) {
        std::mem::swap(&mut self.styles, &mut self.spare_styles);
    }

    /// Drops what the styles have kept from earlier frames.
    pub fn forget(&mut self) {
        self.styles.clear();
        self.spare_styles.clear();
    }

    /// A hash of what the picture depends on, besides its settings and its camera.
    pub fn fingerprint(&self, plan: &Plan) -> u128 {
        let geometry = &self.model.geometry;
        let mut hasher = twox_hash::XxHash3_128::new();
        hasher.write(bytemuck::cast_slice(&geometry.vertices));
        hasher.write(bytemuck::cast_slice(&geometry.edges));
        for material in &geometry.materials {
            hasher.write(format!("{} {} {:?}", material.name, material.color, material.alpha).as_bytes());
            hasher.write(material.texture.as_ref().map_or(&[], |texture| &texture.bytes));
        }
        hasher.write(format!("{:?} {:?}", plan.lighting, self.cast.brief).as_bytes());
        hasher.finish_128()
    }

    /// Tells the styles that the tiles which follow belong to a new picture.
    pub fn start_picture(&mut self) {
        self.styles.values_mut().for_each(|style| style.start_picture());
    }

    /// Shows the styles one tile before any is painted, for what they decide for the whole picture.
    pub fn survey(&mut self, frame: &mut Frame, plan: &Plan, tile: &Tile) -> Result<()> {
        self.each_style(frame, plan, tile, |style, frame, stage| style.survey(frame, stage)).map(drop)
    }

    /// Draws one tile's window, as sRGB bytes with straight alpha.
    pub fn paint(&mut self, frame: &mut Frame, plan: &Plan, tile: &Tile, notes: &mut Notes) -> Result<Image> {
        let (layers, projection) =
            self.each_style(frame, plan, tile, |style, frame, stage| style.draw(frame, stage, notes))?;
        let mixed = match layers.as_slice() {
            [only] => only.clone(),
            _ => hybrid::mix(frame, &self.stage(plan, &projection), &layers, notes)?,
        };
        let background = Some(plan.background).filter(|_| !plan.settings.get(&TRANSPARENT));
        resolve::resolve(frame, &mixed, plan.page.supersampling, background)
    }

    fn stage<'a>(&'a self, plan: &'a Plan, projection: &'a Projection) -> Stage<'a> {
        Stage {
            settings: &plan.settings,
            plan,
            projection,
            model: &self.model,
            cast: &self.cast,
            troupe: &self.cast.troupes[0],
        }
    }

    fn each_style<T>(
        &mut self,
        frame: &mut Frame,
        plan: &Plan,
        tile: &Tile,
        mut work: impl FnMut(&mut dyn Style, &mut Frame, &Stage) -> Result<T>,
    ) -> Result<(Vec<T>, Projection)> {
        let projection = Projection::new(&plan.camera, &self.model.geometry, &plan.page, tile).on(&frame.gpu);
        frame
            .uniform("view", &projection.data)
            .storage("parts", &self.cast.parts)
            .array("lights", &plan.lighting.lights);
        let mut results = Vec::new();
        for troupe in &self.cast.troupes {
            let stage = Stage {
                settings: &plan.settings,
                plan,
                projection: &projection,
                model: &self.model,
                cast: &self.cast,
                troupe,
            };
            let style = self.styles.entry(troupe.style).or_insert_with(troupe.style.info().create);
            results.push(work(style.as_mut(), frame, &stage)?);
        }
        Ok((results, projection))
    }
}
