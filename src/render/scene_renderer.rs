//! One frame: each style draws its objects, and their layers become one picture. Headless
//! output, the benchmark and the viewer all draw through here.

use std::collections::HashMap;
use std::sync::Arc;

use super::assignment::{StyleAssignment, StyleGroup, StyleRules};
use super::plan::FramePlan;
use super::setup::Setup;
use crate::draw::context::DrawContext;
use crate::draw::lighting::Lighting;
use crate::draw::log::FrameLog;
use crate::draw::model::GpuModel;
use crate::draw::page::{Page, Tile};
use crate::draw::projection::Projection;
use crate::draw::settings::{BACKGROUND, TRANSPARENT};
use crate::draw::style::{Style, StyleInfo};
use crate::geometry::Geometry;
use crate::gpu::{Bind, Frame, Image, Inputs};
use crate::passes::hybrid::{self, StyleLayer};
use crate::passes::resolve;
use crate::scene::camera::Camera;
use crate::scene::material::{Alpha, Material};
use crate::settings::Scope;
use crate::{Error, Result, Scene, Settings, Shot, vector};

/// Each style that has drawn the scene, by its name, with what it keeps between frames.
pub type Styles = HashMap<&'static str, Box<dyn Style>>;

/// A scene on the device.
pub struct SceneRenderer {
    pub model: GpuModel,
    pub styles: Styles,
    assignment: StyleAssignment,
    /// Counts the changes of the assignment.
    objects_version: u64,
    /// The settings that the geometry was prepared with.
    prepared_with: Settings,
}

impl SceneRenderer {
    /// `geometry` must have been prepared from `scene` with the shot's settings.
    pub fn new(frame: &mut Frame, scene: &Scene, shot: &Shot, geometry: Arc<Geometry>) -> Result<Self> {
        let model = GpuModel::upload(frame, scene, geometry)?;
        let assignment = StyleAssignment::new(frame, &model, StyleRules::of(shot))?;
        Ok(Self {
            model,
            styles: Styles::new(),
            assignment,
            objects_version: 0,
            prepared_with: shot.settings.clone(),
        })
    }

    /// Whether it holds the geometry that `shot` of `scene` needs.
    pub fn suits(&self, scene: &Scene, shot: &Shot) -> bool {
        Arc::ptr_eq(&self.model.scene.content, &scene.content)
            && Settings::catalog().agree_on(Scope::Geometry, &self.prepared_with, &shot.settings)
    }

    /// Settles each object's style, the page, the camera, the lights and the tiles.
    pub fn plan(&mut self, frame: &mut Frame, shot: &Shot) -> Result<FramePlan> {
        let rules = StyleRules::of(shot);
        if rules != self.assignment.rules {
            self.assignment = StyleAssignment::new(frame, &self.model, rules)?;
            self.objects_version += 1;
        }
        let styles = || self.assignment.groups.iter().map(|group| group.info);
        styles().for_each(|style| frame.gpu.add_shaders(style.shaders));
        if styles().any(|style| style.shows_textures) {
            self.model.load_textures(frame)?;
        }

        let (settings, main) = (&shot.settings, self.assignment.rules.main);
        let samples = styles().map(|style| (style.samples)(settings)).fold(1, u32::max);
        let Setup { page, camera, first_camera, warning } =
            Setup::new(&self.model, shot, main.elevation, samples)?;
        let reach = styles().map(|style| (style.reach)(settings)).fold(0.0, f32::max);
        let margin = ((reach + hybrid::REACH) * page.pixels_per_point()).ceil() as u32 + 4;
        let kept_bytes = styles().map(|style| (style.kept_bytes)(settings)).fold(0, u32::max);
        Ok(FramePlan {
            settings: settings.clone(),
            page,
            camera,
            warnings: self
                .model
                .warnings
                .iter()
                .cloned()
                .chain(warning)
                .chain(self.why_blank(&camera, &page))
                .collect(),
            is_progressive: false,
            lighting: Lighting::new(&self.model, &shot.lit_for.unwrap_or(first_camera), settings),
            background: settings.get(&BACKGROUND).unwrap_or_else(|| (main.paper)(settings)),
            tiles: page.tiles(settings, margin, frame.gpu.longest_side(), kept_bytes)?,
        })
    }

    /// The reason, if the picture is sure to show nothing.
    fn why_blank(&self, camera: &Camera, page: &Page) -> Option<String> {
        let geometry = &self.model.geometry;
        let frustum = Projection::new(camera, geometry, page, &page.whole()).frustum;
        let mut in_view =
            geometry.clusters.iter().filter(|cluster| frustum.touches(&cluster.bounds)).peekable();
        if in_view.peek().is_none() {
            let middle = geometry.to_user(geometry.bounds.centre());
            return Some(format!(
                "the picture is blank: the camera looks past the model, whose middle is at {middle:.2}"
            ));
        }
        let is_invisible = |material: &Material| material.alpha != Alpha::Opaque && material.color.w == 0.0;
        let is_blank = in_view
            .all(|cluster| is_invisible(&geometry.materials[geometry.part_of(cluster).material as usize]));
        is_blank.then(|| "the picture may be blank: every material in view is wholly transparent".into())
    }

