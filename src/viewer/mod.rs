//! The interactive viewer. `docs/viewer.md` is its manual.
//!
//! The calling thread only receives the window's events ([`window`]). A second one owns the device
//! and does the rest ([`app`]): the panels in [`ui`] change the [`state`], each [`pane`] of which
//! draws a picture when its shot has changed, and [`compose`] puts the pictures into the window.

mod app;
mod async_renderer;
mod compose;
mod draft;
mod inspector;
mod loader;
mod navigation;
mod pane;
mod save;
mod shaders;
mod state;
mod ui;
mod watch;
mod window;

use std::path::PathBuf;

use crate::{DeviceOptions, LoadOptions, Result, Viewpoint};

/// What [`view`] opens, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ViewOptions {
    /// Models, scene files or the names of bundled scenes. Without any, the temple opens.
    pub inputs: Vec<PathBuf>,
    /// How they are read, and the settings to start with.
    pub load: LoadOptions,
    /// The camera to start with.
    pub viewpoint: Viewpoint,
    /// The device. Its shader folder is reloaded whenever a file in it is saved.
    pub device: DeviceOptions,
}

/// Opens a window, and returns when it is closed.
///
/// It fails if there is no display, or if the inputs cannot be drawn. Later mistakes, such as a
/// file saved with an error in it, are shown in the window. It can be called once in a process.
///
/// # Panics
/// If it is not called on the main thread, which window systems require.
pub fn view(options: ViewOptions) -> Result<()> {
    window::run(options)
}
