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
//! A [`SceneBuilder`] makes a scene in code, and [`style`] adds a technique of your own.
//!
//! The library returns errors and warnings as values. Outside `cli`, it never prints or exits.
//!
//! # Features
//!
//! All are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` | The command line, as the binary and as `cli::run` |
//! | `viewer` | The window: `view`, with winit and egui |
//! | `gltf` | The glTF importer, with Draco and meshopt |
//! | `ifc` | The IFC importer, with ifc-lite, which is under the MPL 2.0 |
//! | `fbx` | The FBX importer, with ufbx |
//! | `pbf` | OpenStreetMap's binary format; its XML needs no feature |

// Some functions of the lower layers serve only the viewer, or only the glTF importer.
#![cfg_attr(not(all(feature = "viewer", feature = "gltf")), allow(dead_code))]

// The built-in styles import `veduta::style`, exactly as a style in another crate does.
extern crate self as veduta;

mod base;
#[cfg(feature = "cli")]
pub mod cli;
mod draw;
mod explain;
mod figures;
mod geometry;
mod gpu;
mod import;
mod measure;
mod passes;
mod render;
mod scene;
mod settings;
pub mod style;
mod styles;
mod texture;
mod vector;
#[cfg(feature = "viewer")]
mod viewer;

pub use base::atomic::AtomicFile;
pub use base::error::{Error, Result};
pub use draw::counter::Counter;
pub use explain::Explanation;
pub use figures::{Figure, Gallery};
pub use gpu::{DeviceInfo, DeviceOptions, devices};
pub use import::{
    InstanceBuilder, LightSource, LoadOptions, MaterialId, MaterialOptions, MeshId, MeshSlices, SceneBuilder,
    Up,
};
pub use measure::{BenchOptions, Benchmark, Case, Comparison, PassReport, Picture, Report, SceneInfo, Stats};
pub use render::Renderer;
pub use render::registry::register as register_style;
pub use scene::object::Attribute;
pub use scene::{Scene, Shot, View, Viewpoint};
pub use settings::{SettingInfo, Settings};
#[cfg(feature = "viewer")]
pub use viewer::{ViewOptions, view};

/// What the macros of [`style`] expand to. It is no part of the API.
#[doc(hidden)]
pub mod __macro_support {
    pub use bytemuck;

    pub use crate::base::shader_constants::glsl_constant;
    pub use crate::gpu::{Layout, ShaderStruct};
    pub use crate::settings::{Kind, Setting, SettingType, Value};
}
