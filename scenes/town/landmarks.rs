//! The buildings that people find their way by, and the market between them.

use glam::{DVec2, dvec2};

use super::layout::{MARKET, WINDMILL, rectangle};
use super::site::{Site, crow_steps};
use super::{Town, finish};
use crate::geometry::roof::{Ridge, Shape};
use crate::scene::material::Role;

const COMPASS: [DVec2; 4] = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];

/// The middle of the church on the map.
pub const CHURCH: DVec2 = dvec2(52.0, 72.0);

/// A Gothic basilica, with its tower to the west and its choir to the east.
pub fn church(town: &mut Town) {
    let mut site = Site::new(CHURCH, DVec2::X, finish(town.rubble, town.slate));
    let glass = town.opening;
    let choir = [(-26.0, -6.5), (28.0, -6.5), (33.0, -3.0), (33.0, 3.0), (28.0, 6.5), (-26.0, 6.5)];
    site.body(&[choir.map(DVec2::from).into()], Shape::Gable, Ridge::Along, [0.0, 22.0, 32.0]);
    site.wing([6.0, 18.0], [-17.0, 17.0], Shape::Gable, [0.0, 22.0, 31.5]);
    for side in [-1.0, 1.0] {
        let outwards = side * DVec2::Y;
        // The aisle leans on the nave, and buttresses stand between its windows.
        let aisle =
            [(6.5, 0.0), (12.5, 0.0), (12.5, 10.0), (6.5, 14.0)].map(|(y, height)| dvec2(side * y, height));
        site.slab(dvec2(-26.0, 0.0), 32.0 * DVec2::X, &aisle, site.finish);
        let buttress =
            [(12.5, 0.0), (14.6, 0.0), (14.6, 6.5), (12.5, 9.6)].map(|(y, height)| dvec2(side * y, height));
        for x in [-26.0, -19.6, -13.2, -6.8, -0.4] {
            site.slab(dvec2(x, 0.0), DVec2::X, &buttress, site.finish);
            site.arch(dvec2(x + 3.7, 12.5 * side), outwards, 2.4, [2.8, 8.6], glass);
            site.arch(dvec2(x + 3.7, 6.5 * side), outwards, 2.4, [15.2, 20.6], glass);
        }
        site.arch(dvec2(12.0, 17.0 * side), outwards, 3.6, [0.0, 6.5], town.timber);
        site.disc(dvec2(12.0, 17.0 * side), outwards, 6.4, 15.5, glass);
        site.arch(dvec2(18.0, 12.0 * side), DVec2::X, 2.8, [6.0, 19.0], glass);
        for x in [21.0, 25.4] {
            site.arch(dvec2(x, 6.5 * side), outwards, 2.2, [6.0, 19.0], glass);
        }
        site.arch(dvec2(30.5, 4.75 * side), dvec2(3.5, 5.0 * side).normalize(), 2.2, [6.0, 19.0], glass);
    }
    site.arch(dvec2(33.0, 0.0), DVec2::X, 2.2, [6.0, 19.0], glass);

    let tower = dvec2(-32.0, 0.0);
    site.tower(tower, 13.4, 4, Shape::Flat, [0.0, 33.0, 33.0]);
    site.tower(tower, 12.0, 4, Shape::Flat, [33.0, 48.0, 48.0]);
    site.arch(tower - 6.7 * DVec2::X, DVec2::NEG_X, 4.4, [0.0, 8.0], town.timber);
    site.finish.roof = town.copper;
    site.tower(tower, 9.0, 8, Shape::Pyramid, [48.0, 51.0, 78.0]);
    site.tower(dvec2(12.0, 0.0), 2.8, 8, Shape::Pyramid, [22.0, 35.5, 45.0]);
    for outwards in COMPASS {
        site.tower(tower + 4.9 * (outwards + outwards.perp()), 2.0, 4, Shape::Pyramid, [48.0, 51.0, 57.0]);
        site.arch(tower + 6.7 * outwards, outwards, 2.6, [13.0, 22.0], glass);
        site.disc(tower + 6.7 * outwards, outwards, 4.4, 28.0, glass);
        for shift in [-2.3, 2.3] {
            site.arch(tower + 6.0 * outwards + shift * outwards.perp(), outwards, 2.2, [36.0, 45.5], glass);
        }
    }
    site.add_landmark(town, "church", "religious", 1290.0, 1.0);
}

