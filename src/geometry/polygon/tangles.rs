//! Finds the large polygons that cross themselves many times. Ear clipping takes cubic time on those.

use glam::{DVec2, DVec3};

use super::sides;
use crate::base::limits;
use crate::geometry::roof::plan::extent;

/// The pairs of boxes that are compared for each side at the most. A polygon that needs more is a star or
/// a spiral, and is taken to be simple.
const EFFORT: usize = 200;

type Side = [DVec2; 2];

/// Refuses a polygon, given as its rings, that is past the limits.
pub fn check<'a>(rings: impl Iterator<Item = &'a [DVec3]> + Clone) -> Result<(), String> {
    let corners = rings.clone().map(<[_]>::len).sum();
    limits::check("corners of one polygon", corners, limits::POLYGON_CORNERS)?;
    if corners <= limits::TANGLED_CORNERS {
        return Ok(());
    }
    // As the triangulation sees it, or along the thinnest side if its area cancels out.
    let outline = rings.clone().next().unwrap_or_default();
    let size = rings
        .clone()
        .flatten()
        .fold(DVec3::ZERO, |size, point| size.max((point - outline.first().unwrap_or(point)).abs()));
    let axis = super::area_normal(outline)
        .try_normalize()
        .map_or(size.min_position(), |normal| normal.abs().max_position());
    let flat = |point: DVec3| DVec2::new(point[(axis + 1) % 3], point[(axis + 2) % 3]);
    let all: Vec<Side> = rings.flat_map(sides).map(|(from, to)| [flat(from), flat(to)]).collect();
    let mut search = Search { crossings: 0, effort: EFFORT * corners };
    search.within(&Run::of(&all));
    if search.crossings > limits::CROSSINGS {
        return Err(format!(
            "a polygon of {corners} corners crosses itself past the limit of {} times",
            limits::CROSSINGS
        ));
    }
    Ok(())
}

/// Sides that follow each other, in halves.
struct Run<'a> {
    sides: &'a [Side],
    bounds: [DVec2; 2],
    halves: Option<Box<[Self; 2]>>,
}

impl<'a> Run<'a> {
    fn of(sides: &'a [Side]) -> Self {
        let halves = (sides.len() > 1)
            .then(|| Box::new(<[_; 2]>::from(sides.split_at(sides.len() / 2)).map(Self::of)));
        let bounds = halves
            .as_ref()
            .map_or_else(|| extent(sides[0]), |halves| extent(halves.iter().flat_map(|half| half.bounds)));
        Self { sides, bounds, halves }
    }
}

struct Search {
    crossings: usize,
    effort: usize,
}

impl Search {
    /// Near sides are compared first, since those are the quickest to tell.
    fn within(&mut self, run: &Run) {
        if let Some([first, second]) = run.halves.as_deref() {
            self.within(first);
            self.within(second);
            self.between(first, second);
        }
    }

    fn between(&mut self, a: &Run, b: &Run) {
        let boxes_meet = a.bounds[0].cmple(b.bounds[1]).all() && b.bounds[0].cmple(a.bounds[1]).all();
        if !boxes_meet || self.effort == 0 || self.crossings > limits::CROSSINGS {
            return;
        }
        self.effort -= 1;
        let (longer, other) = if a.sides.len() > b.sides.len() { (a, b) } else { (b, a) };
        match longer.halves.as_deref() {
            Some(halves) => halves.iter().for_each(|half| self.between(half, other)),
            None => {
                let straddles =
                    |[p, q]: Side, [r, s]: Side| (q - p).perp_dot(r - p) * (q - p).perp_dot(s - p) < 0.0;
                self.crossings +=
                    usize::from(straddles(a.sides[0], b.sides[0]) && straddles(b.sides[0], a.sides[0]));
            }
        }
    }
}
