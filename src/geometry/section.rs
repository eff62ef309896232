//! Cuts meshes with a plane and closes the cut.
//!
//! Cutting the geometry, and not the fragments, gives every style the same section: edges,
//! shadows and occlusion all see the open model. The cut faces matter most in a plan, where the
//! walls themselves are edge-on and cover no pixel.

use glam::{DVec2, DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::polygon::{contains, sides, signed_area, triangulate};
use super::settings::{SECTION, SECTION_AT, SECTION_CAP};
use super::weld::weld;
use crate::Settings;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::settings::{Kind, SettingType, Value, parse_vector};

/// The direction of the side that a section removes.
pub struct Facing(Option<DVec3>);

fn parse_facing(text: &str) -> Result<Option<DVec3>, String> {
    let word = text.to_lowercase();
    let (sign, axis) =
        word.strip_prefix('-').map_or((1.0, word.trim_start_matches('+')), |axis| (-1.0, axis));
    match ["x", "y", "z"].iter().position(|name| *name == axis) {
        Some(axis) => Ok(Some(sign * DVec3::AXES[axis])),
        None if word == "none" => Ok(None),
        None => match parse_vector(text).ok().and_then(DVec3::try_normalize) {
            None => Err(format!("`{text}` is not none, x, y, z, -x, -y, -z or a direction X,Y,Z")),
            normal => Ok(normal),
        },
    }
}

impl SettingType for Facing {
    const KIND: Kind =
        Kind::Text { form: "none, x, y, z, -x, -y, -z or X,Y,Z", check: |text| parse_facing(text).map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        parse_facing(value.text()?).ok().map(Self)
    }
}

pub struct Section {
    normal: DVec3,
    /// What lies beyond this along `normal` is removed.
    offset: f64,
    /// The material of cut faces, if there are to be any.
    cap: Option<u32>,
    /// The width of the ribbon that marks a cut through a surface without thickness.
    ribbon: f64,
    /// The middle of each object that the plane crosses, and the area that they all span.
    crossed: Vec<DVec3>,
    spanned_area: f64,
}

impl Section {
    pub fn new(
        settings: &Settings,
        [min, max]: [DVec3; 2],
        extents: &[[DVec3; 2]],
        material: u32,
    ) -> Option<Self> {
        let normal = settings.get(&SECTION).0?;
        // `-x` at 3 is the plane x = 3, like `x` at 3.
        let sign = if normal.min_element() == -1.0 { -1.0 } else { 1.0 };
        let asked = settings.get(&SECTION_AT).map_or(normal.dot(min + max) / 2.0, |at| sign * at);
        // A round figure often is a floor's own level, which a nudge leaves whole.
        let offset = asked + 1e-5 * min.distance(max);
        let is_crossed = |[low, high]: &&[DVec3; 2]| {
            (normal.dot(low + high) - 2.0 * offset).abs() < normal.abs().dot(high - low)
        };
        let size = max - min;
        Some(Self {
            normal,
            offset,
            cap: settings.get(&SECTION_CAP).then_some(material),
            ribbon: 1.5e-3 * min.distance(max),
            crossed: extents.iter().filter(is_crossed).map(|[low, high]| (low + high) / 2.0).collect(),
            spanned_area: normal.abs().dot(DVec3::new(size.y * size.z, size.x * size.z, size.x * size.y)),
        })
    }

    /// Cuts `mesh`, whose positions are relative to `centre`.
    pub fn cut(&self, mesh: &mut Mesh, centre: DVec3) {
        let level = self.offset - self.normal.dot(centre);
        let heights: Vec<f64> =
            mesh.positions.iter().map(|position| self.normal.dot(position.as_dvec3()) - level).collect();
        let is_kept = |vertex: u32| heights[vertex as usize] <= 0.0;
        let crossing = |mesh: &mut Mesh, a: u32, b: u32| {
            // Always from the kept end, so that both faces of an edge find the same point.
            let (kept, lost) = if is_kept(a) { (a as usize, b as usize) } else { (b as usize, a as usize) };
            add_between(mesh, kept, lost, (heights[kept] / (heights[kept] - heights[lost])) as f32)
        };

        for [a, b] in std::mem::take(&mut mesh.lines).into_iter().filter(|&[a, b]| is_kept(a) || is_kept(b)) {
            let line = [a, b].map(|end| if is_kept(end) { end } else { crossing(mesh, a, b) });
            mesh.lines.push(line);
        }
        let mut cuts = Vec::new();
        for triangle in std::mem::take(&mut mesh.triangles) {
            let mut outline = Vec::with_capacity(4);
            for (a, b) in sides(&triangle.corners) {
                outline.extend(is_kept(a).then_some(a));
                if is_kept(a) != is_kept(b) {
                    let vertex = crossing(mesh, a, b);
                    outline.push(vertex);
                    cuts.push(mesh.positions[vertex as usize]);
                }
            }
            mesh.triangles.extend(
                outline
                    .array_windows()
                    .skip(1)
                    .map(|&[b, c]| Triangle { corners: [outline[0], b, c], ..triangle }),
            );
        }
        if let Some(material) = self.cap.filter(|_| !cuts.is_empty()) {
            mesh.append(self.cap(&cuts, centre, material));
        }
    }

    /// The faces that close `cuts`, of which each two points are one segment.
    fn cap(&self, cuts: &[Vec3], centre: DVec3, material: u32) -> Mesh {
        let (right, up) = self.normal.any_orthonormal_pair();
        let flatten = |point: DVec3| DVec2::new(point.dot(right), point.dot(up));
        let mut cap = Mesh::default();
        let mut fill = |points: &[DVec3], holes: &[u32]| {
            let first = cap.positions.len() as u32;
            cap.positions.extend(points.iter().map(|point| point.as_vec3()));
            let face = |corners: [u32; 3]| Triangle {
                corners: corners.map(|i| first + i),
                material,
                smoothing: Smoothing::Flat,
            };
            cap.triangles.extend(triangulate(points, holes).into_iter().map(face));
        };

        let (loops, mut open_chains): (Vec<_>, Vec<_>) =
            chains(cuts).into_iter().partition(|chain| chain.first() == chain.last());
        let flat: Vec<Vec<DVec2>> =
            loops.iter().map(|ring| ring.iter().copied().map(flatten).collect()).collect();
        // A loop is a hole in the smallest loop that holds all of it, unless that is a hole itself.
        let area = |ring: usize| signed_area(&flat[ring]).abs() / 2.0;
        let mut by_area: Vec<usize> = (0..loops.len()).collect();
        by_area.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
        let mut hole_in = vec![None; loops.len()];
        for (rank, &ring) in by_area.iter().enumerate() {
            let holds = |outer: &&usize| flat[ring].iter().all(|&point| contains(&flat[**outer], point));
            hole_in[ring] =
                by_area[..rank].iter().rev().find(holds).copied().filter(|&outer| hole_in[outer].is_none());
        }

        for outer in (0..loops.len()).filter(|&ring| hole_in[ring].is_none()) {
            let holes: Vec<usize> = (0..loops.len()).filter(|&ring| hole_in[ring] == Some(outer)).collect();
            let is_inside = |point: DVec2| {
                contains(&flat[outer], point) && !holes.iter().any(|&hole| contains(&flat[hole], point))
            };
            let filled_area = area(outer) - holes.iter().map(|&hole| area(hole)).sum::<f64>();
            // A large loop with other objects in it is a room modelled as one skin, not a solid.
            let others = self.crossed.iter().filter(|&&other| other != centre);
            if filled_area > 0.3 * self.spanned_area
                && others.map(|other| flatten(other - centre)).any(is_inside)
            {
                open_chains.extend(holes.iter().chain([&outer]).map(|&ring| loops[ring].clone()));
                continue;
            }
            let mut points = loops[outer][1..].to_vec();
            let mut starts = Vec::new();
            for hole in holes {
                starts.push(points.len() as u32);
                points.extend(&loops[hole][1..]);
            }
            fill(&points, &starts);
        }
        for &[a, b] in open_chains.iter().flat_map(|chain| chain.array_windows()) {
            let across = self.normal.cross(b - a).normalize_or_zero() * self.ribbon / 2.0;
            fill(&[a - across, b - across, b + across, a + across], &[]);
        }
        cap
    }
}

/// Adds the vertex that lies `share` of the way from `a` to `b`.
fn add_between(mesh: &mut Mesh, a: usize, b: usize, share: f32) -> u32 {
    if !mesh.normals.is_empty() {
        mesh.normals.push(mesh.normals[a].lerp(mesh.normals[b], share).normalize_or_zero());
    }
    if !mesh.uvs.is_empty() {
        mesh.uvs.push(mesh.uvs[a].lerp(mesh.uvs[b], share));
    }
    if !mesh.colors.is_empty() {
        mesh.colors.push(mesh.colors[a].lerp(mesh.colors[b], share));
    }
    mesh.add_vertex(mesh.positions[a].lerp(mesh.positions[b], share))
}

/// Joins segments end to end. A chain that closes repeats its first point at its end.
fn chains(cuts: &[Vec3]) -> Vec<Vec<DVec3>> {
    let mut neighbours = FxHashMap::<u32, Vec<u32>>::default();
    for &[a, b] in weld(cuts).point_of.as_chunks().0.iter().filter(|[a, b]| a != b) {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    // Starting from loose ends first keeps each open chain in one piece.
    let mut starts: Vec<u32> = neighbours.keys().copied().collect();
    starts.sort_by_key(|point| (neighbours[point].len().is_multiple_of(2), *point));

    let mut chains = Vec::new();
    let mut keep =
        |chain: &[u32]| chains.push(chain.iter().map(|&point| cuts[point as usize].as_dvec3()).collect());
    for start in starts {
        let mut chain = vec![start];
        let mut place_of = FxHashMap::from_iter([(start, 0)]);
        let mut here = start;
        while let Some(next) = neighbours.get_mut(&here).and_then(Vec::pop) {
            let back = neighbours.entry(next).or_default();
            back.iter().position(|&point| point == here).map(|place| back.swap_remove(place));
            chain.push(next);
            match place_of.get(&next) {
                Some(&place) => {
                    // Two points make no loop: it is an open surface whose faces are doubled.
                    keep(if chain.len() - place > 3 { &chain[place..] } else { &chain[place + 1..] });
                    chain.pop();
                    chain.drain(place + 1..).for_each(|point| _ = place_of.remove(&point));
                }
                None => _ = place_of.insert(next, chain.len() - 1),
            }
            here = next;
        }
        if chain.len() > 1 {
            keep(&chain);
        }
    }
    chains
}