/// It has an arcade and a clock tower towards the market, between two stepped gables.
pub fn town_hall(town: &mut Town) {
    let mut site = Site::new(dvec2(-51.0, 13.0), DVec2::Y, finish(town.stone, town.slate));
    site.wing([-17.0, 17.0], [-8.0, 8.0], Shape::Gable, [0.0, 14.0, 25.0]);
    for side in [-1.0, 1.0] {
        let outwards = side * DVec2::X;
        site.slab(16.5 * outwards, 0.7 * outwards, &crow_steps(16.0, 14.0, 25.0, 5), site.finish);

        for x in [5.8, 9.8, 13.8] {
            site.arch(dvec2(side * x, -8.0), DVec2::NEG_Y, 2.8, [0.0, 3.8], town.opening);
        }
        for x in [7.0, 12.0] {
            site.wing([side * x - 1.1, side * x + 1.1], [-6.8, 6.8], Shape::Gable, [14.0, 17.6, 19.0]);
        }
        let turret = dvec2(17.0 * side, -8.0);
        site.turned(turret, &[(6.0, 0.8), (8.0, 3.2), (17.0, 3.2)], town.rubble);
        site.turned(turret, &[(17.0, 3.8), (23.5, 0.0)], town.copper);
    }
    let tower = dvec2(0.0, -8.0);
    site.finish = finish(town.rubble, town.copper);
    site.tower(tower, 7.0, 4, Shape::Flat, [0.0, 32.0, 32.0]);
    site.tower(tower, 8.4, 4, Shape::Flat, [32.0, 33.0, 33.0]);
    site.tower(tower, 5.6, 8, Shape::Dome, [33.0, 38.0, 42.0]);
    site.tower(tower, 1.6, 8, Shape::Pyramid, [38.0, 44.6, 50.0]);
    site.arch(tower - 3.5 * DVec2::Y, DVec2::NEG_Y, 3.4, [0.0, 5.2], town.timber);
    for outwards in COMPASS {
        site.disc(tower + 3.5 * outwards, outwards, 3.8, 28.2, town.opening);
        site.arch(tower + 3.5 * outwards, outwards, 1.6, [17.0, 22.0], town.opening);
        site.arch(tower + 2.8 * outwards, outwards, 1.2, [34.0, 37.2], town.opening);
    }
    site.add_landmark(town, "town hall", "civic", 1468.0, 4.0);
}

pub fn market(town: &mut Town) {
    let mut site = Site::new(MARKET - 8.0 * DVec2::X, DVec2::X, finish(town.rubble, town.rubble));
    site.turned(DVec2::ZERO, &[(0.0, 8.0), (0.9, 8.0)], town.rubble);
    site.turned(DVec2::ZERO, &[(0.9, 6.8), (0.95, 6.8)], Role::Water as u32);
    site.turned(DVec2::ZERO, &[(0.9, 0.9), (2.4, 0.7), (2.9, 3.0), (3.0, 0.6), (5.6, 0.3)], town.rubble);
    site.add_to(town, "fountain");
    for (column, row) in (0..3).flat_map(|column| (0..3).map(move |row| (f64::from(column), f64::from(row))))
    {
        let place = dvec2(12.0 + 9.0 * column, 6.0 + 9.0 * row) + town.random.offset();
        let awning = town.random.pick(&[town.tiles[1], town.copper, town.slate]);
        let mut site = Site::new(place, DVec2::X + 0.15 * town.random.offset(), finish(town.timber, awning));
        site.wing([-1.9, 1.9], [-1.0, 1.0], Shape::Flat, [0.0, 0.9, 0.9]);
        site.wing([-1.9, 1.9], [0.8, 1.0], Shape::Flat, [0.9, 2.2, 2.2]);
        site.wing([-2.3, 2.3], [-1.6, 1.6], Shape::Gable, [2.2, 2.3, 3.3]);
        site.add_to(town, "stall");
    }
}

pub fn windmill(town: &mut Town) {
    let mut site = Site::new(WINDMILL, dvec2(1.0, 0.2), finish(town.timber, town.timber));
    site.turned(DVec2::ZERO, &[(0.0, 9.0), (15.0, 5.6)], town.rubble);
    site.turned(DVec2::ZERO, &[(15.0, 6.6), (19.5, 0.0)], town.slate);
    site.arch(dvec2(0.0, -4.35), DVec2::NEG_Y, 1.6, [0.0, 2.8], town.opening);
    site.wing([-0.3, 0.3], [-4.8, -2.0], Shape::Flat, [14.2, 14.8, 14.8]);
    for turn in COMPASS.map(|direction| DVec2::from_angle(0.6).rotate(direction)) {
        for (part, material) in [
            (rectangle([0.2, 11.5], [-0.2, 0.2]), town.timber),
            (rectangle([2.5, 11.5], [0.2, 2.4]), town.rubble),
        ] {
            let outline: Vec<_> = part.iter().map(|&corner| turn.rotate(corner) + 14.5 * DVec2::Y).collect();
            site.slab(dvec2(0.0, -4.6), dvec2(0.0, -0.15), &outline, finish(material, material));
        }
    }
    site.add_landmark(town, "windmill", "workshop", 1730.0, 3.0);
}
