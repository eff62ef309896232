//! The straight skeleton of a plan. All sides move inwards at once, and the paths of the corners
//! between them are the hips, valleys and ridges of a roof whose height is the time.
//!
//! Real plans are full of ties: the four sides of a square meet at one instant. The caller shakes
//! the corners by a fraction of a millimetre, so that events come one at a time and only two kinds
//! remain: a side shrinks to nothing, or an inner corner runs into a side and splits it.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

pub struct Skeleton {
    /// The plan's corners, then the events, with the time as z.
    pub nodes: Vec<DVec3>,
    /// For each side, the ring of nodes that it sweeps. It starts with the side's own ends.
    pub faces: Vec<Vec<u32>>,
}

/// The line that a side of the plan moves with.
#[derive(Clone, Copy)]
struct Line {
    along: DVec2,
    /// 1 under a slope, and 0 at a gable.
    speed: f64,
}

/// A corner of the shrinking outline.
#[derive(Clone, Copy)]
struct Corner {
    node: u32,
    start: DVec3,
    velocity: DVec2,
    /// The lines before and after it.
    lines: [usize; 2],
    previous: usize,
    next: usize,
}

impl Corner {
    fn at(&self, time: f64) -> DVec2 {
        self.start.truncate() + self.velocity * (time - self.start.z)
    }
}

/// A side is named by the corner that it starts at.
enum Event {
    Collapse { side: usize },
    Split { corner: usize, side: usize },
}

struct Front {
    lines: Vec<Line>,
    corners: Vec<Corner>,
    moving: Vec<usize>,
    nodes: Vec<DVec3>,
    /// From a line and a node on its face to the next node around that face.
    arcs: FxHashMap<(usize, u32), u32>,
    now: f64,
}

/// Gives `None` where rounding has hidden an event; other shaking will then do better.
pub fn skeleton(points: &[DVec2], sides: &[(usize, usize)], is_gable: &[bool]) -> Option<Skeleton> {
    let line = |&(a, b): &(usize, usize)| Line {
        along: (points[b] - points[a]).normalize(),
        speed: if is_gable[a] { 0.0 } else { 1.0 },
    };
    let mut front = Front {
        lines: sides.iter().map(line).collect(),
        corners: Vec::with_capacity(2 * points.len()),
        moving: Vec::with_capacity(points.len()),
        nodes: points.iter().map(|point| point.extend(0.0)).collect(),
        arcs: FxHashMap::default(),
        now: 0.0,
    };
    let mut before = vec![0; points.len()];
    sides.iter().for_each(|&(a, b)| before[b] = a);
    for &(corner, next) in sides {
        front.start(corner as u32, [before[corner], corner], before[corner], next);
    }
    while !front.moving.is_empty() {
        // A skeleton has fewer than three events for each corner.
        let (time, event) = front.next_event().filter(|_| front.nodes.len() < 4 * points.len())?;
        front.now = time;
        match event {
            Event::Collapse { side } => front.collapse(side),
            Event::Split { corner, side } => front.split(corner, side),
        }
    }
    let faces = sides.iter().map(|&(a, b)| front.face(a, b)).collect::<Option<_>>()?;
    Some(Skeleton { nodes: front.nodes, faces })
}

impl Front {
    fn start(&mut self, node: u32, lines: [usize; 2], previous: usize, next: usize) -> usize {
        let [a, b] = lines.map(|line| self.lines[line]);
        // Both forms keep the corner on both lines. Each is exact where the other cancels.
        let velocity = if a.speed == b.speed && a.along.dot(b.along) > 0.0 {
            a.speed * (a.along + b.along).perp() / (1.0 + a.along.dot(b.along))
        } else {
            (a.speed * b.along - b.speed * a.along) / a.along.perp_dot(b.along)
        };
        self.corners.push(Corner { node, start: self.nodes[node as usize], velocity, lines, previous, next });
        self.moving.push(self.corners.len() - 1);
        self.corners.len() - 1
    }

