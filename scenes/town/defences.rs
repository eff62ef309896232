//! The town wall with its towers and gates, and the bridges.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, dvec2};

use super::layout::{BRIDGES, LONG_STREET, RIVER, RIVER_WIDTH, WALL};
use super::site::Site;
use super::{Town, finish};
use crate::geometry::roof::Shape;

const WALL_HEIGHT: f64 = 6.5;

pub fn wall(town: &mut Town) {
    let angle_at = |y: f64| (y / WALL.y).asin();
    let [south_bank, north_bank] = [-1.0, 1.0].map(|side| angle_at(RIVER + side * (RIVER_WIDTH / 2.0 + 4.0)));
    let street = angle_at(LONG_STREET);
    // Each half runs counter-clockwise from the river to the river, through its gates.
    let north = [
        (north_bank, None),
        (street, Some("east gate")),
        (FRAC_PI_2, Some("north gate")),
        (PI - street, Some("west gate")),
        (PI - north_bank, None),
    ];
    let south = [(PI - south_bank, None), (PI + FRAC_PI_2, Some("south gate")), (TAU + south_bank, None)];
    let on_wall = |angle: f64| WALL * DVec2::from_angle(angle);
    for stops in [&north[..], &south] {
        for &[(from, _), (to, _)] in stops.array_windows() {
            let stretches = ((to - from) / 0.26).ceil();
            let post = |number: u32| on_wall(from + (to - from) * f64::from(number) / stretches);
            for number in 0..stretches as u32 {
                curtain(town, post(number), post(number + 1));
                if number > 0 {
                    tower(town, post(number), number % 2 == 1);
                }
            }
        }
        for &(angle, name) in stops {
            match name {
                Some(name) => gate(town, on_wall(angle), name),
                None => tower(town, on_wall(angle), true),
            }
        }
    }
}

/// A stretch of wall with battlements.
fn curtain(town: &mut Town, from: DVec2, to: DVec2) {
    let mut site = Site::new(from, to - from, finish(town.rubble, town.rubble));
    let (along, length) = site.survey(&[to])[0].normalize_and_length();
    let merlons = (length / 4.2).round();
    let merlon = |number: u32| {
        let x = |share: f64| length * (1.0 - (f64::from(number) + share) / merlons);
        [(0.2, 0.0), (0.2, 1.2), (0.8, 1.2), (0.8, 0.0)].map(|(share, up)| dvec2(x(share), WALL_HEIGHT + up))
    };
    let ends = [dvec2(0.0, WALL_HEIGHT), DVec2::ZERO, dvec2(length, 0.0), dvec2(length, WALL_HEIGHT)];
    let outline: Vec<_> = ends.into_iter().chain((0..merlons as u32).flat_map(merlon)).collect();
    site.slab(0.8 * along.perp(), -1.6 * along.perp(), &outline, site.finish);
    site.add_to(town, "town wall");
}

fn tower(town: &mut Town, place: DVec2, is_round: bool) {
    let mut site = Site::new(place, place.perp(), finish(town.rubble, town.random.pick(&town.tiles)));
    let eaves = town.random.between(12.0, 15.0);
    if is_round {
        let eaves = eaves as f32;
        site.turned(DVec2::ZERO, &[(0.0, 8.6), (eaves, 8.0)], town.rubble);
        site.turned(DVec2::ZERO, &[(eaves, 9.4), (eaves + 8.5, 0.0)], site.finish.roof);
    } else {
        site.tower(DVec2::ZERO, 7.0, 4, Shape::Flat, [0.0, eaves - 2.5, eaves - 2.5]);
        site.tower(DVec2::ZERO, 8.2, 4, Shape::Pyramid, [eaves - 2.5, eaves, eaves + 6.0]);
    }
    let (name, year) =
        (format!("wall tower {}", town.content.objects.len()), town.random.between(1310.0, 1380.0));
    site.add_building(town, &name, "defence", year, 3.0);
}

fn gate(town: &mut Town, place: DVec2, name: &str) {
    let mut site = Site::new(place, (place / (WALL * WALL)).perp(), finish(town.rubble, town.slate));
    site.wing([-6.0, 6.0], [-4.5, 4.5], Shape::Hip, [0.0, 18.0, 26.0]);
    for side in [-1.0, 1.0] {
        let (outwards, flank) = (side * DVec2::Y, dvec2(7.0 * side, -3.5));
        site.arch(4.5 * outwards, outwards, 5.0, [0.0, 7.5], town.opening);
        for x in [-2.0, 2.0] {
            site.arch(4.5 * outwards + x * DVec2::X, outwards, 1.2, [12.0, 15.0], town.opening);
        }
        site.turned(flank, &[(0.0, 6.0), (14.0, 5.6)], town.rubble);
        site.turned(flank, &[(14.0, 6.6), (21.0, 0.0)], town.slate);
    }
    site.add_landmark(town, name, "defence", 1340.0, 4.0);
}

/// Humped bridges of three arches, and boats between them.
pub fn bridges(town: &mut Town) {
    let half = RIVER_WIDTH / 2.0 + 6.0;
    let arch = |(centre, radius): (f64, f64)| {
        (0..=6).map(move |step| {
            dvec2(centre, 0.0) + dvec2(-radius, 0.7 * radius) * DVec2::from_angle(PI * f64::from(step) / 6.0)
        })
    };
    let profile = |lift: f64| -> Vec<DVec2> {
        let deck = (-4..=4)
            .rev()
            .map(|step| f64::from(step) / 4.0)
            .map(|t| dvec2(t * half, lift + 3.7 * (1.0 - t * t)));
        let arches = [(-8.8, 3.1), (0.0, 4.2), (8.8, 3.1)].into_iter().flat_map(arch);
        [dvec2(-half, 0.0)].into_iter().chain(arches).chain([dvec2(half, 0.0)]).chain(deck).collect()
    };
    for x in BRIDGES {
        let mut site = Site::new(dvec2(x, RIVER), DVec2::X, finish(town.rubble, town.rubble));
        site.slab(-3.4 * DVec2::X, 6.8 * DVec2::X, &profile(0.1), site.finish);
        for edge in [-4.0, 3.4] {
            site.slab(edge * DVec2::X, 0.6 * DVec2::X, &profile(1.0), site.finish);
        }
        site.add_to(town, "bridge");
    }
    for x in [-250.0, -165.0, -70.0, -42.0, 48.0, 84.0, 175.0] {
        let place = dvec2(x, RIVER + town.random.between(-3.0, 8.0));
        let mut site =
            Site::new(place, DVec2::X + 0.2 * town.random.offset(), finish(town.timber, town.timber));
        let hull =
            [(-4.5, -1.0), (-1.0, -1.6), (2.5, -1.3), (5.0, 0.0), (2.5, 1.3), (-1.0, 1.6), (-4.5, 1.0)];
        site.body(
            &[hull.map(DVec2::from).into()],
            Shape::Flat,
            crate::geometry::roof::Ridge::Along,
            [0.0, 1.0, 1.0],
        );
        let sail = [dvec2(-3.6, 1.8), dvec2(1.2, 1.8), dvec2(1.2, 9.0)];
        site.slab(DVec2::ZERO, dvec2(0.0, -0.08), &sail, finish(town.rubble, town.rubble));
        site.tower(dvec2(1.35, 0.0), 0.22, 4, Shape::Flat, [1.0, 9.6, 9.6]);
        site.add_to(town, "boat");
    }
}
