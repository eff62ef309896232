//! Measures of the lines along the model's sharp edges. Rays decide which edges are visible.

use glam::{Vec2, Vec3};

use super::capture::Capture;
use super::{median, share};
use crate::Result;
use crate::draw::dump::Array;
use crate::geometry::bvh::Bvh;
use crate::geometry::edges::Class;

/// A stroke takes away at least this share of the light.
const INKED: f32 = 0.15;
/// The steps along and across a stroke, and the shortest edge that is measured, in pixels.
const STEP: f32 = 0.25;
const SHORTEST: f32 = 12.0;

struct Lines<'a> {
    capture: &'a Capture<'a>,
    /// The picture with its lines and without them.
    pictures: [Array; 2],
    bvh: Bvh,
}

impl<'a> Lines<'a> {
    fn of(capture: &'a mut Capture) -> Result<Self> {
        let with = capture.light()?;
        capture.shot.settings.set("lines.enabled", "false")?;
        Ok(Self { pictures: [with, capture.light()?], bvh: capture.bvh(|_| true), capture })
    }

    /// The share of the light that lines take away at a place.
    fn ink(&self, place: Vec2) -> f32 {
        let [with, without] = self.pictures.each_ref().map(|picture| picture.texel(place.as_uvec2())[1]);
        1.0 - with / without
    }

    /// Where a point is in the picture, unless it is hidden.
    fn visible(&self, point: Vec3) -> Option<Vec2> {
        let projection = &self.capture.projection;
        let place = projection.place_of(point)?;
        let (start, ray) = projection.ray(place / projection.data.picture);
        let distance = start.distance(point);
        self.bvh
            .cast_ray(start, ray, distance - 0.1 * projection.pixel_width(distance))
            .is_none()
            .then_some(place)
    }

    /// The ends of each sharp edge whose middle is visible, where that is, and the edge's span on screen.
    fn edges(&self) -> impl Iterator<Item = ([Vec3; 2], Vec2, Vec2)> {
        let sharp = self.capture.geometry.edges.iter().filter(|edge| edge.kind == Class::Sharp as u32);
        sharp.filter_map(|edge| {
            let [a, b] = edge.ends;
            let span = self.capture.projection.place_of(b)? - self.capture.projection.place_of(a)?;
            (span.length() >= SHORTEST).then_some(())?;
            Some((edge.ends, self.visible(a.midpoint(b))?, span))
        })
    }

    /// How far from `start` along `direction` the ink stays above `least`, in points.
    fn run(&self, start: Vec2, direction: Vec2, least: f32) -> f32 {
        let steps = (self.capture.projection.data.picture.max_element() / STEP) as u32;
        let inked =
            (0..steps).take_while(|&step| self.ink(start + (step as f32 + 0.5) * STEP * direction) > least);
        inked.count() as f32 * STEP / self.capture.plan.page.pixels_per_point()
    }
}

pub fn edges_drawn(capture: &mut Capture) -> Result<f64> {
    Ok(capture
        .picture()?
        .report()
        .counters
        .get("strokes")
        .and_then(|count| count.number())
        .unwrap_or(f64::NAN))
}

pub fn missing_outlines(capture: &mut Capture) -> Result<f64> {
    let lines = Lines::of(capture)?;
    let is_missing = |(_, middle, span): (_, Vec2, Vec2)| {
        [-0.5, 0.0, 0.5].into_iter().all(|aside| lines.ink(middle + aside * span.normalize().perp()) <= INKED)
    };
    Ok(share(lines.edges().map(is_missing)))
}

pub fn width(capture: &mut Capture) -> Result<f64> {
    let lines = Lines::of(capture)?;
    let upright = lines.edges().filter(|([a, b], ..)| (b - a).normalize().y.abs() > 0.99);
    Ok(median(upright.map(|(_, middle, span)| {
        let (across, half) = (span.normalize().perp(), 0.5 * lines.ink(middle));
        lines.run(middle, across, half) + lines.run(middle, -across, half)
    })))
}

pub fn overshoot(capture: &mut Capture) -> Result<f64> {
    let lines = Lines::of(capture)?;
    let ends = lines.edges().flat_map(|([a, b], _, span)| [(a, b, span), (b, a, -span)]);
    Ok(median(ends.filter_map(|(from, end, span)| {
        // What runs on into the building is hidden, so only ends in free air count.
        lines.visible(end + 0.2 * (end - from))?;
        Some(lines.run(lines.visible(end)?, span.normalize(), INKED))
    })))
}
