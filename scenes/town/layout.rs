//! The street map. Its x points east and its y north.

use glam::{DVec2, dvec2};

use super::Random;
use crate::geometry::polygon::{sides, signed_area};
use crate::geometry::roof::plan::{clip, extent};

pub type Polygon = Vec<DVec2>;

/// The half axes of the town wall, and of the land around it.
pub const WALL: DVec2 = dvec2(240.0, 192.0);
pub const LAND: DVec2 = dvec2(296.0, 246.0);
/// The y of the river, and of the street between the east and west gates. The high street is x = 0.
pub const RIVER: f64 = -62.0;
pub const LONG_STREET: f64 = 40.0;
pub const RIVER_WIDTH: f64 = 26.0;
/// The x of each bridge.
pub const BRIDGES: [f64; 3] = [-118.0, 0.0, 122.0];
pub const MARKET: DVec2 = dvec2(-6.0, 16.0);
pub const WINDMILL: DVec2 = dvec2(-212.0, -140.0);

/// From the map to the ground.
pub fn bend(point: DVec2) -> DVec2 {
    let DVec2 { x, y } = point;
    let wave = |amplitude: f64, phase: f64| amplitude * phase.sin();
    point
        + dvec2(
            wave(11.0, y / 42.0 + 0.4) + wave(3.0, (x + y) / 47.0),
            wave(15.0, x / 56.0 + 2.6) + wave(3.0, (x - y) / 55.0),
        )
}

/// The normal of the line through `point` that, once bent, meets a street `along` at a right angle.
pub fn square_to(point: DVec2, along: DVec2) -> DVec2 {
    let bent = |direction: DVec2| bend(point + direction) - bend(point);
    DVec2::from(DVec2::AXES.map(|axis| bent(axis).dot(bent(along))))
}

/// Bends the sides as well as the corners.
pub fn bend_outline(polygon: &[DVec2]) -> Polygon {
    let side = |(a, b): (DVec2, DVec2)| {
        let steps = (a.distance(b) / 9.0).ceil();
        (0..steps as u32).map(move |step| bend(a.lerp(b, f64::from(step) / steps)))
    };
    sides(polygon).flat_map(side).collect()
}

pub fn oval(half_axes: DVec2, corners: u32) -> Polygon {
    let turn = std::f64::consts::TAU / f64::from(corners);
    (0..corners).map(|i| half_axes * DVec2::from_angle(turn * (f64::from(i) + 0.5))).collect()
}

pub fn rectangle([left, right]: [f64; 2], [near, far]: [f64; 2]) -> Polygon {
    vec![dvec2(left, near), dvec2(right, near), dvec2(right, far), dvec2(left, far)]
}

pub fn area(polygon: &[DVec2]) -> f64 {
    signed_area(polygon) / 2.0
}

pub fn middle(polygon: &[DVec2]) -> DVec2 {
    polygon.iter().sum::<DVec2>() / polygon.len() as f64
}

pub fn inset(polygon: &[DVec2], depth: f64) -> Polygon {
    sides(polygon).fold(polygon.to_vec(), |rest, (a, b)| {
        let inwards = (b - a).normalize().perp();
        clip(&rest, a + depth * inwards, inwards)
    })
}

/// Runs a street through `point`. Gives the land behind it and beyond it, seen along `across`.
pub fn cut(land: &[DVec2], point: DVec2, across: DVec2, width: f64) -> [Polygon; 2] {
    [-1.0, 1.0].map(|side| clip(land, point + side * width / 2.0 * across.normalize(), side * across))
}

pub struct Layout {
    pub blocks: Vec<Polygon>,
    pub churchyard: Polygon,
    pub park: Polygon,
}

impl Layout {
    pub fn new(random: &mut Random) -> Self {
        let at_x = |land: &[DVec2], x, width| cut(land, dvec2(x, 0.0), DVec2::X, width);
        let at_y = |land: &[DVec2], y, width| cut(land, dvec2(0.0, y), DVec2::Y, width);
        let [suburb, north] = at_y(&oval(WALL - 9.0, 22), RIVER, RIVER_WIDTH + 17.0);
        let [centre, upper] = at_y(&north, LONG_STREET, 10.0);

        let [west, rest] = at_x(&centre, -66.0, 7.0);
        let [around_market, east] = at_x(&rest, 44.0, 7.0);
        let [below_market, _] = at_y(&around_market, -10.0, 0.0);
        let [upper_west, rest] = at_x(&upper, 0.0, 10.0);
        let [around_church, upper_east] = cut(&rest, dvec2(102.0, 70.0), dvec2(1.0, -0.2), 7.0);
        let [churchyard, behind_church] = at_y(&around_church, 100.0, 7.0);
        let [suburb_west, rest] = at_x(&suburb, 0.0, 10.0);
        let [suburb_east, park] = at_x(&rest, BRIDGES[2], 8.0);

        let quarters = [
            at_x(&west, BRIDGES[0], 8.0),
            at_x(&east, BRIDGES[2], 8.0),
            at_x(&below_market, 0.0, 10.0),
            at_x(&suburb_west, BRIDGES[0], 8.0),
            cut(&upper_west, dvec2(-66.0, 45.0), dvec2(1.0, 0.45), 7.0),
            [upper_east, behind_church],
        ];
        let mut blocks = Vec::new();
        for quarter in quarters.into_iter().flatten().chain([suburb_east]) {
            divide(quarter, 3500.0, 6.5, random, &mut blocks);
        }
        Self { blocks, churchyard, park }
    }
}

/// Halves `land` by lanes that are a little askew, until no piece is larger than `largest`.
fn divide(land: Polygon, largest: f64, lane: f64, random: &mut Random, pieces: &mut Vec<Polygon>) {
    if area(&land) < largest {
        return pieces.push(land);
    }
    let vectors = sides(&land).map(|(a, b)| b - a);
    let along = vectors.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(DVec2::X).normalize();
    let [min, max] = extent(land.iter().map(|corner| dvec2(corner.dot(along), corner.dot(along.perp()))));
    let size = max - min;
    let across = if size.x > size.y { along } else { along.perp() };
    let through = along.rotate(min.midpoint(max)) + 5.0 * random.offset();
    for half in cut(&land, through, DVec2::from_angle(random.between(-0.16, 0.16)).rotate(across), lane) {
        divide(half, largest, lane, random, pieces);
    }
}
