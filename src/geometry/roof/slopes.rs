//! Hip and gable roofs, made from the plan's straight skeleton and then checked.

use glam::DVec2;

use super::plan::{fill, jitter};
use super::skeleton::{Skeleton, skeleton};
use super::{Plan, Ridge, Roof, Shape};
use crate::geometry::adjacency::Partition;
use crate::geometry::polygon::{sides, signed_area};

/// For each attempt, how far the corners are shaken, and how near the ends of an arc must be to
/// become one node again. Both are in metres.
const ATTEMPTS: [(f64, f64); 4] = [(1e-5, 1e-2), (1e-5, 2e-3), (1e-4, 1e-2), (1e-3, 5e-4)];

impl<'a> Roof<'a> {
    pub(super) fn hip(plan: &'a Plan) -> Option<Self> {
        Self::sloped(plan, Shape::Hip, &vec![false; plan.corners.len()])
    }

    /// A gable is a side that stands still while the others move inwards.
    pub(super) fn gable(plan: &'a Plan, ridge: Ridge) -> Option<Self> {
        let sides: Vec<_> = plan.sides().collect();
        let vector = |side: usize| plan.corners[sides[side].1] - plan.corners[side];
        let is_square_turn = |from, to| vector(from).normalize().perp_dot(vector(to).normalize()) > 0.7;
        // Each is a side between two outer corners, with the sides before and after it.
        let mut ends: Vec<[usize; 3]> =
            sides.iter().map(|&(before, side)| [before, side, sides[side].1]).collect();
        ends.retain(|&[before, side, after]| is_square_turn(before, side) && is_square_turn(side, after));
        if sides.len() > 4 && (ridge == Ridge::Along || plan.has_holes()) {
            // A wing ends where a hip roof has a triangle.
            let hip = Self::hip(plan)?;
            ends.retain(|&[_, side, _]| hip.facets[side].len() == 1);
        }
        let rank = |&[_, side, _]: &[usize; 3]| match ridge {
            Ridge::Along => vector(side).length(),
            Ridge::Across => -vector(side).length(),
            Ridge::Towards(direction) => vector(side).normalize().dot(direction).abs(),
        };
        ends.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        let mut is_gable = vec![false; sides.len()];
        for [before, side, after] in ends {
            is_gable[side] = !is_gable[before] && !is_gable[after];
        }
        is_gable.contains(&true).then(|| Self::sloped(plan, Shape::Gable, &is_gable))?
    }

    fn sloped(plan: &'a Plan, shape: Shape, is_gable: &[bool]) -> Option<Self> {
        let sides: Vec<_> = plan.sides().collect();
        ATTEMPTS.iter().enumerate().find_map(|(attempt, &(shake, nearness))| {
            let shaken = plan.corners.iter().zip(attempt * sides.len()..);
            let shaken: Vec<_> = shaken.map(|(corner, seed)| corner + shake * jitter(seed)).collect();
            let skeleton = skeleton(&shaken, &sides, is_gable)?;
            Some(Self::from_skeleton(plan, shape, skeleton, is_gable, nearness)).filter(Self::is_sound)
        })
    }

    /// Faces are triangulated while still shaken, since only then are they sure to be simple.
    fn from_skeleton(
        plan: &'a Plan,
        shape: Shape,
        skeleton: Skeleton,
        is_gable: &[bool],
        nearness: f64,
    ) -> Self {
        let mut ties = ties(&skeleton, nearness);
        let mut merged = |node: u32| ties.find(node).0;
        let Skeleton { mut nodes, faces } = skeleton;
        let (mut facets, mut gables) = (Vec::new(), vec![Vec::new(); faces.len()]);
        for (side, face) in faces.iter().enumerate() {
            if is_gable[side] {
                gables[side].extend(face[2..].iter().map(|&node| merged(node)));
                gables[side].dedup();
            } else {
                let outline: Vec<_> = face.iter().map(|&node| nodes[node as usize].truncate()).collect();
                let triangles = fill(&outline, &[])
                    .into_iter()
                    .map(|triangle| triangle.map(|i| merged(face[i as usize])));
                facets.push(triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect());
            }
        }
        let run = nodes.iter().map(|node| node.z).fold(0.0, f64::max);
        nodes.iter_mut().for_each(|node| node.z /= run);
        nodes.iter_mut().zip(&plan.corners).for_each(|(node, corner)| *node = corner.extend(0.0));
        Self { plan, shape, run, nodes, facets, gables }
    }

    fn place(&self, node: u32) -> DVec2 {
        self.nodes[node as usize].truncate()
    }

    /// Whether the slopes cover the plan exactly once, and close up with the walls.
    fn is_sound(&self) -> bool {
        let triangles = self.facets.iter().flatten();
        let area = |triangle: &[u32; 3]| signed_area(&triangle.map(|node| self.place(node))).abs() / 2.0;
        let covered: f64 = triangles.clone().map(area).sum();

        let mut edges: Vec<(u32, u32)> = triangles.flat_map(|triangle| sides(triangle)).collect();
        for (a, b) in self.plan.sides() {
            let wall_top = [&[b as u32][..], &self.gables[a], &[a as u32]].concat();
            edges.extend(wall_top.array_windows().map(|&[from, to]| (from, to)));
        }
        edges.sort_unstable();
        (covered / self.plan.area() - 1.0).abs() < 1e-3
            && edges.array_windows().all(|[a, b]| a != b)
            && edges.iter().all(|&(from, to)| edges.binary_search(&(to, from)).is_ok())
    }
}

/// The sets of events that were one before shaking parted them.
fn ties(Skeleton { nodes, faces }: &Skeleton, nearness: f64) -> Partition {
    let mut ties = Partition::new(nodes.len());
    for &[a, b] in faces.iter().flat_map(|face| face[2..].array_windows()) {
        if nodes[a as usize].distance(nodes[b as usize]) < nearness {
            ties.join(a, b, false);
        }
    }
    ties
}
