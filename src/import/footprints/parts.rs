//! Finds the building that each `building:part` belongs to. The data says so only by position.

use glam::{DVec2, IVec2};
use rustc_hash::FxHashMap;

use super::Footprint;
use crate::geometry::polygon::signed_area;
use crate::geometry::roof::Plan;
use crate::geometry::roof::plan::extent;

/// The side of a cell of the search grid, in metres.
const CELL: f64 = 100.0;
/// An outline is looked up in this many cells a side at most, which is larger than any building.
const MOST_CELLS: i32 = 40;
/// The points a side at which coverage is measured.
const SAMPLES: u32 = 16;

/// Each building with its parts. A part that lies in no outline is a building of its own.
pub fn assign(outlines: Vec<Footprint>, parts: Vec<Footprint>) -> Vec<(Footprint, Vec<Footprint>)> {
    let cell_of = |point: DVec2| (point / CELL).floor().as_ivec2();
    let places: Vec<DVec2> = parts.iter().map(|part| inner_point(&part.plans[0])).collect();
    let mut grid = FxHashMap::<IVec2, Vec<usize>>::default();
    places.iter().enumerate().for_each(|(part, &place)| grid.entry(cell_of(place)).or_default().push(part));

    // Where outlines overlap, the smallest that has room for the part owns it.
    let mut owners = vec![None::<(bool, f64, usize)>; parts.len()];
    for (number, plan) in
        outlines.iter().enumerate().flat_map(|(i, o)| o.plans.iter().map(move |plan| (i, plan)))
    {
        let [min, max] = extent(plan.corners.iter().copied()).map(cell_of);
        let max = max.min(min + MOST_CELLS);
        let cells = (min.x..=max.x).flat_map(|x| (min.y..=max.y).map(move |y| IVec2::new(x, y)));
        for &part in cells.filter_map(|cell| grid.get(&cell)).flatten() {
            let claim = (plan.area() < 0.9 * parts[part].plans[0].area(), plan.area(), number);
            if plan.contains(places[part]) && owners[part].is_none_or(|other| claim < other) {
                owners[part] = Some(claim);
            }
        }
    }
    let mut buildings: Vec<_> = outlines.into_iter().map(|outline| (outline, Vec::new())).collect();
    for (part, owner) in parts.into_iter().zip(owners) {
        match owner {
            Some((.., number)) => buildings[number].1.push(part),
            None if super::tags::is_underground(&part.feature.tags) => {}
            None => buildings.push((part, Vec::new())),
        }
    }
    buildings
}

/// The share of `outline` that lies under `parts`.
pub fn coverage<'a>(outline: &Footprint, parts: impl Iterator<Item = &'a Footprint> + Clone) -> f64 {
    let holds = |footprint: &Footprint, point| footprint.plans.iter().any(|plan| plan.contains(point));
    let samples = outline.plans.iter().flat_map(|plan| {
        let [min, max] = extent(plan.corners.iter().copied());
        let cells = (0..SAMPLES * SAMPLES).map(|i| DVec2::new((i % SAMPLES).into(), (i / SAMPLES).into()));
        let grid = cells.map(move |cell| min + (max - min) * (cell + 0.5) / f64::from(SAMPLES));
        grid.filter(|&point| plan.contains(point)).chain([inner_point(plan)])
    });
    let are_covered: Vec<bool> = samples.map(|point| parts.clone().any(|part| holds(part, point))).collect();
    are_covered.iter().filter(|&&is_covered| is_covered).count() as f64 / are_covered.len() as f64
}

/// The middle of the largest triangle, since the centroid of an L or a ring lies outside it.
fn inner_point(plan: &Plan) -> DVec2 {
    let triangles = plan.triangles().into_iter().map(|triangle| triangle.map(|i| plan.corners[i as usize]));
    let largest = triangles.max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)));
    largest.map_or(plan.corners[0], |[a, b, c]| (a + b + c) / 3.0)
}
