//! Ground plans. Their x points east and their y north.

use glam::{DVec2, Vec3};

use crate::geometry::polygon::{contains, sides, signed_area};

/// A corner that is closer than this to the line between its neighbours is no corner. Longitudes
/// and latitudes are usually rounded to about a centimetre.
const STRAIGHT: f64 = 0.02;

/// A polygon with its inside to the left of every side. Corners are numbered through all rings.
#[derive(Clone, Debug)]
pub struct Plan {
    pub corners: Vec<DVec2>,
    /// The first corner of each hole.
    holes: Vec<u32>,
}

impl Plan {
    /// Takes an outline and then its holes, wound either way. Gives `None` if there is no area.
    pub fn new(rings: impl IntoIterator<Item = Vec<DVec2>>) -> Option<Self> {
        let mut rings = rings.into_iter();
        let mut plan = Self { corners: tidy(rings.next()?)?, holes: Vec::new() };
        let outline = plan.corners.len();
        for hole in rings.filter_map(tidy) {
            if hole.iter().take(3).any(|&corner| contains(&plan.corners[..outline], corner)) {
                plan.holes.push(plan.corners.len() as u32);
                plan.corners.extend(hole.iter().rev());
            }
        }
        Some(plan)
    }

    pub fn has_holes(&self) -> bool {
        !self.holes.is_empty()
    }

    fn rings(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let holes = self.holes.iter().map(|&first| first as usize);
        [0].into_iter().chain(holes.clone()).zip(holes.chain([self.corners.len()])).map(|(a, b)| a..b)
    }

    /// The ends of each side. A side has the number of the corner that it starts at.
    pub fn sides(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rings().flat_map(|ring| ring.clone().zip((ring.start + 1..ring.end).chain([ring.start])))
    }

    pub fn area(&self) -> f64 {
        self.rings().map(|ring| signed_area(&self.corners[ring])).sum::<f64>() / 2.0
    }

    /// About the width of its wings: twice the area over the perimeter.
    pub fn thickness(&self) -> f64 {
        2.0 * self.area() / self.sides().map(|(a, b)| self.corners[a].distance(self.corners[b])).sum::<f64>()
    }

    pub fn centroid(&self) -> DVec2 {
        let first = self.corners[0];
        let moment = |(a, b): (usize, usize)| {
            let [a, b] = [a, b].map(|corner| self.corners[corner] - first);
            (a + b) * a.perp_dot(b)
        };
        first + self.sides().map(moment).sum::<DVec2>() / (6.0 * self.area())
    }

    pub fn contains(&self, point: DVec2) -> bool {
        self.rings().filter(|ring| contains(&self.corners[ring.clone()], point)).count() == 1
    }

    /// Whether no side crosses or touches another. It takes quadratic time.
    pub fn is_simple(&self) -> bool {
        let sides: Vec<_> = self.sides().collect();
        let meet = |(a, b): (usize, usize), (c, d): (usize, usize)| {
            let [a, b, c, d] = [a, b, c, d].map(|corner| self.corners[corner]);
            let straddle = |p: DVec2, q: DVec2, r: DVec2, s: DVec2| {
                (q - p).perp_dot(r - p) * (q - p).perp_dot(s - p) <= 0.0
            };
            let boxes_meet = a.min(b).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b)).all();
            boxes_meet && straddle(a, b, c, d) && straddle(c, d, a, b)
        };
        sides.iter().all(|&one| {
            sides[..one.0].iter().all(|&other| one.0 == other.1 || one.1 == other.0 || !meet(one, other))
        })
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        fill(&self.corners, &self.holes)
    }
}

/// A point of a plan in the world, where north is −Z.
pub fn raise(point: DVec2, height: f64) -> Vec3 {
    Vec3::new(point.x as f32, height as f32, -point.y as f32)
}

/// The lowest and the highest coordinates of `points`.
pub fn extent(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    let nothing = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(nothing, |[min, max], point| [min.min(point), max.max(point)])
}

/// The ring counter-clockwise, without repeated points, spikes and corners that are straight.
fn tidy(ring: Vec<DVec2>) -> Option<Vec<DVec2>> {
    let is_straight = |a: DVec2, b: DVec2, c: DVec2| {
        (b - a).perp_dot(c - b).abs() <= STRAIGHT * a.distance(c).max(a.distance(b)).max(b.distance(c))
    };
    let mut kept: Vec<DVec2> = Vec::with_capacity(ring.len());
    for point in ring {
        while kept.last_chunk().is_some_and(|&[a, b]| is_straight(a, b, point)) {
            kept.pop();
        }
        kept.push(point);
    }
    // The seam between the last point and the first is still to be looked at.
    let mut rest = kept.as_slice();
    loop {
        rest = match *rest {
            [a, .., y, z] if is_straight(y, z, a) => &rest[..rest.len() - 1],
            [a, b, .., z] if is_straight(z, a, b) => &rest[1..],
            _ => break,
        };
    }
    let mut ring = rest.to_vec();
    let area = signed_area(&ring);
    if area < 0.0 {
        ring.reverse();
    }
    (area.abs() > STRAIGHT * STRAIGHT).then_some(ring)
}

/// A fixed offset for each `seed`, of at most 1 on either axis.
pub fn jitter(seed: usize) -> DVec2 {
    let bits = twox_hash::XxHash3_128::oneshot(&seed.to_le_bytes());
    DVec2::new(f64::from(bits as i32), f64::from((bits >> 64) as i32)) / f64::from(i32::MAX)
}

/// Triangulates a counter-clockwise polygon so that every point is a corner. Ear clipping skips
/// points that are exactly in line, which would leave a solid open. So it is given shaken points,
/// and Delaunay flips then remove the slivers that this makes.
pub fn fill(points: &[DVec2], holes: &[u32]) -> Vec<[u32; 3]> {
    let turns_left = |a: DVec2, b: DVec2, c: DVec2| (b - a).perp_dot(c - b) > 1e-2 * (c - a).length();
    match *points {
        [_, _, _] => return vec![[0, 1, 2]],
        [a, b, c, d] if turns_left(a, b, c) && turns_left(c, d, a) => return vec![[0, 1, 2], [0, 2, 3]],
        _ => {}
    }
    let shaken: Vec<[f64; 2]> =
        points.iter().enumerate().map(|(i, point)| (point - points[0] + 1e-7 * jitter(i)).into()).collect();
    let mut indices = Vec::new();
    earcut::Earcut::new().earcut(shaken.iter().copied(), holes, &mut indices);
    earcut::refine(&mut indices, &shaken);
    let mut triangles = indices.as_chunks::<3>().0.to_vec();
    let area = |triangle: &[u32; 3]| signed_area(&triangle.map(|corner| points[corner as usize]));
    if triangles.iter().map(area).sum::<f64>() < 0.0 {
        triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    triangles
}

/// The part of a convex polygon that lies beyond `point`, seen along `normal`.
pub fn clip(polygon: &[DVec2], point: DVec2, normal: DVec2) -> Vec<DVec2> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (a, b) in sides(polygon) {
        let [from, to] = [a, b].map(|end| (end - point).dot(normal));
        if from >= 0.0 {
            kept.push(a);
        }
        if from * to < 0.0 {
            kept.push(a.lerp(b, from / (from - to)));
        }
    }
    kept
}
