//! All that the viewer works on. The panels change it, and it keeps the pictures in step.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use glam::UVec2;

use super::ViewOptions;
use super::async_renderer::AsyncRenderer;
use super::inspector::Inspector;
use super::loader::Loader;
use super::navigation::Navigator;
use super::pane::{Motion, Pane, REST};
use super::save::{Save, save};
use super::shaders::Shaders;
use crate::draw::settings::{DPI, SIZE};
use crate::gpu::{Format, Frame, Gpu, Image};
use crate::render::settings::STYLE;
use crate::scene::object::Rule;
use crate::settings::Size;
use crate::settings::{PRESET, SettingInfo};
use crate::{Error, Result, Settings, Shot};

pub struct ViewerState {
    /// A, and B while comparing.
    pub panes: Vec<Pane>,
    /// The pane that the controls, the inspector and saving apply to.
    pub edited: usize,
    /// Where A ends and B begins, as a share of the width.
    pub split: f32,
    /// Dropped files, which replace the panes once they have loaded.
    incoming: Option<Pane>,
    pub navigator: Navigator,
    pub inspector: Inspector,
    /// The rules made by clicking on objects.
    pub rules: Vec<Rule>,
    /// The name of the object that was clicked on. Unlike its index, that survives a reload.
    pub selected: Option<String>,
    /// Files to write once the picture is at rest.
    pub saves: Vec<Save>,
    /// The outcome of the last action, and its time.
    pub notice: Option<(String, Instant)>,
    /// The pixels that the panel leaves for the picture.
    pub canvas: UVec2,
    pub scale_factor: f64,
    pub is_held: bool,
    /// The `size` setting that the window was last fitted to.
    fitted_to: Option<Size>,
    shaders: Shaders,
    /// Until there has been a picture, a mistake is in the options and ends the viewer.
    has_drawn: bool,
    /// Stands in for a picture that is not there yet.
    pub blank: Image,
    interrupt: Arc<AtomicBool>,
    pub gpu: Rc<Gpu>,
}

impl ViewerState {
    pub fn new(
        gpu: &Rc<Gpu>,
        options: ViewOptions,
        interrupt: &Arc<AtomicBool>,
        scale_factor: f64,
    ) -> Result<Self> {
        let inputs = if options.inputs.is_empty() { vec!["temple".into()] } else { options.inputs };
        let pane = Pane::new(
            Loader::new(inputs, options.load.up),
            options.load.settings,
            AsyncRenderer::new(gpu, interrupt)?,
        );
        Ok(Self {
            panes: vec![pane],
            edited: 0,
            split: 0.5,
            incoming: None,
            navigator: Navigator::at(options.viewpoint),
            inspector: Inspector::default(),
            rules: Vec::new(),
            selected: None,
            saves: Vec::new(),
            notice: None,
            canvas: UVec2::ZERO,
            scale_factor,
            is_held: false,
            fitted_to: None,
            shaders: Shaders::new(gpu, options.device.shaders)?,
            has_drawn: false,
            blank: Frame::new(gpu)?.upload_texture(
                "blank",
                Format::R8G8B8A8_SRGB,
                UVec2::ONE,
                None,
                &[vec![0; 4]],
            )?,
            interrupt: interrupt.clone(),
            gpu: gpu.clone(),
        })
    }

    pub fn pane(&self) -> &Pane {
        &self.panes[self.edited]
    }

    /// The settings of a pane. On a dense screen the default dpi is higher, so strokes keep their size.
    pub fn settings(&self, pane: &Pane) -> Settings {
        let mut settings = pane.loader.settings(&pane.edits);
        if !settings.assigns(&DPI.info) && self.scale_factor != 1.0 {
            // A factor that takes the dpi out of its range leaves it alone.
            _ = settings.parse(&DPI.info, &(96.0 * self.scale_factor).round().to_string());
        }
        settings
    }

    /// Changes a setting of the edited pane.
    pub fn set(&mut self, key: &str, value: &str) {
        if let Err(cause) = self.panes[self.edited].edits.set(key, value) {
            self.notify(cause);
        }
    }

    /// Lets a setting of the edited pane follow the preset again.
    pub fn reset(&mut self, info: &'static SettingInfo) {
        self.panes[self.edited].edits.unassign(info);
        // The scene file may give it a value, which only an edit outranks.
        let settings = self.settings(self.pane());
        let wanted = info.value_under(settings.preset());
        if settings.value(info) != wanted {
            self.panes[self.edited].edits.assign(info, wanted);
        }
    }

