//! The scenes that are built in. The code that models them lives in `scenes/`.

#[path = "../../scenes/kit/mod.rs"]
pub(crate) mod kit;
#[path = "../../scenes/living_room/mod.rs"]
mod living_room;
#[path = "../../scenes/palace/mod.rs"]
mod palace;
#[path = "../../scenes/studies/mod.rs"]
mod studies;
#[path = "../../scenes/temple/mod.rs"]
mod temple;
#[path = "../../scenes/town/mod.rs"]
mod town;

use std::path::Path;

use crate::scene::Content;

pub struct Bundled {
    pub name: &'static str,
    /// The scene file, with cameras, lights and settings.
    pub file: &'static str,
}

pub static ALL: &[Bundled] = &[
    Bundled { name: "temple", file: include_str!("../../scenes/temple.toml") },
    Bundled { name: "palace", file: include_str!("../../scenes/palace.toml") },
    Bundled { name: "living-room", file: include_str!("../../scenes/living-room.toml") },
    Bundled { name: "town", file: include_str!("../../scenes/town.toml") },
    // The small scenes that figures are made on.
    Bundled { name: "plane", file: include_str!("../../scenes/studies/plane.toml") },
    Bundled { name: "prism", file: include_str!("../../scenes/studies/prism.toml") },
    Bundled { name: "roofs", file: include_str!("../../scenes/studies/roofs.toml") },
    Bundled { name: "bearing", file: include_str!("../../scenes/studies/bearing.toml") },
    Bundled { name: "house", file: include_str!("../../scenes/studies/house.toml") },
    Bundled { name: "three-columns", file: include_str!("../../scenes/studies/three-columns.toml") },
    Bundled { name: "excavation", file: include_str!("../../scenes/studies/excavation.toml") },
    Bundled { name: "two-lights", file: include_str!("../../scenes/studies/two-lights.toml") },
    Bundled { name: "white-light", file: include_str!("../../scenes/studies/white-light.toml") },
    Bundled { name: "palace-walk", file: include_str!("../../scenes/studies/palace-walk.toml") },
];

/// Geometry that a scene file asks for with `generator`.
pub struct Generator {
    pub name: &'static str,
    pub build: fn() -> Content,
}

pub static GENERATORS: &[Generator] = &[
    Generator { name: "temple", build: temple::build },
    Generator { name: "palace", build: palace::build },
    Generator { name: "living-room", build: living_room::build },
    Generator { name: "town", build: town::build },
    Generator { name: "plane", build: studies::plane },
    Generator { name: "prism", build: studies::prism },
    Generator { name: "bearing", build: studies::bearing },
    Generator { name: "roofs", build: studies::roofs },
];

/// The bundled scene that `input` names.
pub fn named(input: &Path) -> Option<&'static Bundled> {
    ALL.iter().find(|scene| input == Path::new(scene.name))
}
