//! The scenes that are built in. The code that models them lives in `scenes/`.

#[path = "../scenes/kit/mod.rs"]
pub(crate) mod kit;
#[path = "../scenes/living_room/mod.rs"]
mod living_room;
#[path = "../scenes/palace/mod.rs"]
mod palace;
#[path = "../scenes/studies/mod.rs"]
mod studies;
#[path = "../scenes/temple/mod.rs"]
mod temple;
#[path = "../scenes/town/mod.rs"]
mod town;

use std::path::Path;

use crate::scene::Content;

pub struct Bundled {
    pub name: &'static str,
    /// The scene file, with cameras, lights and settings.
    pub file: &'static str,
    /// The geometry, which the file asks for with `generator`.
    pub build: fn() -> Content,
}

pub static ALL: &[Bundled] = &[
    Bundled { name: "temple", file: include_str!("../scenes/temple.toml"), build: temple::build },
    Bundled { name: "palace", file: include_str!("../scenes/palace.toml"), build: palace::build },
    Bundled {
        name: "living-room",
        file: include_str!("../scenes/living-room.toml"),
        build: living_room::build,
    },
    Bundled { name: "town", file: include_str!("../scenes/town.toml"), build: town::build },
    // The small scenes that figures are made on. Those without geometry of their own include another.
    Bundled { name: "plane", file: include_str!("../scenes/studies/plane.toml"), build: studies::plane },
    Bundled { name: "prism", file: include_str!("../scenes/studies/prism.toml"), build: studies::prism },
    Bundled { name: "roofs", file: include_str!("../scenes/studies/roofs.toml"), build: studies::roofs },
    Bundled { name: "house", file: include_str!("../scenes/studies/house.toml"), build: Content::default },
    Bundled {
        name: "three-columns",
        file: include_str!("../scenes/studies/three-columns.toml"),
        build: Content::default,
    },
    Bundled {
        name: "excavation",
        file: include_str!("../scenes/studies/excavation.toml"),
        build: Content::default,
    },
    Bundled {
        name: "two-lights",
        file: include_str!("../scenes/studies/two-lights.toml"),
        build: Content::default,
    },
    Bundled {
        name: "palace-walk",
        file: include_str!("../scenes/studies/palace-walk.toml"),
        build: Content::default,
    },
];

/// The bundled scene that `input` names.
pub fn named(input: &Path) -> Option<&'static Bundled> {
    ALL.iter().find(|scene| input == Path::new(scene.name))
}
