//! A walled old town on a river, in metres.
//!
//! It is laid out on a map with straight streets and convex blocks, which are easy to cut into
//! lots. [`layout::bend`] then warps the whole map, so that every street and the river curve.

mod defences;
mod houses;
mod land;
mod landmarks;
mod layout;
mod site;

use glam::DVec2;

use crate::geometry::roof::Finish;
use crate::geometry::roof::plan::jitter;
use crate::scene::material::Role;
use crate::scene::{Content, palette};

pub fn build() -> Content {
    let mut town = Town::new();
    let layout = layout::Layout::new(&mut town.random);
    land::lay_out(&mut town, &layout);
    for block in &layout.blocks {
        houses::fill(&mut town, block);
    }
    landmarks::church(&mut town);
    landmarks::town_hall(&mut town);
    landmarks::market(&mut town);
    landmarks::windmill(&mut town);
    defences::wall(&mut town);
    defences::bridges(&mut town);
    town.content
}

/// The town so far, and the materials that it has beside the palette's.
struct Town {
    content: Content,
    random: Random,
    plasters: [u32; 6],
    tiles: [u32; 4],
    crops: [u32; 3],
    slate: u32,
    copper: u32,
    stone: u32,
    /// Of walls that have no storeys, and so no rows of windows.
    rubble: u32,
    timber: u32,
    opening: u32,
    trees: [std::sync::Arc<crate::scene::mesh::Mesh>; 2],
}

impl Town {
    fn new() -> Self {
        let mut content = Content { materials: palette::materials(), ..Content::default() };
        let mut add = |name, role, color| content.add_material(palette::material(name, role, color));
        let timber = add("timber", Role::Structure, 0x7a5c42);
        let crowns = [Role::Tree as u32, add("light foliage", Role::Tree, 0x8aab58)];
        Self {
            random: Random(0),
            plasters: [0xf2e8d0, 0xecd7a4, 0xe8c4a8, 0xf5f0e4, 0xd9dcc4, 0xe2cfb4]
                .map(|color| add("plaster", Role::Wall, color)),
            tiles: [0xb9603f, 0xc8744a, 0xa5503a, 0xb06c50].map(|color| add("tiles", Role::Roof, color)),
            crops: [0xdcc983, 0xa9bf78, 0xc2c47c].map(|color| add("crop", Role::Green, color)),
            slate: add("slate", Role::Roof, 0x66727f),
            copper: add("copper", Role::Roof, 0x6fa694),
            stone: add("stone", Role::Wall, 0xdccfb0),
            rubble: add("rubble", Role::Structure, 0xd2c5a8),
            opening: palette::OPENING,
            timber,
            trees: crowns.map(|crown| crate::geometry::tree::tree(crown, timber).into()),
            content,
        }
    }
}

fn finish(wall: u32, roof: u32) -> Finish {
    Finish { wall, roof, ..Finish::BY_ROLE }
}

/// The same numbers on every machine.
struct Random(usize);

impl Random {
    /// A point with both coordinates between −1 and 1.
    fn offset(&mut self) -> DVec2 {
        self.0 += 1;
        jitter(self.0)
    }

    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * (self.offset().x + 1.0) / 2.0
    }

    fn chance(&mut self, share: f64) -> bool {
        self.between(0.0, 1.0) < share
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.between(0.0, choices.len() as f64) as usize).min(choices.len() - 1)]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_town_has_its_size_and_its_roles() {
        let town = super::build();
        let buildings = || town.objects.iter().filter(|object| object.building.is_some());
        assert!((400..=700).contains(&buildings().count()));
        assert!(town.triangle_count() < 80_000);
        assert!(town.materials.iter().all(|material| material.role.is_some()));
        for name in ["church", "town hall"] {
            assert!(buildings().any(|object| object.name == name && object.look.landmark == Some(true)));
        }
    }
}
