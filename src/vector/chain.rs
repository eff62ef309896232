//! Joins segments end to end, so that a pen lifts seldom and draws no segment twice.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

/// Ends within one cell of this many to a pixel are one point.
const CELLS: f64 = 64.0;

type Point = (i64, i64);

pub fn paths(segments: impl Iterator<Item = [DVec2; 2]>) -> Vec<Vec<DVec2>> {
    let mut places = BTreeMap::<Point, DVec2>::new();
    let mut neighbours = BTreeMap::<Point, BTreeSet<Point>>::new();
    for ends in segments {
        let [a, b] = ends.map(|end| {
            let point = (end * CELLS).round().as_i64vec2().into();
            places.entry(point).or_insert(end);
            point
        });
        if a != b {
            neighbours.entry(a).or_default().insert(b);
            neighbours.entry(b).or_default().insert(a);
        }
    }
    // A path must end at a point with an odd number of segments, so it had better start at one.
    let mut starts: Vec<Point> = neighbours.keys().copied().collect();
    starts.sort_by_key(|point| neighbours[point].len().is_multiple_of(2));

    let mut paths = Vec::new();
    for start in starts {
        while !neighbours[&start].is_empty() {
            let (mut path, mut here, mut heading) = (vec![places[&start]], start, DVec2::ZERO);
            let direction = |from: Point, to: &Point| (places[to] - places[&from]).normalize();
            // At a junction it goes on as straight as it can.
            while let Some(&next) = neighbours[&here]
                .iter()
                .max_by(|a, b| direction(here, a).dot(heading).total_cmp(&direction(here, b).dot(heading)))
            {
                for (from, to) in [(here, next), (next, here)] {
                    neighbours.entry(from).or_default().remove(&to);
                }
                if direction(here, &next).dot(heading) > 1.0 - 1e-10 {
                    path.pop();
                }
                path.push(places[&next]);
                (heading, here) = (direction(here, &next), next);
            }
            paths.push(path);
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_in_doubled_pieces_is_one_closed_path() {
        let corners = [(0.0, 0.0), (4.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0)].map(DVec2::from);
        let sides = crate::geometry::polygon::sides(&corners).flat_map(|(a, b)| [[a, b], [b, a]]);
        let paths = paths(sides);
        assert_eq!(paths.len(), 1);
        assert_eq!((paths[0].len(), paths[0].first()), (5, paths[0].last()));
    }
}
