//! The coffee table, and the still life on it.

use glam::vec3;

use super::{CREAM, INDIGO, OAK, OCHRE, WALNUT, WHITE, WINE, ornaments, plants};
use crate::geometry::shapes::{circle, tube};
use crate::import::bundled::kit::*;

const FRUIT: [Paint; 3] =
    [Paint("orange", 0xf58f1e), Paint("red apple", 0xd2362a), Paint("green apple", 0xa9c23f)];
const TOP: f32 = 0.42;

pub fn build(scene: &mut Builder) {
    let edge = [(0.95, TOP - 0.04), (1.0, TOP - 0.02), (1.0, TOP)];
    scene.add("coffee table", OAK, lathe(&edge, 48).scaled(0.66, 1.0, 0.42));
    scene.add("coffee table", WALNUT, block([-0.4, 0.4], [TOP - 0.09, TOP - 0.04], [-0.22, 0.22]));
    for corner in rectangle([-0.37, 0.37], [-0.19, 0.19]) {
        let (foot, head) = (vec3(1.25 * corner.x, 0.0, 1.3 * corner.y), vec3(corner.x, TOP - 0.05, corner.y));
        scene.add("coffee table", WALNUT, tube(&[(foot, 0.014), (head, 0.028)], 16));
    }
    scene.placed(stand(-0.22, TOP, -0.2, 0.0), |scene| {
        scene.add("table vase", WHITE, ornaments::vase(0.24));
        plants::tulips(scene, 0.2);
    });
    scene.placed(stand(0.25, TOP, 0.05, 0.0), fruit_bowl);
    scene.placed(stand(-0.26, TOP, 0.14, 15.0), |scene| book(scene, WINE, 0.3, 0.036));
    scene.placed(stand(-0.26, TOP + 0.036, 0.14, -8.0), |scene| book(scene, OCHRE, 0.25, 0.028));
}

fn fruit_bowl(scene: &mut Builder) {
    let bowl = [
        (0.06, 0.0),
        (0.06, 0.012),
        (0.12, 0.04),
        (0.16, 0.085),
        (0.15, 0.085),
        (0.11, 0.045),
        (0.04, 0.025),
    ];
    scene.add("fruit bowl", INDIGO, lathe(&bowl, 32));
    let places = level(circle(0.072, 5), 0.082).into_iter().chain([vec3(0.0, 0.135, 0.0)]);
    for (place, paint) in places.zip(FRUIT.into_iter().cycle()) {
        scene.add("fruit", paint, ball(0.042, 16).at(place.x, place.y, place.z));
    }
}

fn book(scene: &mut Builder, cover: Paint, length: f32, thickness: f32) {
    let (half, board) = (0.36 * length, 0.004);
    let outside = [(half, 0.0), (-half, 0.0), (-half, thickness), (half, thickness)];
    let inside =
        [(half, thickness - board), (board - half, thickness - board), (board - half, board), (half, board)];
    scene.add("table books", cover, prism(&[outside, inside].concat(), around(0.0, length)));
    let pages = block(around(0.0, length - 0.01), [board, thickness - board], around(0.0, 2.0 * half - 0.01));
    scene.add("table books", CREAM, pages);
}
