//! A bookshelf over a cupboard, with its back at z = 0.

use super::{BRASS, CREAM, INDIGO, OAK, OCHRE, OLIVE, RUST, TEAL, WHITE, WINE, ornaments};
use crate::import::bundled::kit::*;

const COVERS: [Paint; 7] = [WINE, INDIGO, OCHRE, TEAL, RUST, CREAM, OLIVE];
const X: Span = [-0.65, 0.65];
const DEPTH: f32 = 0.32;
const SHELVES: Span = [0.7, 2.2];
const BOARD: f32 = 0.03;

pub fn build(scene: &mut Builder) {
    let boards: Vec<_> = spaced(SHELVES, 5).collect();
    let bays: Vec<_> = boards.array_windows().map(|&bay| inset(bay, BOARD / 2.0)).collect();
    let inside = inset(X, 0.04);
    let openings: Vec<_> = bays.iter().map(|&y| rectangle(inside, y)).collect();
    let top = SHELVES[1] + 0.03;
    scene.add("bookshelf", OAK, wall(X, [0.0, top], [0.02, DEPTH], &openings));
    scene.add("bookshelf", OAK, block(inset(X, 0.01), [0.0, top], [0.0, 0.02]));
    scene.add(
        "bookshelf",
        OAK,
        moulded(X, [0.02, DEPTH], &[(0.005, top), (0.04, top + 0.04), (0.04, top + 0.06)]),
    );
    scene.mirrored(|scene| {
        let (x, y) = ([0.005, inside[1]], [0.1, SHELVES[0] - 0.04]);
        let field = rectangle(inset(x, 0.07), inset(y, 0.07));
        scene.add("bookshelf doors", OAK, wall(x, y, [DEPTH, DEPTH + 0.018], &[field]));
        scene.add("bookshelf doors", BRASS, ball(0.016, 16).at(0.04, 0.45, DEPTH + 0.03));
    });

    let mut random = Random(11);
    let [left, right] = inside;
    let rows = [
        ([left, right], None),
        ([left, 0.2], Some((0.42, WHITE))),
        ([-0.2, right], Some((-0.42, RUST))),
        ([left, 0.1], Some((0.36, TEAL))),
    ];
    for (&[y, _], (x, vase)) in bays.iter().zip(rows) {
        books(scene, x, y, &mut random);
        if let Some((x, paint)) = vase {
            scene.add("bookshelf vases", paint, ornaments::vase(0.24).at(x, y, 0.19));
        }
    }
}

fn books(scene: &mut Builder, [mut left, end]: Span, shelf: f32, random: &mut Random) {
    loop {
        let x = [left + 0.002, left + random.within([0.03, 0.065])];
        if x[1] > end {
            break;
        }
        let (top, spine) = (shelf + random.within([0.2, 0.3]), DEPTH - random.within([0.02, 0.06]));
        scene.add("books", random.pick(&COVERS), block(x, [shelf, top], [0.06, spine]));
        if x[1] - x[0] > 0.045 {
            scene.add(
                "books",
                CREAM,
                block(inset(x, 0.008), [top - 0.08, top - 0.045], [spine, spine + 0.001]),
            );
        }
        left = x[1];
    }
}