    /// The styles that draw in the last plan.
    pub fn drawing_styles(&self) -> Vec<&'static StyleInfo> {
        self.assignment.groups.iter().map(|group| group.info).collect()
    }

    /// For each object, whether the main style draws it in the last plan.
    pub fn main_objects(&self) -> Vec<bool> {
        let group = self.assignment.groups.iter().find(|group| group.info == self.assignment.rules.main);
        group.map_or_else(|| vec![false; self.assignment.looks.len()], |group| group.own.contains.clone())
    }

    /// A hash of what the picture depends on, besides its settings and its camera.
    pub fn fingerprint(&self, plan: &FramePlan) -> u128 {
        let geometry = &self.model.geometry;
        let mut hasher = twox_hash::XxHash3_128::new();
        hasher.write(bytemuck::cast_slice(&geometry.vertices));
        hasher.write(bytemuck::cast_slice(&geometry.edges));
        for material in &geometry.materials {
            hasher.write(format!("{} {} {:?}", material.name, material.color, material.alpha).as_bytes());
            hasher.write(material.texture.as_ref().map_or(&[], |texture| &texture.bytes));
        }
        hasher.write(format!("{:?} {:?}", plan.lighting, self.assignment.rules).as_bytes());
        hasher.finish_128()
    }

    /// Tells the styles that the tiles which follow belong to a new picture.
    pub fn start_picture(&mut self) {
        self.styles.values_mut().for_each(|style| style.start_picture());
    }

    /// Shows the styles one tile before any is drawn, for what they decide for the whole picture.
    pub fn prepass(&mut self, frame: &mut Frame, plan: &FramePlan, tile: &Tile) -> Result<()> {
        let projection = self.bind_view(frame, plan, tile);
        self.each_style(plan, &projection, |style, context| style.prepass(frame, context)).map(drop)
    }

    /// Draws one tile's window, as sRGB bytes with straight alpha.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        plan: &FramePlan,
        tile: &Tile,
        log: &mut FrameLog,
    ) -> Result<Image> {
        let projection = self.bind_view(frame, plan, tile);
        let images = self.each_style(plan, &projection, |style, context| style.draw(frame, context, log))?;
        let layers: Vec<_> = (self.assignment.groups.iter().zip(images))
            .map(|(group, image)| StyleLayer { name: group.info.name, image, weights: &group.weights })
            .collect();
        if let Some(StyleLayer { name, .. }) =
            layers.iter().find(|layer| layer.image.size() != projection.size)
        {
            return Err(Error::Shader(format!(
                "the {name} style drew an image that is not of the tile's size"
            )));
        }
        let mixed = match layers.as_slice() {
            [only] => only.image.clone(),
            _ => {
                let context = self.context(plan, &projection, &self.assignment.groups[0]);
                hybrid::mix(frame, &context, &self.assignment.solids, &layers, log)?
            }
        };
        let background = Some(plan.background).filter(|_| !plan.settings.get(&TRANSPARENT));
        resolve::resolve(frame, &mixed, plan.page.supersampling, background)
    }

    /// The picture's lines as SVG, in the main style.
    pub fn svg(&self, plan: &FramePlan) -> Result<String> {
        let main = self.assignment.rules.main;
        let style = main.svg.ok_or_else(|| {
            Error::Request(format!(
                "the {main} style has no lines to write as SVG; use blueprint, ink or city"
            ))
        })?;
        let plan = FramePlan { page: Page { supersampling: 1, ..plan.page }, ..plan.clone() };
        let projection = Projection::new(&plan.camera, &self.model.geometry, &plan.page, &plan.page.whole());
        let metadata =
            serde_json::json!({ "camera": plan.camera_json(), "settings": plan.settings.to_json() });
        let context = self.context(&plan, &projection, &self.assignment.groups[0]);
        Ok(vector::svg(&context, style(&plan.settings, plan.background), &metadata.to_string()))
    }

    /// Binds the two inputs that serve every pass of the frame.
    fn bind_view(&self, frame: &mut Frame, plan: &FramePlan, tile: &Tile) -> Projection {
        let projection = Projection::new(&plan.camera, &self.model.geometry, &plan.page, tile).on(&frame.gpu);
        frame.frame_wide =
            Inputs::default().uniform("view", &projection.data).storage("parts", &self.assignment.parts);
        projection
    }

    fn each_style<T>(
        &mut self,
        plan: &FramePlan,
        projection: &Projection,
        mut work: impl FnMut(&mut dyn Style, &DrawContext) -> Result<T>,
    ) -> Result<Vec<T>> {
        // The styles change while the context borrows the rest.
        let mut styles = std::mem::take(&mut self.styles);
        let results = self.assignment.groups.iter().map(|group| {
            let style = styles.entry(group.info.name).or_insert_with(group.info.create);
            work(style.as_mut(), &self.context(plan, projection, group))
        });
        let results = results.collect();
        self.styles = styles;
        results
    }

    fn context<'a>(
        &'a self,
        plan: &'a FramePlan,
        projection: &'a Projection,
        group: &'a StyleGroup,
    ) -> DrawContext<'a> {
        DrawContext {
            settings: &plan.settings,
            page: &plan.page,
            projection,
            lighting: &plan.lighting,
            background: plan.background,
            geometry: &self.model.geometry,
            mesh: &self.model.mesh,
            objects: &self.model.scene.content.objects,
            looks: &self.assignment.looks,
            is_subject: &self.model.is_subject,
            own: &group.own,
            objects_version: self.objects_version,
            is_main: group.info == self.assignment.rules.main,
            is_tiled: plan.is_tiled(),
            model: &self.model,
            holdouts: &group.holdouts,
            casters: &self.assignment.casters,
            is_progressive: plan.is_progressive,
        }
    }
}
