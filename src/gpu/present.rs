//! Gets a frame into a window: acquire, draw, submit, present.

use std::rc::Rc;

use ash::vk::{self, PipelineStageFlags2 as Stage};
use glam::UVec2;

use super::barrier::{Access, History};
use super::device::Owned;
use super::frame::Uses;
use super::overlay::{Overlay, Panels};
use super::swapchain::{Swapchain, semaphore};
use super::{DeviceOptions, Frame, Gpu, Image, Mode, Surface};
use crate::Result;

/// The CPU records one frame while the GPU runs the other. More would only add delay.
const IN_FLIGHT: usize = 2;

/// Its fields drop in this order: the frames wait for the GPU, and the surface outlives its swapchain.
pub struct Presenter {
    frames: Vec<FrameInFlight>,
    next: usize,
    overlay: Overlay,
    swapchain: Option<Swapchain>,
    format: vk::SurfaceFormatKHR,
    surface: Surface,
    pub gpu: Rc<Gpu>,
}

/// What one frame in flight has to itself.
struct FrameInFlight {
    frame: Frame,
    /// The frame's work waits for this, so the frame's fence tells when it can be used again.
    acquired: Owned<vk::Semaphore>,
}

impl Presenter {
    /// Opens a device that can present to `surface`.
    pub fn new(surface: Surface, options: &DeviceOptions) -> Result<Self> {
        let gpu = Gpu::open(surface.instance.clone(), options, |adapter| surface.examine(adapter))?;
        let format = surface.format(&gpu.device.adapter)?;
        let slot = |_| Ok(FrameInFlight { frame: Frame::new(&gpu)?, acquired: semaphore(&gpu.device)? });
        Ok(Self {
            frames: (0..IN_FLIGHT).map(slot).collect::<Result<_>>()?,
            next: 0,
            overlay: Overlay::new(&gpu.device, format.format, IN_FLIGHT)?,
            swapchain: None,
            format,
            surface,
            gpu,
        })
    }

    /// egui sends each change once, so this is called whether or not its frame is presented.
    pub fn update_textures(&mut self, changes: egui::TexturesDelta) -> Result<()> {
        self.overlay.update(changes)
    }

    /// Has `draw` fill the window's next image, lays the panels over it, and presents it.
    /// Returns false if the window did not take it, and the caller should try again.
    pub fn present(
        &mut self,
        window: UVec2,
        panels: &Panels,
        draw: impl FnOnce(&mut Frame, &Image) -> Result<()>,
    ) -> Result<bool> {
        // Not every platform reports a resized window as out of date, so the sizes are compared too.
        if self.swapchain.as_ref().is_none_or(|swapchain| swapchain.is_stale || swapchain.window != window) {
            // A frame holds on to the view of the image that it drew into.
            self.frames.iter_mut().try_for_each(|slot| slot.frame.flush())?;
            let old = self.swapchain.take();
            self.swapchain = Swapchain::new(&self.gpu.device, &self.surface, self.format, window, old)?;
        }
        let Some(swapchain) = &mut self.swapchain else { return Ok(false) };
        let FrameInFlight { frame, acquired } = &mut self.frames[self.next];
        frame.begin(Mode::Free)?;
        let Some(index) = swapchain.acquire(**acquired)? else { return Ok(false) };
        self.next = (self.next + 1) % IN_FLIGHT;

        // Only writing the image has to wait for it. Earlier stages may run ahead.
        let (target, first_use) = (&swapchain.targets[index], Stage::COLOR_ATTACHMENT_OUTPUT);
        target.image.inner.history.set(History::acquired(first_use));
        // An acquired image cannot be given back, so it is presented even if drawing fails.
        let drawn = draw(frame, &target.image).and_then(|()| self.overlay.draw(frame, &target.image, panels));
        let recorder = frame.recorder()?;
        frame.synchronize(
            &recorder,
            &Uses { images: vec![(target.image.clone(), Access::PRESENT)], ..Uses::default() },
        );
        let at =
            |semaphore, stage| [vk::SemaphoreSubmitInfo::default().semaphore(semaphore).stage_mask(stage)];
        frame.commands.submit(&at(**acquired, first_use), &at(*target.drawn, Stage::ALL_COMMANDS))?;
        let is_shown = swapchain.present(index)?;
        self.gpu.check_validation()?;
        drawn.map(|()| is_shown)
    }
}
