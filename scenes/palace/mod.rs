//! An Ottonian royal palace: the great hall, among its outbuildings, inside a curtain wall.
//!
//! What a dig would find of each stone building is an object of its own, named `excavated …`,
//! so that a picture can tell the evidence from the reconstruction.

mod arcade;
mod chapel;
mod farm;
mod furniture;
mod grounds;
mod hall;
mod house;
mod masonry;
mod porch;
mod roofs;
mod tower;

use crate::import::bundled::kit::{Builder, Paint, stand};
use crate::scene::Content;

// The ink style chooses what it draws on a surface by these names.
const ASHLAR: Paint = Paint("ashlar", 0xd8c7a4);
const OLD_ASHLAR: Paint = Paint("weathered ashlar", 0xa8987c);
const BRICK: Paint = Paint("brick", 0xb46a4c);
const TILE: Paint = Paint("roof tile", 0xb0563a);
const PLANK: Paint = Paint("plank", 0xa37c50);
const THATCH: Paint = Paint("thatch", 0xc4a55e);
const PLASTER: Paint = Paint("plaster", 0xf0e8d6);
const TIMBER: Paint = Paint("timber", 0x74502f);
const LIMESTONE: Paint = Paint("limestone", 0xe6dcc4);
const SANDSTONE: Paint = Paint("red sandstone", 0xbb7860);
const GOLD: Paint = Paint("gold", 0xd9a930);

pub fn build() -> Content {
    let mut scene = Builder::default();
    hall::build(&mut scene);
    arcade::build(&mut scene);
    furniture::build(&mut scene);
    scene.placed(stand(-2.0, 0.0, hall::Z[1], 0.0), porch::build);
    scene.placed(stand(14.0, 0.0, 8.2, 0.0), tower::build);
    scene.placed(stand(25.0, 0.0, 14.0, 0.0), chapel::build);
    scene.placed(stand(-20.0, 0.0, 2.5, 90.0), house::build);
    scene.placed(stand(23.5, 0.0, -9.0, 0.0), farm::barn);
    scene.placed(stand(-30.5, 0.0, 17.0, 90.0), farm::stable);
    scene.placed(stand(-14.6, 0.0, 27.4, -15.0), farm::well);
    scene.placed(stand(-19.6, 0.0, 21.5, 10.0), farm::cart);
    grounds::build(&mut scene);
    scene.finish()
}
