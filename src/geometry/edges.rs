//! Classifies edges once, as in §3.1 of Freudenberg, Masuch and Strothotte, "Walk-Through
//! Illustrations".

use glam::Vec3;

use super::adjacency::{Adjacency, Side};
use super::settings::{CREASE_ANGLE, DROP_AVERAGED, SHORTEST_CREASE, SHOWN, SMOOTH_LIMIT};
use crate::Settings;
use crate::base::shader_constants::shader_constants;
use crate::gpu::shader_struct;
use crate::scene::mesh::{Mesh, Smoothing};
use crate::settings::choice;

shader_constants!("passes/lines/edge.glsl" => SHARP: isize, BORDER: isize, MARKED: isize, CANDIDATE: isize, FORM: isize, FALSE_SILHOUETTE: f32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Always drawn.
    Sharp = SHARP,
    Border = BORDER,
    Marked = MARKED,
    /// Smooth and convex: drawn while one of its faces looks away.
    Candidate = CANDIDATE,
    /// No edge of the mesh, but a piece of a line of form.
    Form = FORM,
    /// Smooth and concave, or coplanar: never drawn.
    Concave,
    Coplanar,
}

impl Class {
    pub fn is_smooth(self) -> bool {
        matches!(self, Self::Candidate | Self::Concave | Self::Coplanar)
    }
}

shader_struct! {
    /// An edge that may be drawn.
    #[non_exhaustive]
    pub struct Edge {
        /// Where it starts and ends.
        ends: [Vec3; 2],
        /// Of the faces on either side. A border has its one face twice, and a marked line none. The fourth
        /// components hold the strength of a line of form, or the surface's own normal at a small facet.
        normals: [[i16; 4]; 2],
        /// The parts on either side.
        parts: [u32; 2],
        /// Its class, as `glsl/passes/lines/edge.glsl` numbers them.
        kind: u32,
        /// The width of the feature that it outlines.
        detail: f32,
    }
}

impl Edge {
    /// A sharp edge between faces with these normals and parts, on a feature as wide as `detail`.
    pub fn sharp(ends: [Vec3; 2], normals: [Vec3; 2], parts: [u32; 2], detail: f32) -> Self {
        Self { ends, normals: normals.map(super::pack_normal), parts, kind: Class::Sharp as u32, detail }
    }

    pub(crate) fn form_line(
        ends: [Vec3; 2],
        normals: [Vec3; 2],
        part: u32,
        detail: f32,
        strength: f32,
    ) -> Self {
        let mut edge = Self { kind: Class::Form as u32, ..Self::sharp(ends, normals, [part; 2], detail) };
        edge.normals[0][3] = (strength * f32::from(i16::MAX)) as i16;
        edge
    }

    /// How clearly the surface shows a line of form, from 0 to 1. It is 1 for an edge of the mesh.
    pub fn strength(&self) -> f32 {
        if self.kind == Class::Form as u32 {
            f32::from(self.normals[0][3]) / f32::from(i16::MAX)
        } else {
            1.0
        }
    }

    /// Keeps the shading normal at a smooth edge, as its azimuth and its height.
    pub(crate) fn with_surface_normal(mut self, normal: Vec3) -> Self {
        let angles =
            super::pack_normal(Vec3::new(normal.x.atan2(normal.z) / std::f32::consts::PI, normal.y, 0.0));
        // Zeros mean that there is none.
        [self.normals[0][3], self.normals[1][3]] = [angles[0] | 1, angles[1]];
        self
    }

    /// Whether only a stray facet turns away at this edge, while the surface faces along `towards_eye`.
    pub(crate) fn is_false_silhouette(&self, towards_eye: Vec3) -> bool {
        let [azimuth, height] = self.normals.map(|normal| f32::from(normal[3]) / f32::from(i16::MAX));
        let level =
            glam::Vec2::from_angle(std::f32::consts::PI * azimuth) * (1.0 - height * height).max(0.0).sqrt();
        azimuth != 0.0 && Vec3::new(level.y, height, level.x).dot(towards_eye).abs() > FALSE_SILHOUETTE
    }

    /// The unit normals of the faces on either side.
    pub fn face_normals(&self) -> [Vec3; 2] {
        self.normals.map(super::unpack_normal)
    }
}

choice! {
    /// Which edges are drawn. All but the first are the steps of the paper's figure 2.
    Shown { Outlines = "outlines", All = "all", Never = "never-drawn", Sharp = "sharp", Candidates = "candidates" }
}

