//! Projects the edges, and finds by ray casting which stretches of them can be seen.

use glam::{DVec2, DVec3, Vec3};
use rayon::prelude::*;

use crate::base::shader_constants::shader_constants;
use crate::draw::context::DrawContext;
use crate::draw::projection::Projection;
use crate::draw::selection::Opacity;
use crate::geometry::bvh::Bvh;
use crate::geometry::crossings;
use crate::geometry::edges::{Class, Edge};
use crate::geometry::settings::CREASE_ANGLE;
use crate::passes::settings::{CRESTS, INTERSECTIONS, SUGGESTIVE};
use crate::scene::bounds::Bounds;

shader_constants!("passes/lines/thinning.glsl" => FORM_APPEARS: f32, FORM_IS_WHOLE: f32);

/// Visibility is tried this many pixels apart, and each change is then narrowed down by halving.
const STEP: f64 = 1.5;
const HALVINGS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Visible,
    /// Visible, on a surface that runs on flat beneath it.
    Seam,
    Hidden,
}

struct EdgeTester<'a> {
    projection: &'a Projection,
    bvh: Bvh,
}

/// Stretches of edges, in samples.
pub fn pieces(context: &DrawContext, finds_seams: bool) -> Vec<(Visibility, [DVec2; 2])> {
    let geometry = context.geometry;

    // As in the raster styles, glass hides nothing from a camera indoors.
    let hides = |material: u32| {
        context.lighting.room.is_none()
            || Opacity::of(&geometry.materials[material as usize]) != Opacity::Glass
    };
    let looks = context.looks;
    let is_drawn = |object: &u32| !looks[*object as usize].is_glyph;
    let clusters = geometry.clusters.iter().filter(|cluster| hides(geometry.part_of(cluster).material));
    let (triangles, objects): (Vec<_>, Vec<_>) = clusters
        .flat_map(|cluster| {
            let object = Some(geometry.part_of(cluster).object).filter(is_drawn);
            geometry
                .triangles_of(cluster)
                .iter()
                .map(move |&triangle| ((geometry.corners(triangle), false), object))
        })
        .unzip();
    let tester = EdgeTester { projection: context.projection, bvh: Bvh::build(&triangles) };

    let form_lines = form_lines(context, &tester);
    let edges = geometry.edges.par_iter().chain(&form_lines);
    let mut pieces: Vec<_> = edges
        .filter(|edge| is_drawn(&geometry.parts[edge.parts[0] as usize].object) && tester.is_line(edge))
        .flat_map_iter(|edge| {
            tester.split(
                edge.ends,
                finds_seams && ![Class::Marked as u32, Class::Form as u32].contains(&edge.kind),
            )
        })
        .collect();
    if context.settings.get(&INTERSECTIONS) {
        let crease = context.settings.get(&CREASE_ANGLE).to_radians().cos();
        let crossings = crossings::find(&tester.bvh, &objects, geometry.bounds.diagonal(), crease);
        pieces.par_extend(crossings.into_par_iter().flat_map_iter(|ends| tester.split(ends, finds_seams)));
    }
    pieces
}

/// A path has one width, so only those that the raster styles draw at half of theirs or more are kept.
fn form_lines(context: &DrawContext, tester: &EdgeTester) -> Vec<Edge> {
    let [has_crests, has_contours] = [&CRESTS, &SUGGESTIVE].map(|setting| context.settings.get(setting));
    let objects = if has_crests || has_contours { context.geometry.form_lines() } else { &[] };
    let crests = objects.iter().filter(|_| has_crests).flat_map(|form| form.crests.iter().copied());
    let saddles = objects.iter().filter(|_| has_contours).flat_map(|form| &form.saddles);
    let contours = saddles.filter_map(|saddle| saddle.contour(|point| tester.towards_eye(point).0));
    let is_clear = |edge: &Edge| {
        let points = edge.detail * context.projection.scale_at(&Bounds::of(edge.ends)) / context.samples(1.0);
        edge.strength() * ((points - FORM_APPEARS) / (FORM_IS_WHOLE - FORM_APPEARS)).min(1.0) >= 0.5
    };
    crests.chain(contours).filter(is_clear).collect()
}

