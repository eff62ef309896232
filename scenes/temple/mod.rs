//! An Egyptian temple in the manner of Ramses II's at Abydos. Its axis runs from the gate in the
//! south to a hidden chamber in the north; the floor rises and the roofs sink along the way.

mod court;
mod halls;
mod order;
mod pylon;
mod sanctuary;
mod statues;

use crate::import::bundled::kit::{Builder, Paint, Span, block, stairs};
use crate::scene::Content;

const SANDSTONE: Paint = Paint("sandstone", 0xdcbf8e);
const LIMESTONE: Paint = Paint("limestone", 0xece0c4);
const PAVING: Paint = Paint("paving", 0xbfa880);
const GRANITE: Paint = Paint("red granite", 0xb9806a);
const CEDAR: Paint = Paint("cedar", 0x8a5a36);
const GOLD: Paint = Paint("gold", 0xe3b33c);

/// Between the outer faces of the side walls.
const WIDTH: Span = [-14.0, 14.0];
const WALL: f32 = 0.9;
/// The floor of everything behind the court.
const TERRACE: f32 = 1.2;

// Where the parts meet along the axis.
const PYLON_BACK: f32 = 24.0;
const TERRACE_FRONT: f32 = 4.0;
const HALLS_FRONT: f32 = -1.0;
const HALLS_BACK: f32 = -22.0;
const REAR: f32 = -35.0;

pub fn build() -> Content {
    let mut scene = Builder::default();
    scene.add("platform", PAVING, block([-18.5, 18.5], [-0.9, 0.0], [REAR - 2.0, 39.0]));
    scene.add("platform steps", PAVING, stairs([-4.0, 4.0], [-0.9, 0.0], [41.0, 39.0], 4));
    scene.add("terrace", PAVING, block(WIDTH, [0.0, TERRACE], [REAR, TERRACE_FRONT]));
    pylon::build(&mut scene);
    court::build(&mut scene);
    halls::build(&mut scene);
    sanctuary::build(&mut scene);
    scene.finish()
}
