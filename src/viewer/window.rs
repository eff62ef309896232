//! The window, and its event loop.
//!
//! On a slow device a picture takes seconds. It is drawn on another thread, so that this one keeps
//! answering the window system, and can interrupt the picture when the user does something.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::{ViewOptions, app, ui};
use crate::gpu::Surface;
use crate::{Error, Result};

/// The drawing thread's end of the connection.
pub struct Link {
    pub window: Arc<Window>,
    pub events: mpsc::Receiver<WindowEvent>,
    /// Raised with each event that should not wait for a slow picture.
    pub interrupt: Arc<AtomicBool>,
    proxy: EventLoopProxy<Signal>,
}

enum Signal {
    Wake,
    Ended,
}

impl Link {
    /// On X11 the threads share a connection. While the driver waits for a reply, it may move events
    /// from the socket into a queue, where the sleeping event loop would not notice them.
    pub fn wake(&self) {
        _ = self.proxy.send_event(Signal::Wake);
    }
}

impl Drop for Link {
    /// Also after a panic, so that no dead window stays behind.
    fn drop(&mut self) {
        _ = self.proxy.send_event(Signal::Ended);
    }
}

struct EventForwarder {
    /// Until the window is opened.
    start: Option<(ViewOptions, mpsc::Receiver<WindowEvent>)>,
    events: mpsc::Sender<WindowEvent>,
    interrupt: Arc<AtomicBool>,
    is_dragging: bool,
    proxy: EventLoopProxy<Signal>,
    /// Kept so that the window is closed on this thread.
    window: Option<Arc<Window>>,
    thread: Option<Result<JoinHandle<Result<()>>>>,
}

pub fn run(options: ViewOptions) -> Result<()> {
    let event_loop = EventLoop::with_user_event().build().map_err(no_display)?;
    let (events, receiver) = mpsc::channel();
    let mut relay = EventForwarder {
        start: Some((options, receiver)),
        events,
        interrupt: Arc::default(),
        is_dragging: false,
        proxy: event_loop.create_proxy(),
        window: None,
        thread: None,
    };
    let ran = event_loop.run_app(&mut relay);
    // If the loop has failed, the end of the events tells the other thread to stop.
    drop(relay.events);
    if let Some(thread) = relay.thread {
        thread?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    }
    ran.map_err(|cause| Error::Device(format!("the connection to the display failed: {}", reason(cause))))
}

fn no_display(cause: impl ToString) -> Error {
    Error::Device(format!(
        "there is no display to open a window on ({}); `veduta render` draws into a file and needs none",
        reason(cause)
    ))
}

/// winit starts some messages with the place in its own source, which is of no use to a user.
fn reason(cause: impl ToString) -> String {
    let message = cause.to_string();
    let rest = message.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    rest.map_or(message.as_str(), |(_, reason)| reason).trim_end_matches('.').into()
}

impl EventForwarder {
    fn open(
        &mut self,
        event_loop: &ActiveEventLoop,
        options: ViewOptions,
        events: mpsc::Receiver<WindowEvent>,
    ) -> Result<JoinHandle<Result<()>>> {
        let attributes = Window::default_attributes()
            .with_title("Veduta")
            .with_inner_size(LogicalSize::new(960.0 + ui::PANEL_WIDTH, 720.0));
        let window = self.window.insert(Arc::new(event_loop.create_window(attributes).map_err(no_display)?));
        let surface = Surface::new(window, options.device.validate)?;
        let link = Link {
            window: window.clone(),
            events,
            interrupt: self.interrupt.clone(),
            proxy: self.proxy.clone(),
        };
        // As much stack as a main thread has, on which `render` compiles the same shaders.
        thread::Builder::new()
            .name("drawing".into())
            .stack_size(8 << 20)
            .spawn(move || app::run(&link, surface, options))
            .map_err(|cause| Error::Device(format!("the drawing thread failed to start: {cause}")))
    }
}

impl ApplicationHandler<Signal> for EventForwarder {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some((options, events)) = self.start.take() {
            let thread = self.open(event_loop, options, events);
            if self.thread.insert(thread).is_err() {
                event_loop.exit();
            }
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let is_urgent = match &event {
            WindowEvent::MouseInput { state, .. } => {
                self.is_dragging = state.is_pressed();
                true
            }
            WindowEvent::CursorMoved { .. } => self.is_dragging,
            WindowEvent::KeyboardInput { event, .. } => event.state.is_pressed(),
            WindowEvent::MouseWheel { .. }
            | WindowEvent::PinchGesture { .. }
            | WindowEvent::Touch(_)
            | WindowEvent::Resized(_)
            | WindowEvent::DroppedFile(_)
            | WindowEvent::CloseRequested => true,
            _ => false,
        };
        // It fails only once the other thread has ended, whose signal is then on its way.
        _ = self.events.send(event);
        self.interrupt.fetch_or(is_urgent, Ordering::Relaxed);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, signal: Signal) {
        if matches!(signal, Signal::Ended) {
            event_loop.exit();
        }
    }
}
