//! The drawing thread's loop: take events, run the panels, draw, present, and sleep.

use std::sync::atomic::Ordering;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use glam::UVec2;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;

use super::state::ViewerState;
use super::ui::{self, Interface};
use super::window::Link;
use super::{ViewOptions, compose, watch};
use crate::gpu::{Panels, Presenter, Surface};
use crate::render::registry;
use crate::{DeviceOptions, Result};

/// How often fences and worker threads are looked at while something is under way.
const POLL: Duration = Duration::from_millis(8);
/// How long to wait after the window has refused an image.
const RETRY: Duration = Duration::from_millis(50);

struct App<'a> {
    link: &'a Link,
    input: egui_winit::State,
    interface: Interface,
    state: ViewerState,
    presenter: Presenter,
    /// When the window has to be drawn next; `None` while idle.
    due: Option<Instant>,
    /// Mailbox presentation never blocks, so frames are kept a refresh of the monitor apart.
    not_before: Instant,
    refresh: Duration,
    is_occluded: bool,
    title: String,
}

pub fn run(link: &Link, surface: Surface, options: ViewOptions) -> Result<()> {
    // The device starts with the built-in shaders, to fall back on if the folder's are broken.
    let presenter = Presenter::new(surface, &DeviceOptions { shaders: None, ..options.device.clone() })?;
    let gpu = presenter.gpu.clone();
    registry::styles().iter().for_each(|style| gpu.add_shaders(style.shaders));
    let millihertz = link.window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
    let mut app = App {
        link,
        // Every device has textures of this size, and the font atlas is as wide as it may be.
        input: egui_winit::State::new(
            ui::context(),
            egui::ViewportId::ROOT,
            &link.window,
            None,
            None,
            Some(2048),
        ),
        interface: Interface::default(),
        state: ViewerState::new(&gpu, options, &link.interrupt, link.window.scale_factor())?,
        presenter,
        due: Some(Instant::now()),
        not_before: Instant::now(),
        refresh: Duration::from_secs(1000) / millihertz.unwrap_or_default().max(60_000),
        is_occluded: false,
        title: String::new(),
    };
    while app.take_events()? {
        if app.state.update()? {
            app.redraw_in(Duration::ZERO);
        }
        app.fit_window();
        if app.is_visible() && (app.state.wants_to_draw() || app.due.is_some_and(|due| due <= Instant::now()))
        {
            app.redraw()?;
        }
        app.update_title();
        link.wake();
    }
    drop(app);
    gpu.close()
}

impl App<'_> {
    fn size(&self) -> UVec2 {
        <[u32; 2]>::from(self.link.window.inner_size()).into()
    }

    /// Windows gives a minimised window a size of zero.
    fn is_visible(&self) -> bool {
        !self.is_occluded && self.size().min_element() > 0
    }

    fn redraw_in(&mut self, delay: Duration) {
        self.due = [self.due, Instant::now().checked_add(delay)].into_iter().flatten().min();
    }

    /// Sleeps until there is something to do. Returns false when it is time to quit.
    fn take_events(&mut self) -> Result<bool> {
        std::thread::sleep(self.not_before.saturating_duration_since(Instant::now()));
        let until_due = self.due.map(|due| due.saturating_duration_since(Instant::now()));
        let soon = [until_due, self.state.is_busy().then_some(POLL)].into_iter().flatten();
        let timeout = soon.filter(|_| self.is_visible()).fold(watch::INTERVAL, Duration::min);
        let first = match self.link.events.recv_timeout(timeout) {
            Err(RecvTimeoutError::Disconnected) => return Ok(false),
            received => received.ok(),
        };
        self.link.interrupt.store(false, Ordering::Relaxed);
        let events: Vec<_> = first.into_iter().chain(self.link.events.try_iter()).collect();
        if events.iter().any(|event| matches!(event, WindowEvent::CloseRequested | WindowEvent::Destroyed)) {
            return Ok(false);
        }
        for event in events {
            if let WindowEvent::Occluded(is_occluded) = event {
                self.is_occluded = is_occluded;
            }
            // A whole drag can pile up behind a slow frame. egui would see only that the button is
            // up again, so it gets a pass of its own before and after each press and release.
            let is_button =
                matches!(event, WindowEvent::MouseInput { .. } | WindowEvent::KeyboardInput { .. });
            if is_button {
                self.run_interface()?;
            }
            if self.input.on_window_event(&self.link.window, &event).repaint {
                self.redraw_in(Duration::ZERO);
            }
            if is_button {
                self.run_interface()?;
            }
        }
        Ok(!self.interface.wants_to_quit)
    }

    fn run_interface(&mut self) -> Result<Panels> {
        let (window, context) = (&self.link.window, self.input.egui_ctx().clone());
        self.state.scale_factor = window.scale_factor();
        let output =
            context.run_ui(self.input.take_egui_input(window), |ui| self.interface.show(ui, &mut self.state));
        self.presenter.update_textures(output.textures_delta)?;
        self.input.handle_platform_output(window, output.platform_output);
        if let Some(viewport) = output.viewport_output.get(&egui::ViewportId::ROOT) {
            self.redraw_in(viewport.repaint_delay);
        }
        let pixels_per_point = output.pixels_per_point;
        Ok(Panels { primitives: context.tessellate(output.shapes, pixels_per_point), pixels_per_point })
    }

    fn redraw(&mut self) -> Result<()> {
        (self.due, self.not_before) = (None, Instant::now() + self.refresh);
        let panels = self.run_interface()?;
        if self.state.draw()? {
            // The panels were laid out before the picture, and do not show its results yet.
            self.redraw_in(Duration::ZERO);
        }
        // Before the picture, so that a draft is never seen under a title that says it is finished.
        self.update_title();
        let size = self.size();
        self.link.window.pre_present_notify();
        match self.presenter.present(size, &panels, |frame, target| compose::draw(frame, target, &self.state))
        {
            Ok(true) => return Ok(()),
            Ok(false) => {}
            Err(error) => self.state.revert_shaders(error)?,
        }
        self.not_before = Instant::now() + RETRY;
        self.redraw_in(Duration::ZERO);
        Ok(())
    }

    /// Asks for a window in which the picture has the size that the `size` setting has changed to.
    fn fit_window(&mut self) {
        let window = &self.link.window;
        let panel =
            || UVec2::X * (self.interface.panel_width() * window.scale_factor() as f32).round() as u32;
        let room = || {
            let monitor =
                window.current_monitor().map(|monitor| UVec2::from(<[u32; 2]>::from(monitor.size())));
            monitor.unwrap_or(UVec2::new(1920, 1080)).saturating_sub(panel()).max(UVec2::splat(64))
        };
        if let Some(size) = self.state.take_size_request(room).map(|picture| picture + panel()) {
            // Wayland obeys at once and sends no event. Elsewhere the answer is an event, or a refusal.
            _ = window.request_inner_size(PhysicalSize::new(size.x, size.y));
            self.redraw_in(Duration::ZERO);
        }
    }

    fn update_title(&mut self) {
        let title = self.state.title();
        if title != self.title {
            self.link.window.set_title(&title);
            self.title = title;
        }
    }
}
