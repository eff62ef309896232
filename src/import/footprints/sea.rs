//! The sea, which OpenStreetMap has only as coastlines with the water to their right.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use super::crop::cut_line;
use super::{Feature, rings};
use crate::geometry::polygon::{contains, signed_area};

/// The water inside a box, if a coast crosses it or an island lies in it.
pub fn within(coasts: Vec<Feature>, area: [DVec2; 2]) -> Option<Feature> {
    let [low, high] = area;
    let corners = [low, dvec2(low.x, high.y), high, dvec2(high.x, low.y)];
    // Clockwise along the border, from 0 to 4. An end that stops short of it is taken to the nearest side.
    let on_border = |point: DVec2| {
        let DVec2 { x, y } = ((point - low) / (high - low)).clamp(DVec2::ZERO, DVec2::ONE);
        let sides = [(x, y), (1.0 - y, 1.0 + x), (1.0 - x, 3.0 - y), (y, 4.0 - x)];
        sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, place)| place)
    };
    let lines = rings::join(coasts.into_iter().flat_map(|coast| coast.lines).collect(), false);
    let stretches = rings::join(lines.iter().flat_map(|line| cut_line(line, area)).collect(), false);
    let (closed, open): (Vec<_>, Vec<_>) = stretches.into_iter().partition(|line| rings::is_closed(line));
    let mut by_start: BTreeMap<u64, Vec<DVec2>> =
        open.into_iter().map(|line| (on_border(line[0]).to_bits(), line)).collect();

    let mut polygons = Vec::new();
    while let Some((&first, _)) = by_start.first_key_value() {
        let (mut ring, mut start) = (Vec::new(), first);
        while let Some(line) = by_start.remove(&start) {
            let end = on_border(line[line.len() - 1]);
            ring.extend(line);
            let ahead = |start: &u64| (f64::from_bits(*start) - end).rem_euclid(4.0);
            let next = by_start.range(end.to_bits()..).chain(&by_start).map(|(&start, _)| start).next();
            start = next.filter(|next| ahead(next) < ahead(&first)).unwrap_or(first);
            ring.extend(
                (end as usize + 1..=(end + ahead(&start)) as usize).map(|corner| corners[corner % 4]),
            );
        }
        polygons.push(vec![ring]);
    }
    let islands: Vec<_> = closed.into_iter().filter(|ring| signed_area(ring) > 0.0).collect();
    if polygons.is_empty() && !islands.is_empty() {
        polygons.push(vec![corners.into()]);
    }
    for island in islands {
        polygons
            .iter_mut()
            .find(|rings| contains(&rings[0], island[0]))
            .into_iter()
            .for_each(|rings| rings.push(island.clone()));
    }
    Some(Feature { id: "sea".into(), polygons, ..Feature::default() })
        .filter(|sea| !sea.polygons.is_empty() && sea.check().is_ok())
}
