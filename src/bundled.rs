//! The scenes that are built in. The code that models them lives in `scenes/`.

#[path = "../scenes/kit/mod.rs"]
pub(crate) mod kit;
#[path = "../scenes/living_room/mod.rs"]
mod living_room;
#[path = "../scenes/palace/mod.rs"]
mod palace;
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
];

/// The bundled scene that `input` names.
pub fn named(input: &Path) -> Option<&'static Bundled> {
    ALL.iter().find(|scene| input == Path::new(scene.name))
}
