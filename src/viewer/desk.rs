//! All that the viewer works on. The panels change it, and it keeps the pictures in step.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use glam::UVec2;

use super::ViewOptions;
use super::easel::Easel;
use super::inspector::Inspector;
use super::loader::Loader;
use super::navigation::Navigator;
use super::save::{Save, save};
use super::shaders::Shaders;
use super::side::{Motion, REST, Side};
use crate::gpu::{Format, Frame, Gpu, Image};
use crate::scene::object::Rule;
use crate::settings::Size;
use crate::settings::general::{DPI, SIZE, STYLE};
use crate::{Error, Result, Settings, Shot};

pub struct Desk {
    /// A, and B while comparing.
    pub sides: Vec<Side>,
    /// The side that the controls, the inspector and saving apply to.
    pub edited: usize,
    /// Where A ends and B begins, as a share of the width.
    pub split: f32,
    /// Dropped files, which replace the sides once they have loaded.
    incoming: Option<Side>,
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
    has_painted: bool,
    /// Stands in for a picture that is not there yet.
    pub blank: Image,
    interrupt: Arc<AtomicBool>,
    pub gpu: Rc<Gpu>,
}

impl Desk {
    pub fn new(
        gpu: &Rc<Gpu>,
        options: ViewOptions,
        interrupt: &Arc<AtomicBool>,
        scale_factor: f64,
    ) -> Result<Self> {
        let inputs = if options.inputs.is_empty() { vec!["temple".into()] } else { options.inputs };
        let side = Side::new(
            Loader::new(inputs, options.load.up),
            options.load.settings,
            Easel::new(gpu, interrupt)?,
        );
        Ok(Self {
            sides: vec![side],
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
            has_painted: false,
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

    pub fn side(&self) -> &Side {
        &self.sides[self.edited]
    }

    /// The settings of a side. On a dense screen the default dpi is higher, so strokes keep their size.
    pub fn settings(&self, side: &Side) -> Settings {
        let mut settings = side.loader.settings(&side.edits);
        if !settings.assigns(&DPI.info) && self.scale_factor != 1.0 {
            // A factor that takes the dpi out of its range leaves it alone.
            _ = settings.parse(DPI.info.key, &(96.0 * self.scale_factor).round().to_string());
        }
        settings
    }

    /// Changes a setting of the edited side.
    pub fn set(&mut self, key: &str, value: &str) {
        if let Err(cause) = self.sides[self.edited].edits.parse(key, value) {
            self.tell(cause);
        }
    }

    pub fn tell(&mut self, notice: impl ToString) {
        self.notice = Some((notice.to_string(), Instant::now()));
    }

    /// Starts to load other files. Models keep the style, and a scene file brings its own.
    pub fn open(&mut self, inputs: Vec<PathBuf>) -> Result<()> {
        let mut edits = Settings::default();
        if !inputs
            .iter()
            .any(|input| input.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")))
        {
            edits.set(STYLE.info.key, self.settings(self.side()).get(&STYLE).info().name)?;
        }
        let loader = Loader::new(inputs, self.side().loader.up);
        self.incoming = Some(Side::new(loader, edits, Easel::new(&self.gpu, &self.interrupt)?));
        Ok(())
    }

    /// Adds B as a copy of A, or keeps only the edited side.
    pub fn toggle_comparison(&mut self) -> Result<()> {
        if self.sides.len() > 1 {
            self.sides.remove(1 - self.edited);
        } else if self.side().easel.painter().is_some() {
            let (a, easel) = (self.side(), Easel::new(&self.gpu, &self.interrupt)?);
            let mut b = Side::new(a.loader.fork(), a.edits.clone(), easel);
            b.easel.pace = a.easel.pace;
            b.mount()?;
            self.sides.push(b);
        }
        self.edited = self.sides.len() - 1;
        Ok(())
    }

    pub fn edit_side(&mut self, index: usize) {
        if index < self.sides.len() && std::mem::replace(&mut self.edited, index) != index {
            // The inspector learns a side's images from a frame of it.
            self.sides[index].repaint();
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = &String> {
        self.shaders.problem.iter().chain(self.sides.iter().flat_map(Side::problems))
    }

    pub fn is_loading(&self) -> bool {
        self.sides.iter().chain(&self.incoming).any(|side| side.loader.is_busy())
    }

    /// Whether anything will change without the user's doing.
    pub fn is_busy(&self) -> bool {
        self.is_loading() || !self.saves.is_empty() || !self.sides.iter().all(Side::is_at_rest)
    }

    pub fn name(&self) -> String {
        let inputs = self.side().loader.inputs.iter();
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
        format!("{} - {}{state} - Veduta", self.name(), self.settings(self.side()).get(&STYLE))
    }

    /// The picture's size in pixels, once after the `size` setting has changed. A page that exceeds
    /// `room` is shown whole, at a lower dpi.
    pub fn take_size_request(&mut self, room: impl FnOnce() -> UVec2) -> Option<UVec2> {
        let settings = self.settings(self.side());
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
    pub fn tend(&mut self) -> Result<bool> {
        let was_loading = self.is_loading();
        let mut has_news = self.tend_incoming();
        if let Some(has_worked) = self.shaders.tend(&self.gpu) {
            if has_worked {
                self.use_new_shaders();
            }
            has_news = true;
        }
        for side in &mut self.sides {
            let scene = side.loader.loaded.as_ref().map(|loaded| loaded.scene.content.clone());
            has_news |= side.tend()? | side.easel.collect()?;
            // A section moves the geometry's bounds too, but the camera should hold still for that.
            if scene
                .zip(side.loader.loaded.as_ref())
                .is_some_and(|(old, new)| !Arc::ptr_eq(&old, &new.scene.content))
            {
                self.navigator.reframe();
            }
        }
        self.navigator.motion.take_if(|(_, time)| !self.is_held && time.elapsed() >= REST);
        Ok(has_news || was_loading != self.is_loading())
    }

    fn tend_incoming(&mut self) -> bool {
        match self.incoming.as_mut().map_or(Ok(false), Side::tend) {
            Ok(false) => return false,
            Ok(true) => {
                (self.sides, self.edited) = (self.incoming.take().into_iter().collect(), 0);
                (self.navigator, self.inspector, self.rules, self.selected) = Default::default();
            }
            Err(error) => {
                self.incoming = None;
                self.tell(error);
            }
        }
        true
    }

    /// Falls back on earlier shaders if `error` is the fault of reloaded ones, or else returns it.
    pub fn revert_shaders(&mut self, error: Error) -> Result<()> {
        self.shaders.revert(&self.gpu, error).map(|()| self.use_new_shaders())
    }

    fn use_new_shaders(&mut self) {
        for side in &mut self.sides {
            side.easel.forget();
            side.repaint();
        }
    }

    fn motion(&self) -> Motion {
        Motion { is_held: self.is_held, lit_for: self.navigator.motion.map(|(start, _)| start) }
    }

    pub fn wants_to_paint(&self) -> bool {
        let can_save = self.side().is_at_rest() && !self.saves.is_empty();
        can_save
            || self.canvas.min_element() > 0
                && self.sides.iter().any(|side| side.wants_to_paint(self.motion()))
    }

    /// Paints the sides that are behind, saves what is due, and returns whether it has done anything.
    pub fn paint(&mut self) -> Result<bool> {
        let mut has_news = false;
        for index in 0..self.sides.len() {
            match self.paint_side(index).or_else(|error| self.revert_shaders(error).map(|()| true)) {
                Ok(has_painted) => has_news |= has_painted,
                Err(error) if !self.has_painted || matches!(error, Error::Validation(_)) => {
                    return Err(error);
                }
                Err(error) => {
                    has_news |= !self.sides[index].problems().any(|known| *known == error.to_string());
                    self.sides[index].give_up(&error);
                }
            }
        }
        if !self.inspector.is_up_to_date() {
            has_news |= self.inspector.update(self.sides[self.edited].easel.frame()?)?;
        }
        // Only now is it known that the picture has caught up with the last change.
        while self.side().is_at_rest() && !self.saves.is_empty() {
            match save(self.saves.remove(0), &mut self.sides[self.edited], &self.rules) {
                Ok(path) => self.tell(format!("Saved {}", path.display())),
                Err(error) => self.tell(error),
            }
            has_news = true;
        }
        Ok(has_news)
    }

    fn paint_side(&mut self, index: usize) -> Result<bool> {
        let (motion, side) = (self.motion(), &self.sides[index]);
        let Some(painter) = side.easel.painter().filter(|_| self.canvas.min_element() > 0) else {
            return Ok(false);
        };
        let mut shot = Shot { settings: self.settings(side), ..painter.model.scene.shot() };
        shot.settings.set(SIZE.info.key, &format!("{}x{}", self.canvas.x, self.canvas.y))?;
        shot.rules.extend_from_slice(&self.rules);

        let side = &mut self.sides[index];
        if self.navigator.camera.is_none() {
            let request = Shot { viewpoint: self.navigator.request.clone(), ..shot.clone() };
            self.navigator.camera = Some(side.easel.plan(&request)?.camera);
        }
        shot.viewpoint = self.navigator.camera.map(|camera| camera.viewpoint()).unwrap_or_default();
        side.aim(shot);
        let inspector = Some(&mut self.inspector).filter(|_| index == self.edited);
        if inspector.as_ref().is_some_and(|inspector| inspector.needs_frame())
            && side.problems().next().is_none()
        {
            side.repaint();
        }
        if !side.wants_to_paint(motion) {
            return Ok(false);
        }
        side.paint(self.canvas, motion, inspector)?;
        self.has_painted = true;
        Ok(true)
    }
}
