//! Chooses one level of detail for each member of a family: a building, a bridge or a tunnel with its parts.

use glam::DVec3;

/// A coarser body is the same house again if finer ones cover this share of its plan, and it is no more
/// than this many times as high as they.
const COVERED: f64 = 0.5;
const TALLER: f64 = 1.5;

/// The kinds of object that have parts.
pub fn family_of(kind: &str) -> Option<&'static str> {
    ["Building", "Bridge", "Tunnel"].into_iter().find(|family| kind.starts_with(family))
}

/// Whether it is a whole or a part, which can stand in for each other.
fn is_body(kind: &str) -> bool {
    family_of(kind).is_some_and(|family| ["", "Part"].contains(&&kind[family.len()..]))
}

fn is_interior(kind: &str) -> bool {
    kind.starts_with("Int")
        || ["Room", "Storey", "Unit", "Furniture", "HollowSpace"].iter().any(|end| kind.ends_with(end))
}

/// One geometry of one member. The whole is member 0.
pub struct Offer<'a, T> {
    pub member: usize,
    pub kind: &'a str,
    pub level: f64,
    pub geometry: T,
}

/// Each member's highest level up to `wanted`, or the family's lowest if all are higher. `offers` are in the
/// order of their members. `bounds` is called only where a whole and its parts differ in level.
pub fn choose<'a, T, E>(
    mut offers: Vec<Offer<'a, T>>,
    wanted: Option<f64>,
    mut bounds: impl FnMut(&Offer<T>) -> Result<[DVec3; 2], E>,
) -> Result<Vec<Offer<'a, T>>, E> {
    if offers.iter().any(|offer| is_body(offer.kind)) {
        offers.retain(|offer| !is_interior(offer.kind));
    }
    let lowest = offers.iter().map(|offer| offer.level).fold(f64::INFINITY, f64::min);
    let limit = wanted.map_or(f64::INFINITY, |lod| if lod.fract() == 0.0 { lod + 0.99 } else { lod });
    offers.retain(|offer| offer.level <= limit.max(lowest));
    let mut highest = vec![f64::MIN; offers.last().map_or(0, |offer| offer.member + 1)];
    offers.iter().for_each(|offer| highest[offer.member] = highest[offer.member].max(offer.level));
    offers.retain(|offer| offer.level == highest[offer.member]);

    let bodies = || offers.iter().filter(|offer| is_body(offer.kind));
    let Some(whole) = bodies().find(|offer| offer.member == 0).map(|offer| offer.level.floor()) else {
        return Ok(offers);
    };
    if bodies().all(|offer| offer.level.floor() == whole) {
        return Ok(offers);
    }
    let mut boxes = vec![[DVec3::INFINITY, DVec3::NEG_INFINITY]; highest.len()];
    for offer in bodies() {
        let ([min, max], [low, high]) = (bounds(offer)?, boxes[offer.member]);
        boxes[offer.member] = [min.min(low), max.max(high)];
    }
    let is_repeated = |member: usize| {
        let others = if member == 0 { 1..boxes.len() } else { 0..1 };
        let finer = others.filter(|&other| highest[other].floor() > highest[member].floor());
        is_covered(boxes[member], finer.map(|other| boxes[other]))
    };
    let repeated: Vec<bool> = (0..boxes.len()).map(is_repeated).collect();
    offers.retain(|offer| !is_body(offer.kind) || !repeated[offer.member]);
    Ok(offers)
}

fn is_covered([min, max]: [DVec3; 2], finer: impl Iterator<Item = [DVec3; 2]>) -> bool {
    let plan = |size: DVec3| size.x.max(0.0) * size.y.max(0.0);
    let overlapping =
        finer.map(|[low, high]| (plan(high.min(max) - low.max(min)), high.z)).filter(|&(area, _)| area > 0.0);
    let (area, top) =
        overlapping.fold((0.0, f64::MIN), |(sum, top), (area, height)| (sum + area, top.max(height)));
    area >= COVERED * plan(max - min) && max.z - min.z <= TALLER * (top - min.z).max(0.0)
}
