//! Fills the blocks: rows of narrow houses around gardens, and a few great courtyard houses.

use glam::{DVec2, dvec2};

use super::layout::{MARKET, Polygon, area, cut, inset, middle, rectangle, square_to};
use super::site::{Site, crow_steps};
use super::{Town, finish, land};
use crate::geometry::polygon::{contains, sides};
use crate::geometry::roof::plan::clip;
use crate::geometry::roof::{Ridge, Shape};
use crate::scene::material::Role;

const STOREY: f64 = 3.0;
const ROW_DEPTH: f64 = 11.0;

/// The blocks around these points of the map are built as one house.
const COURTS: [(DVec2, &str, &str); 3] = [
    (dvec2(-100.0, 130.0), "abbey", "religious"),
    (dvec2(-150.0, -20.0), "hospital", "civic"),
    (dvec2(95.0, -100.0), "college", "civic"),
];

pub fn fill(town: &mut Town, block: &Polygon) {
    land::cover(town, "garden", &inset(block, 1.5), 2, Role::Green as u32);
    if let Some(&(_, name, usage)) = COURTS.iter().find(|(point, ..)| contains(block, *point)) {
        return court(town, block, name, usage);
    }
    // Each street takes a strip off the block, and the longest has the first choice of corners.
    let mut streets: Vec<_> = sides(block).filter(|(a, b)| a.distance(*b) > 14.0).collect();
    streets.sort_by(|a, b| b.0.distance(b.1).total_cmp(&a.0.distance(a.1)));
    let mut yard = block.clone();
    for (start, end) in streets {
        let along = (end - start).normalize();
        let [strip, rest] = cut(&yard, start + ROW_DEPTH * along.perp(), along.perp(), 0.0);
        row(town, strip, start, along);
        yard = rest;
    }
    let has_outbuilding = area(&yard) > 450.0 && town.random.chance(0.7);
    if has_outbuilding {
        outbuilding(town, &yard);
    }
    land::grove(town, &inset(&yard, 1.5), 8.0, |point| {
        !has_outbuilding || point.distance(middle(&yard)) > 6.5
    });
}

fn row(town: &mut Town, mut strip: Polygon, start: DVec2, along: DVec2) {
    let on_street = strip.iter().filter(|corner| along.perp_dot(*corner - start).abs() < 0.01);
    let distances: Vec<f64> = on_street.map(|corner| along.dot(corner - start)).collect();
    let mut from = distances.iter().copied().fold(f64::INFINITY, f64::min);
    let end = distances.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let mut is_first = true;
    while end - from > 4.0 {
        let width = if is_first || town.random.chance(0.15) {
            town.random.between(9.5, 12.0)
        } else {
            town.random.between(5.8, 8.2)
        };
        let is_last = end - from - width < 6.0;
        let to = if is_last { end } else { from + width };
        let boundary = start + (if is_last { end + 50.0 } else { to }) * along;
        let [mut lot, rest] = cut(&strip, boundary, square_to(start + to * along, along), 0.0);
        if !is_first && !is_last {
            lot = clip(&lot, start + town.random.between(8.5, ROW_DEPTH) * along.perp(), -along.perp());
        }
        if area(&lot) > 30.0 {
            house(town, &lot, start + from.midpoint(to) * along, along, to - from);
        }
        (strip, from, is_first) = (rest, to, false);
    }
}