    /// Starts a corner that joins the side after `previous` to the side before `next`.
    fn join(&mut self, node: u32, previous: usize, next: usize) {
        let lines = [self.corners[previous].lines[1], self.corners[next].lines[0]];
        let corner = self.start(node, lines, previous, next);
        self.corners[previous].next = corner;
        self.corners[next].previous = corner;
    }

    /// Ends `corners` at a new node.
    fn stop(&mut self, corners: &[usize]) -> u32 {
        // A corner between nearly opposite sides is very fast, so the slowest knows the place best.
        let speed = |corner: usize| self.corners[corner].velocity.length_squared();
        let slowest = corners.iter().fold(corners[0], |a, &b| if speed(b) < speed(a) { b } else { a });
        let node = self.nodes.len() as u32;
        self.nodes.push(self.corners[slowest].at(self.now).extend(self.now));
        for corner in corners.iter().map(|&corner| self.corners[corner]) {
            self.arcs.insert((corner.lines[0], corner.node), node);
            self.arcs.insert((corner.lines[1], node), corner.node);
        }
        self.moving.retain(|corner| !corners.contains(corner));
        node
    }

    fn collapse(&mut self, side: usize) {
        let Corner { previous, next: end, .. } = self.corners[side];
        let next = self.corners[end].next;
        if next == previous {
            self.stop(&[side, end, next]);
        } else {
            let node = self.stop(&[side, end]);
            self.join(node, previous, next);
        }
    }

    fn split(&mut self, corner: usize, side: usize) {
        let (Corner { previous, next, .. }, end) = (self.corners[corner], self.corners[side].next);
        let node = self.stop(&[corner]);
        self.join(node, previous, end);
        self.join(node, side, next);
    }

    fn next_event(&self) -> Option<(f64, Event)> {
        let mut first = None;
        let mut offer = |time: Option<f64>, event| {
            let is_sooner = |time: &f64| time.is_finite() && first.as_ref().is_none_or(|(t, _)| time < t);
            if let Some(time) = time.filter(is_sooner) {
                first = Some((time, event));
            }
        };
        for &corner in &self.moving {
            offer(self.collapse_time(corner), Event::Collapse { side: corner });
            let [before, after] = self.corners[corner].lines.map(|line| self.lines[line].along);
            if before.perp_dot(after) < 0.0 {
                for &side in &self.moving {
                    offer(self.split_time(corner, side), Event::Split { corner, side });
                }
            }
        }
        first
    }

    fn collapse_time(&self, side: usize) -> Option<f64> {
        let from = &self.corners[side];
        let (to, along) = (&self.corners[from.next], self.lines[from.lines[1]].along);
        let shrinking = (from.velocity - to.velocity).dot(along);
        let length = (to.at(self.now) - from.at(self.now)).dot(along);
        (shrinking > 0.0).then(|| self.now + length.max(0.0) / shrinking)
    }

    fn split_time(&self, corner: usize, side: usize) -> Option<f64> {
        let (corner, from) = (&self.corners[corner], &self.corners[side]);
        // The next side but one is only reached as the side between them collapses.
        if corner.lines.contains(&from.lines[1]) || from.next == corner.previous || side == corner.next {
            return None;
        }
        let line = self.lines[from.lines[1]];
        let gap = line.along.perp_dot(corner.at(self.now) - self.nodes[from.lines[1]].truncate())
            - line.speed * self.now;
        let closing = line.speed - line.along.perp_dot(corner.velocity);
        if gap < -1e-11 || closing <= 0.0 {
            return None;
        }
        let time = self.now + gap.max(0.0) / closing;
        let [start, hit, end] = [from, corner, &self.corners[from.next]].map(|c| c.at(time).dot(line.along));
        (start <= hit && hit <= end).then_some(time)
    }

    fn face(&mut self, side: usize, end: usize) -> Option<Vec<u32>> {
        let mut ring = vec![side as u32];
        let mut node = end as u32;
        while node != ring[0] {
            ring.push(node);
            node = self.arcs.remove(&(side, node))?;
        }
        Some(ring)
    }
}