impl Shown {
    /// The class that an edge is stored with, if it is stored.
    pub fn stored(self, class: Class) -> Option<Class> {
        let is_shown = match self {
            Self::Outlines => {
                return Some(class).filter(|_| !matches!(class, Class::Concave | Class::Coplanar));
            }
            Self::All => true,
            Self::Never => matches!(class, Class::Concave | Class::Coplanar),
            Self::Sharp => !class.is_smooth(),
            Self::Candidates => class == Class::Candidate,
        };
        is_shown.then_some(Class::Marked)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct EdgeCounts {
    pub total: usize,
    pub sharp: usize,
    pub border: usize,
    pub marked: usize,
    pub silhouette_candidates: usize,
}

impl EdgeCounts {
    pub fn count(&mut self, class: Class) {
        self.total += 1;
        match class {
            Class::Sharp => self.sharp += 1,
            Class::Border => self.border += 1,
            Class::Marked => self.marked += 1,
            Class::Candidate => self.silhouette_candidates += 1,
            Class::Form | Class::Concave | Class::Coplanar => {}
        }
    }

    pub fn add(&mut self, other: Self) {
        self.total += other.total;
        self.sharp += other.sharp;
        self.border += other.border;
        self.marked += other.marked;
        self.silhouette_candidates += other.silhouette_candidates;
    }
}

/// The paper's ε, as the sine of an angle, so that it holds at any scale.
const COPLANAR: f32 = 2e-3;
/// The cosine of 4°. Survey data is not quite planar, so even faces that the author keeps apart
/// are one surface below this angle.
const SAME_SURFACE: f32 = 0.9976;
/// The cosine of 12°. Authored normals that part by more mark a crease.
pub const SPLIT_NORMALS: f32 = 0.978;

/// The cosines of the angles that decide what is sharp.
#[derive(Clone, Copy)]
pub struct Creases {
    pub plain: f32,
    pub smoothed: f32,
    pub drops_averaged_normals: bool,
    pub shortest: f32,
    pub shown: Shown,
}

impl Creases {
    pub fn new(settings: &Settings) -> Self {
        // The slack keeps rounding from splitting the equal facets of a prism into two classes.
        let cosine = |degrees: f32| (degrees + 0.05).min(180.0).to_radians().cos();
        let plain = cosine(settings.get(&CREASE_ANGLE));
        Self {
            plain,
            smoothed: plain.min(cosine(settings.get(&SMOOTH_LIMIT))),
            shortest: settings.get(&SHORTEST_CREASE),
            drops_averaged_normals: settings.get(&DROP_AVERAGED),
            shown: settings.get(&SHOWN),
        }
    }
}

pub fn classify(mesh: &Mesh, adjacency: &Adjacency, sides: &[Side], creases: Creases) -> Class {
    let face = |side: &Side| adjacency.faces[side.triangle as usize];
    let [a, b] = match *sides {
        [a, b] => [a, b],
        [_] => return Class::Border,
        _ if sides.iter().all(|side| face(side).normal.cross(face(&sides[0]).normal).length() < COPLANAR) => {
            return Class::Coplanar;
        }
        _ => return Class::Sharp,
    };
    let [normal_a, normal_b] = normals_across(adjacency, a, b);
    let least_cosine = match authored(mesh, adjacency, a, b) {
        Authored::Smooth => creases.smoothed,
        Authored::Sharp => creases.plain.max(SAME_SURFACE),
        Authored::Nothing => creases.plain,
    };
    if normal_a.dot(normal_b) < least_cosine {
        return Class::Sharp;
    }
    smooth_class(mesh, adjacency, a, b)
}

/// The class of an edge that is not sharp.
pub fn smooth_class(mesh: &Mesh, adjacency: &Adjacency, a: Side, b: Side) -> Class {
    let [normal_a, normal_b] = normals_across(adjacency, a, b);
    if normal_a.cross(normal_b).length() < COPLANAR {
        return Class::Coplanar;
    }
    // The paper's figure 3: the edge AC is convex if D lies behind the plane of ABC.
    let d = mesh.corners(&mesh.triangles[b.triangle as usize])[b.opposite_corner()];
    let is_convex = (d - mesh.positions[a.points[0] as usize]).dot(normal_a) < 0.0;
    // An open surface is seen from both sides, and what is concave from one is convex from the other.
    if is_convex || !adjacency.faces[a.triangle as usize].is_solid {
        Class::Candidate
    } else {
        Class::Concave
    }
}

/// The two faces' normals, on the same side of the surface.
pub fn normals_across(adjacency: &Adjacency, a: Side, b: Side) -> [Vec3; 2] {
    let [face_a, face_b] = [a, b].map(|side| adjacency.faces[side.triangle as usize]);
    let agree = (a.ascends != face_a.is_flipped) != (b.ascends != face_b.is_flipped);
    [face_a.normal, if agree { face_b.normal } else { -face_b.normal }]
}

/// What the author's normals or smoothing groups say about an edge.
#[derive(PartialEq)]
pub enum Authored {
    Smooth,
    Sharp,
    Nothing,
}

pub fn authored(mesh: &Mesh, adjacency: &Adjacency, a: Side, b: Side) -> Authored {
    let triangles = [a, b].map(|side| &mesh.triangles[side.triangle as usize]);
    let normal = |side: Side, corner: usize| {
        let vertex = mesh.triangles[side.triangle as usize].corners[corner];
        let normal = mesh.normals.get(vertex as usize).copied().unwrap_or_default();
        normal * normal.dot(adjacency.faces[side.triangle as usize].normal).signum()
    };
    let ends = |side: Side| side.corners().map(|corner| normal(side, corner));
    if ends(a).into_iter().chain(ends(b)).any(|normal| normal == Vec3::ZERO) {
        return match triangles.map(|triangle| triangle.smoothing) {
            [Smoothing::Group(first), Smoothing::Group(second)] if first == second => Authored::Smooth,
            [Smoothing::Group(_), Smoothing::Group(_) | Smoothing::Flat]
            | [Smoothing::Flat, Smoothing::Group(_)] => Authored::Sharp,
            _ => Authored::Nothing,
        };
    }
    // Normals that only repeat their face's say nothing: STL and many exporters write no others.
    let is_flat = |side: Side| {
        (0..3).all(|corner| normal(side, corner).dot(adjacency.faces[side.triangle as usize].normal) > 0.9999)
    };
    let agreement = ends(a).into_iter().zip(ends(b)).map(|(a, b)| a.dot(b)).fold(-1.0, f32::max);
    match () {
        () if is_flat(a) && is_flat(b) => Authored::Nothing,
        () if agreement > SPLIT_NORMALS => Authored::Smooth,
        () => Authored::Sharp,
    }
}
