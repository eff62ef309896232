//! Three sanctuaries, and the chamber behind them, which only a low door in the eastern one
//! gives away.

use super::order::cornice;
use super::{CEDAR, GOLD, GRANITE, HALLS_BACK, REAR, SANDSTONE, TERRACE, WALL, statues};
use crate::geometry::shapes::{extrude, tube};
use crate::import::bundled::kit::*;
use glam::{Vec3, vec3};

const HALF_WIDTH: f32 = 10.0;
const STOREY: Span = [TERRACE, 6.0];
const BACK_WALL: Span = [-28.8, -28.0];
const PARTITION: Span = [3.0, 3.7];

pub fn build(scene: &mut Builder) {
    walls(scene);
    scene.placed(stand(0.0, TERRACE, -25.2, 0.0), barque);
    scene.placed(stand(-6.0, TERRACE, -27.0, 0.0), |scene| {
        statues::seated(scene, "statue sanctuary", GRANITE, 3.2)
    });
    scene.placed(stand(0.0, TERRACE, -32.4, 0.0), hidden_chamber);
}

fn walls(scene: &mut Builder) {
    let (outer, inner) = (HALF_WIDTH, HALF_WIDTH - WALL);
    let east = [(outer, REAR), (outer, HALLS_BACK), (inner, HALLS_BACK), (inner, REAR + WALL)];
    let west = east.map(|(x, z)| (-x, z)).into_iter().rev();
    let plan = level(east.into_iter().chain(west).map(Into::into), TERRACE);
    scene.add("sanctuary walls", SANDSTONE, extrude(&[plan], Vec3::Y * (STOREY[1] - TERRACE)));
    let roof = cornice([-outer, outer], [STOREY[1], STOREY[1] + 0.8], [REAR, HALLS_BACK]);
    scene.add("sanctuary roof", SANDSTONE, roof);

    let low_door = |centre| [square_headed(centre, 1.1, [TERRACE, TERRACE + 2.0])];
    scene.add("sanctuary back wall", SANDSTONE, wall([-inner, inner], STOREY, BACK_WALL, &low_door(6.0)));
    let partition = |scene: &mut Builder| {
        scene.add("sanctuary partitions", SANDSTONE, block(PARTITION, STOREY, [BACK_WALL[1], HALLS_BACK]));
    };
    scene.mirrored(partition);
    let z = [REAR + WALL, BACK_WALL[0]];
    scene.add("rear partitions", SANDSTONE, side_wall(PARTITION, STOREY, z, &low_door(-30.4)));
    scene.add("rear partitions", SANDSTONE, block(PARTITION.map(|x| -x), STOREY, z));
}

/// The boat in which the god's image is carried out, on its stand.
fn barque(scene: &mut Builder) {
    scene.add("barque stand", GRANITE, block([-0.55, 0.55], [0.0, 0.8], [-0.8, 0.8]));
    scene.add("barque stand", GRANITE, cornice([-0.5, 0.5], [0.8, 1.1], [-0.75, 0.75]));
    let station = |t: f32| (vec3(0.0, 1.38 + 0.9 * t.powi(4), 2.0 * t), 0.3 - 0.23 * t * t);
    scene.add("barque", CEDAR, tube(&spaced([-1.0, 1.0], 11).map(station).collect::<Vec<_>>(), 16));
    scene.add("barque", GOLD, block([-0.25, 0.25], [1.55, 2.3], [-0.45, 0.45]));
    scene.add("barque", GOLD, cornice([-0.22, 0.22], [2.3, 2.55], [-0.42, 0.42]));
}

fn hidden_chamber(scene: &mut Builder) {
    let (x, z) = ([-1.2, 1.2], [-1.2, 1.0]);
    let window = vec![square_headed(-0.1, 1.4, [0.9, 3.0])];
    let south = vec![square_headed(0.0, 1.8, [0.4, 3.1])];
    let openings = Openings { south, east: window.clone(), west: window, ..Openings::default() };
    let shrine = [
        moulded(x, z, &[(0.2, 0.0), (0.2, 0.4)]),
        enclosure(x, [0.4, 3.4], z, 0.2, &openings),
        moulded(x, z, &[(0.06, 3.4), (0.06, 3.5)]),
        cornice(x, [3.5, 4.0], z),
    ];
    scene.add_all("hidden chamber shrine", GRANITE, shrine);
    scene.placed(stand(0.0, 0.4, -0.1, 0.0), |scene| {
        statues::seated(scene, "hidden chamber statue", GOLD, 2.6)
    });
    let jar = [(0.14, 0.0), (0.3, 0.45), (0.32, 0.7), (0.14, 0.95), (0.2, 1.1)];
    scene.mirrored(|scene| scene.add("hidden chamber jars", GOLD, lathe(&jar, 16).at(2.2, 0.0, -0.6)));
}
