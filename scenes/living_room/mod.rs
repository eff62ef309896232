//! A furnished living room, with the fireplace in the north wall and a window in the west.

mod bookshelf;
mod fireplace;
mod ornaments;
mod pictures;
mod plants;
mod seating;
mod shell;
mod table;

use crate::import::bundled::kit::{Builder, Paint, Span, stand};
use crate::scene::Content;

// Between the inner faces.
const X: Span = [-2.8, 2.8];
const Z: Span = [-2.5, 3.3];
const HEIGHT: f32 = 2.8;
/// The top of the rug.
const PILE: f32 = 0.014;

const WHITE: Paint = Paint("white paint", 0xfaf4e6);
const WALNUT: Paint = Paint("walnut", 0x7d4a2a);
const OAK: Paint = Paint("oak", 0xb9793f);
const BRASS: Paint = Paint("brass", 0xd6a33c);
const CREAM: Paint = Paint("cream", 0xf5e6c4);
const OCHRE: Paint = Paint("ochre", 0xe8ab35);
const RUST: Paint = Paint("rust", 0xc9532f);
const WINE: Paint = Paint("wine", 0x993038);
const TEAL: Paint = Paint("teal", 0x2f8a8c);
const INDIGO: Paint = Paint("indigo", 0x35558c);
const OLIVE: Paint = Paint("olive", 0x86994a);

pub fn build() -> Content {
    let mut scene = Builder::default();
    shell::build(&mut scene);
    pictures::build(&mut scene);
    scene.placed(stand(0.0, 0.0, Z[0], 0.0), fireplace::build);
    scene.placed(stand(1.75, 0.0, Z[0] + 0.03, 0.0), bookshelf::build);
    scene.placed(stand(-0.3, 0.0, -0.3, 0.0), ornaments::rug);
    scene.placed(stand(-2.1, 0.0, -0.5, 90.0), seating::sofa);
    scene.placed(stand(1.4, 0.0, -0.75, -52.0), seating::armchair);
    scene.placed(stand(-0.55, PILE, -0.15, 90.0), table::build);
    scene.placed(stand(-2.35, 0.0, -2.05, 0.0), ornaments::floor_lamp);
    scene.placed(stand(-1.4, 0.0, -1.95, 0.0), plants::rubber_plant);
    scene.finish()
}
