//! Veduta is a Vulkan research renderer for non-photorealistic rendering.
//!
//! Load a [`Scene`], say in a [`Shot`] how it is to be drawn, and hand both to a [`Renderer`].
//! The [`Picture`] that comes back has the pixels, and a [`Report`] of what each pass cost.
//!
//! ```no_run
//! use veduta::{Renderer, Scene};
//!
//! let scene = Scene::load("temple")?;
//! let mut shot = scene.shot();
//! shot.settings.set("style", "blueprint")?.set("blueprint.layers", "12")?;
//!
//! let picture = Renderer::new()?.render(&scene, &shot)?;
//! picture.save("temple.png")?;
//! for pass in &picture.report().passes {
//!     println!("{}: {:.2} ms", pass.name, pass.ms.median);
//! }
//! # Ok::<(), veduta::Error>(())
//! ```
//!
//! The library returns errors and warnings as values. It never prints or exits.

mod animation;
mod atomic;
mod bundled;
mod color;
mod error;
mod figures;
mod geometry;
mod gpu;
mod html;
mod import;
mod limits;
mod measure;
mod passes;
mod random;
mod render;
mod scene;
mod settings;
mod styles;
mod texture;
mod vector;
mod viewer;

pub use atomic::AtomicFile;
pub use error::{Error, Result};
pub use figures::{Figure, Gallery};
pub use gpu::{DeviceInfo, DeviceOptions, devices};
pub use import::{LoadOptions, Up};
pub use measure::{BenchOptions, Benchmark, Case, Comparison, Counter, PassReport, Report, SceneInfo, Stats};
pub use render::{Picture, Renderer};
pub use scene::{Scene, Shot, View, Viewpoint};
pub use settings::{SettingInfo, Settings};
pub use viewer::{ViewOptions, view};
