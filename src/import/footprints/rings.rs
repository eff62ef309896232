//! Joins ways end to end, in whatever order and direction they come.

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::geometry::polygon::{contains, signed_area};
use crate::geometry::roof::plan::extent;

pub fn is_closed(line: &[DVec2]) -> bool {
    line.len() > 3 && line.first() == line.last()
}

/// Joins lines as far as they go. They are turned around to fit only if they `may_reverse`.
pub fn join(mut lines: Vec<Vec<DVec2>>, may_reverse: bool) -> Vec<Vec<DVec2>> {
    let key = |point: DVec2| point.to_array().map(f64::to_bits);
    lines.retain(|line| line.len() > 1);
    // For each place: the lines that start there, and those that end there.
    let mut ends = FxHashMap::<[u64; 2], [Vec<usize>; 2]>::default();
    for (number, line) in lines.iter().enumerate().filter(|(_, line)| !is_closed(line)) {
        [line[0], line[line.len() - 1]]
            .into_iter()
            .zip([0, 1])
            .for_each(|(end, which)| ends.entry(key(end)).or_default()[which].push(number));
    }
    let mut joined = Vec::new();
    for number in 0..lines.len() {
        let mut line = std::mem::take(&mut lines[number]);
        // It grows at its end, and then, turned around, at its start.
        for fitting in [0, 1] {
            while let Some(waiting) =
                line.last().filter(|_| !is_closed(&line)).and_then(|&end| ends.get_mut(&key(end)))
            {
                let mut take = |which: usize| {
                    std::iter::from_fn(|| waiting[which].pop())
                        .find(|&other| !lines[other].is_empty())
                        .map(|other| (other, which))
                };
                let Some((other, which)) =
                    take(fitting).or_else(|| may_reverse.then(|| take(1 - fitting)).flatten())
                else {
                    break;
                };
                let mut next = std::mem::take(&mut lines[other]);
                if which == 1 {
                    next.reverse();
                }
                line.extend(&next[1..]);
            }
            line.reverse();
        }
        joined.extend(Some(line).filter(|line| !line.is_empty()));
    }
    joined
}

/// Sorts rings into outlines, each with its holes, by which lies in which. Roles are often wrong or missing.
pub fn nest(mut rings: Vec<Vec<DVec2>>) -> Vec<Vec<Vec<DVec2>>> {
    let area = |ring: &Vec<DVec2>| signed_area(ring).abs();
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(area(ring).to_bits()));
    let mut polygons = Vec::<Vec<([DVec2; 2], Vec<DVec2>)>>::new();
    for ring in rings {
        // Rings may touch at a corner, but seldom in the middle of their first side.
        let probe = ring[0].lerp(ring[1], 0.5).lerp(ring[ring.len() / 2], 1e-4);
        let holds = |([min, max], other): &([DVec2; 2], Vec<DVec2>)| {
            probe.cmpge(*min).all() && probe.cmple(*max).all() && contains(other, probe)
        };
        let bounded = (extent(ring.iter().copied()), ring);
        match polygons
            .iter_mut()
            .rfind(|polygon| holds(&polygon[0]))
            .filter(|polygon| !polygon[1..].iter().any(holds))
        {
            Some(polygon) => polygon.push(bounded),
            None => polygons.push(vec![bounded]),
        }
    }
    polygons.into_iter().map(|polygon| polygon.into_iter().map(|(_, ring)| ring).collect()).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::random::seeded(1))]

        #[test]
        fn pieces_in_any_order_and_direction_make_their_rings(
            pieces in Just((0..18usize).collect::<Vec<_>>()).prop_shuffle(), turned in any::<u32>(),
        ) {
            let corner = |ring: usize, step: usize| (3 - ring) as f64 * DVec2::from_angle((step % 6) as f64);
            let piece = |&piece: &usize| {
                let mut ends = vec![corner(piece / 6, piece), corner(piece / 6, piece + 1)];
                ends.rotate_left(turned as usize >> piece & 1);
                ends
            };
            let rings = join(pieces.iter().map(piece).collect(), true);
            prop_assert!(rings.len() == 3 && rings.iter().all(|ring| is_closed(ring) && ring.len() == 7));
            // An island in a lake is an outline again.
            prop_assert_eq!(nest(rings).iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
        }
    }
}