impl EdgeTester<'_> {
    fn towards_eye(&self, point: Vec3) -> (Vec3, f32) {
        let view = &self.projection.data;
        if self.projection.is_ortho() {
            (-view.forward, (point - view.eye).dot(view.forward))
        } else {
            (view.eye - point).normalize_and_length()
        }
    }

    /// The part of the edge that is in the picture, as shares of its length.
    fn clip(&self, ends: [DVec3; 2]) -> Option<[f64; 2]> {
        let [a, b] = ends
            .map(|end| self.projection.to_clip * end.extend(1.0))
            .map(|p| [p.w + p.x, p.w - p.x, p.w + p.y, p.w - p.y, p.w - p.z]);
        let kept =
            a.into_iter().zip(b).try_fold([0.0f64, 1.0f64], |[from, to], (a, b)| match (a < 0.0, b < 0.0) {
                (true, true) => None,
                (true, false) => Some([from.max(a / (a - b)), to]),
                (false, true) => Some([from, to.min(a / (a - b))]),
                (false, false) => Some([from, to]),
            });
        kept.filter(|[from, to]| from < to)
    }

    /// A smooth edge is one only while it is a silhouette.
    fn is_line(&self, edge: &Edge) -> bool {
        let [first, second] =
            edge.face_normals().map(|normal| normal.dot(self.towards_eye(edge.ends[0]).0) > 0.0);
        edge.kind != Class::Candidate as u32
            || first != second && !edge.is_false_silhouette(self.towards_eye(edge.ends[0]).0)
    }

    fn split(&self, ends: [Vec3; 2], may_be_seam: bool) -> Vec<(Visibility, [DVec2; 2])> {
        let along = (ends[1] - ends[0]).normalize();
        let ends = ends.map(|end| end.as_dvec3());
        let Some(kept) = self.clip(ends) else { return Vec::new() };
        let ends = kept.map(|share| ends[0].lerp(ends[1], share));
        let clips = ends.map(|end| self.projection.to_clip * end.extend(1.0));
        let [a, b] = clips
            .map(|clip| (DVec2::new(clip.x, clip.y) / clip.w + 1.0) / 2.0 * self.projection.size.as_dvec2());

        // `t` runs evenly across the page, which in perspective is not evenly along the edge.
        let visibility = |t: f64| {
            self.visibility(
                ends[0].lerp(ends[1], t * clips[0].w / (t * clips[0].w + (1.0 - t) * clips[1].w)).as_vec3(),
                along,
                may_be_seam,
            )
        };
        let steps = (a.distance(b) / STEP).ceil().max(1.0);
        let middle = |step: u32| (f64::from(step) + 0.5) / steps;
        let (mut pieces, mut start, mut current) = (Vec::new(), a, visibility(middle(0)));
        for step in 1..steps as u32 {
            let next = visibility(middle(step));
            if next != current {
                let narrow = |[low, high]: [f64; 2], _| {
                    if visibility((low + high) / 2.0) == current {
                        [(low + high) / 2.0, high]
                    } else {
                        [low, (low + high) / 2.0]
                    }
                };
                let change = a.lerp(b, (0..HALVINGS).fold([middle(step - 1), middle(step)], narrow)[0]);
                pieces.push((current, [start, change]));
                (start, current) = (change, next);
            }
        }
        pieces.push((current, [start, b]));
        pieces
    }

    fn visibility(&self, point: Vec3, along: Vec3, may_be_seam: bool) -> Visibility {
        let view = &self.projection.data;
        let (back, distance) = self.towards_eye(point);
        let pixel = if self.projection.is_ortho() { 1.0 } else { distance } / view.focal;
        let slack = 0.05 * pixel + 2e-6 * view.scene_size;
        let aside = along.cross(back).normalize_or(view.right);
        // An edge shows if a ray just to one side of it is clear. One ray would graze its own faces.
        let is_clear = |side: f32| {
            self.bvh
                .cast_ray(point + side * slack * aside + 8.0 * slack * back, back, distance - 8.0 * slack)
                .is_none()
        };
        if !is_clear(1.0) && !is_clear(-1.0) {
            return Visibility::Hidden;
        }
        let flank = |side: f32| {
            let start = point + side * 0.5 * pixel * aside + 8.0 * pixel * back;
            let (reach, normal) = self.bvh.cast_ray(start, -back, 16.0 * pixel)?;
            ((start - reach * back - point).dot(normal).abs() < 2.0 * slack).then_some(normal)
        };
        let is_seam =
            may_be_seam && flank(1.0).zip(flank(-1.0)).is_some_and(|(a, b)| a.dot(b).abs() > 0.9995);
        if is_seam { Visibility::Seam } else { Visibility::Visible }
    }
}