    pub fn notify(&mut self, notice: impl ToString) {
        self.notice = Some((notice.to_string(), Instant::now()));
    }

    /// Starts to load other files. Models keep the style and the preset, and a scene file brings its own.
    pub fn open(&mut self, inputs: Vec<PathBuf>) -> Result<()> {
        let mut edits = Settings::default();
        if !inputs
            .iter()
            .any(|input| input.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")))
        {
            edits.set(STYLE.info.key, self.settings(self.pane()).get(&STYLE).name)?;
            edits.set(PRESET.info.key, &self.settings(self.pane()).preset().to_string())?;
        }
        let loader = Loader::new(inputs, self.pane().loader.up);
        self.incoming = Some(Pane::new(loader, edits, AsyncRenderer::new(&self.gpu, &self.interrupt)?));
        Ok(())
    }

    /// Adds B as a copy of A, or keeps only the edited pane.
    pub fn toggle_comparison(&mut self) -> Result<()> {
        if self.panes.len() > 1 {
            self.panes.remove(1 - self.edited);
        } else if self.pane().renderer.scene().is_some() {
            let (a, renderer) = (self.pane(), AsyncRenderer::new(&self.gpu, &self.interrupt)?);
            let mut b = Pane::new(a.loader.fork(), a.edits.clone(), renderer);
            b.renderer.draft = a.renderer.draft;
            b.upload_scene()?;
            self.panes.push(b);
        }
        self.edited = self.panes.len() - 1;
        Ok(())
    }

    pub fn edit_pane(&mut self, index: usize) {
        if index < self.panes.len() && std::mem::replace(&mut self.edited, index) != index {
            // The inspector learns a pane's images from a frame of it.
            self.panes[index].redraw();
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = &String> {
        self.shaders.problem.iter().chain(self.panes.iter().flat_map(Pane::problems))
    }

    pub fn is_loading(&self) -> bool {
        self.panes.iter().chain(&self.incoming).any(|pane| pane.loader.is_busy())
    }

    /// Whether anything will change without the user's doing.
    pub fn is_busy(&self) -> bool {
        self.is_loading() || !self.saves.is_empty() || !self.panes.iter().all(Pane::is_at_rest)
    }

    pub fn name(&self) -> String {
        let inputs = self.pane().loader.inputs.iter();
        inputs
            .map(|input| input.file_name().unwrap_or_default().to_string_lossy())
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn title(&self) -> String {
        let state = match () {
            () if self.is_loading() => " (loading)",
            () if self.is_busy() => " (drawing)",
            () if self.problems().next().is_some() => " (error)",
            () => "",
        };
        format!("{} - {}{state} - Veduta", self.name(), self.settings(self.pane()).get(&STYLE))
    }

    /// The picture's size in pixels, once after the `size` setting has changed. A page that exceeds
    /// `room` is shown whole, at a lower dpi.
    pub fn take_size_request(&mut self, room: impl FnOnce() -> UVec2) -> Option<UVec2> {
        let settings = self.settings(self.pane());
        let (size, dpi) = (settings.get(&SIZE), settings.get(&DPI));
        let changed = size.filter(|_| self.fitted_to != size);
        self.fitted_to = size;
        let pixels = changed?.pixels(dpi).ok()?.as_vec2();
        let scale = (room().as_vec2() / pixels).min_element().min(1.0);
        if scale < 1.0 {
            self.set(DPI.info.key, &(dpi * scale).max(10.0).to_string());
        }
        Some((pixels * scale).round().as_uvec2().max(UVec2::ONE))
    }

    /// Takes in what workers, files and the GPU have done. Returns whether the window should show it.
    pub fn update(&mut self) -> Result<bool> {
        let was_loading = self.is_loading();
        let mut has_changed = self.update_incoming();
        if let Some(has_worked) = self.shaders.update(&self.gpu) {
            if has_worked {
                self.use_new_shaders();
            }
            has_changed = true;
        }
        for (index, pane) in self.panes.iter_mut().enumerate() {
            let scene = pane.loader.loaded.as_ref().map(|loaded| loaded.scene.content.clone());
            has_changed |= pane.update()? | pane.collect()?;
            let announced = std::mem::take(&mut pane.renderer.announced);
            if index == self.edited {
                self.inspector.list(announced);
            }
            // A section moves the geometry's bounds too, but the camera should hold still for that.
            if scene
                .zip(pane.loader.loaded.as_ref())
                .is_some_and(|(old, new)| !Arc::ptr_eq(&old, &new.scene.content))
            {
                self.navigator.reframe();
            }
        }
        self.navigator.motion.take_if(|(_, time)| !self.is_held && time.elapsed() >= REST);
        Ok(has_changed || was_loading != self.is_loading())
    }

    fn update_incoming(&mut self) -> bool {
        match self.incoming.as_mut().map_or(Ok(false), Pane::update) {
            Ok(false) => return false,
            Ok(true) => {
                (self.panes, self.edited) = (self.incoming.take().into_iter().collect(), 0);
                (self.navigator, self.inspector, self.rules, self.selected) = Default::default();
            }
            Err(error) => {
                self.incoming = None;
                self.notify(error);
            }
        }
        true
    }

    /// Falls back on earlier shaders if `error` is the fault of reloaded ones, or else returns it.
    pub fn revert_shaders(&mut self, error: Error) -> Result<()> {
        self.shaders.revert(&self.gpu, error).map(|()| self.use_new_shaders())
    }

    fn use_new_shaders(&mut self) {
        for pane in &mut self.panes {
            pane.renderer.reset_styles();
            pane.redraw();
        }
    }

    fn motion(&self) -> Motion {
        Motion { is_held: self.is_held, lit_for: self.navigator.motion.map(|(start, _)| start) }
    }

    pub fn wants_to_draw(&self) -> bool {
        let can_save = self.pane().is_at_rest() && !self.saves.is_empty();
        can_save
            || self.canvas.min_element() > 0
                && self.panes.iter().any(|pane| pane.wants_to_draw(self.motion()))
    }

    /// Draws the panes that are behind, saves what is due, and returns whether it has done anything.
    pub fn draw(&mut self) -> Result<bool> {
        let mut has_changed = false;
        for index in 0..self.panes.len() {
            match self.draw_pane(index).or_else(|error| self.revert_shaders(error).map(|()| true)) {
                Ok(has_drawn) => has_changed |= has_drawn,
                Err(error) if !self.has_drawn || matches!(error, Error::Validation(_)) => {
                    return Err(error);
                }
                Err(error) => {
                    has_changed |= !self.panes[index].problems().any(|known| *known == error.to_string());
                    self.panes[index].record_failure(&error);
                }
            }
        }
        if !self.inspector.is_up_to_date() {
            has_changed |= self.inspector.update(self.panes[self.edited].renderer.frame()?)?;
        }
        // Only now is it known that the picture has caught up with the last change.
        while self.pane().is_at_rest() && !self.saves.is_empty() {
            match save(self.saves.remove(0), &mut self.panes[self.edited], &self.rules) {
                Ok(path) => self.notify(format!("Saved {}", path.display())),
                Err(error) => self.notify(error),
            }
            has_changed = true;
        }
        Ok(has_changed)
    }

    fn draw_pane(&mut self, index: usize) -> Result<bool> {
        let (motion, pane) = (self.motion(), &self.panes[index]);
        let Some(renderer) = pane.renderer.scene().filter(|_| self.canvas.min_element() > 0) else {
            return Ok(false);
        };
        let mut shot = Shot { settings: self.settings(pane), ..renderer.model.scene.shot() };
        shot.settings.set(SIZE.info.key, &format!("{}x{}", self.canvas.x, self.canvas.y))?;
        shot.rules.extend_from_slice(&self.rules);

        let pane = &mut self.panes[index];
        if self.navigator.camera.is_none() {
            let request = Shot { viewpoint: self.navigator.request.clone(), ..shot.clone() };
            self.navigator.camera = Some(pane.renderer.plan(&request)?.camera);
        }
        shot.viewpoint = self.navigator.camera.map(|camera| camera.viewpoint()).unwrap_or_default();
        pane.set_shot(shot);
        let inspector = Some(&mut self.inspector).filter(|_| index == self.edited);
        if inspector.as_ref().is_some_and(|inspector| inspector.needs_frame())
            && pane.problems().next().is_none()
        {
            pane.redraw();
        }
        if !pane.wants_to_draw(motion) {
            return Ok(false);
        }
        pane.draw(self.canvas, motion, inspector)?;
        self.has_drawn = true;
        Ok(true)
    }
}