/// `door` is the middle of the lot's `width` on the street.
fn house(town: &mut Town, lot: &Polygon, door: DVec2, along: DVec2, width: f64) {
    // The town grew outwards from the market, where houses are oldest and tallest.
    let remoteness = (door.distance(MARKET) / 200.0).min(1.0);
    let random = &mut town.random;
    let storeys = (4.0 - 2.0 * remoteness + random.between(-0.8, 0.8)).round().max(1.0);
    let tiles = if random.chance(0.1) { town.slate } else { random.pick(&town.tiles) };
    let mut site = Site::new(door, along, finish(random.pick(&town.plasters), tiles));
    let plan = site.survey(lot);
    let centre = middle(&plan);
    let is_plain = plan.len() == 4 && centre.x.abs() < 1.0 && centre.y > 4.0;
    let shows_gable = is_plain && width < 9.0 && random.chance(0.85);
    let eaves = storeys * STOREY + random.between(0.0, 0.9);
    let top = eaves + if shows_gable { width * random.between(0.62, 0.8) } else { random.between(4.4, 5.6) };
    let shape = if shows_gable || (is_plain && random.chance(0.7)) { Shape::Gable } else { Shape::Hip };
    let ridge = Ridge::Towards(if shows_gable { DVec2::Y } else { DVec2::X });
    site.body(&[plan], shape, ridge, [0.0, eaves, top]);

    // What stands on a roof starts at the eaves, so it stays attached when roofs are scaled.
    if shows_gable && random.chance(0.55 - 0.5 * remoteness) {
        let [left, right] = site.survey(&[door - width / 2.0 * along, door + width / 2.0 * along])[..] else {
            return;
        };
        let outwards = -(right - left).normalize().perp();
        let outline = crow_steps(left.distance(right), eaves, top, 3);
        site.slab(left.midpoint(right) - 0.4 * outwards, 0.55 * outwards, &outline, site.finish);
    } else if is_plain && !shows_gable && shape == Shape::Gable {
        for x in if width > 9.0 { vec![-2.3, 2.3] } else { vec![0.0] } {
            site.wing([x - 0.9, x + 0.9], [1.1, centre.y], Shape::Gable, [eaves, eaves + 2.5, eaves + 3.4]);
        }
    }
    if is_plain && random.chance(0.45) {
        site.tower(
            centre + dvec2(1.2, 1.6) * random.offset(),
            0.9,
            4,
            Shape::Flat,
            [eaves, top + 0.8, top + 0.8],
        );
    }
    let usage = match random.chance(0.75 - remoteness) {
        true => random.pick(&["shop", "shop", "shop", "inn"]),
        false => random.pick(&["home", "home", "home", "home", "workshop"]),
    };
    let year = 1420.0 + 300.0 * remoteness + random.between(0.0, 120.0);
    let name = format!("house {}", town.content.objects.len());
    site.add_building(town, &name, usage, year, storeys);
}

/// A workshop or a summer house in the middle of a yard.
fn outbuilding(town: &mut Town, yard: &Polygon) {
    let mut site =
        Site::new(middle(yard), yard[1] - yard[0], finish(town.random.pick(&town.plasters), town.slate));
    let usage = if town.random.chance(0.5) {
        site.wing([-4.0, 4.0], [-2.5, 2.5], Shape::Flat, [0.0, 3.4, 3.4]);
        "workshop"
    } else {
        site.tower(DVec2::ZERO, 5.0, 4, Shape::Pyramid, [0.0, 3.0, 6.0]);
        "summer house"
    };
    let (name, year) =
        (format!("{usage} {}", town.content.objects.len()), town.random.between(1780.0, 1890.0));
    site.add_building(town, &name, usage, year, 1.0);
}

fn court(town: &mut Town, block: &Polygon, name: &str, usage: &str) {
    let (outer, inner) = (inset(block, 1.0), inset(block, 11.5));
    let (start, end) =
        sides(&outer).min_by(|a, b| (a.0 + a.1).y.total_cmp(&(b.0 + b.1).y)).unwrap_or_default();
    let mut site = Site::new(start.midpoint(end), end - start, finish(town.plasters[1], town.tiles[2]));
    site.body(&[site.survey(&outer), site.survey(&inner)], Shape::Hip, Ridge::Along, [0.0, 9.6, 15.0]);
    // The gatehouse, with a turret on its ridge.
    site.body(&[rectangle([-5.0, 5.0], [-2.5, 12.5])], Shape::Gable, Ridge::Along, [0.0, 12.6, 18.0]);
    site.arch(dvec2(0.0, -2.5), DVec2::NEG_Y, 3.2, [0.0, 4.6], town.opening);
    site.finish = finish(town.rubble, town.copper);
    site.tower(dvec2(0.0, 4.0), 2.6, 6, Shape::Pyramid, [12.6, 21.0, 26.5]);
    let year = town.random.between(1350.0, 1600.0);
    site.add_building(town, name, usage, year, 3.0);
    land::grove(town, &inset(&inner, 4.0), 12.0, |_| true);
}
