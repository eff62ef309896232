//! The watercolor's equations, worked out on the CPU from the frame's reference maps.

use super::average;
use super::capture::Capture;
use crate::Result;
use crate::base::color::encode;

/// A surface with at least this much of A is open.
const OPEN: f32 = 0.9;

/// The root mean square difference of a dump from `expected(L_I, A)`, wherever there is light.
fn opacity_error(capture: &mut Capture, dump: &str, expected: fn(f32, f32) -> f32) -> Result<f64> {
    let [intensity, openness, opacity] =
        capture.dumps(["intensity", "occlusion", dump])?.map(|dump| dump.values);
    let lit = (0..opacity.len()).filter(|&at| intensity[at] > 0.0);
    Ok(average(lit.map(|at| (opacity[at] - expected(intensity[at].min(1.0), openness[at])).powi(2))).sqrt())
}

pub fn detail_error(capture: &mut Capture) -> Result<f64> {
    opacity_error(capture, "detail-opacity", |intensity, openness| intensity * (1.0 - openness))
}

pub fn ambient_error(capture: &mut Capture) -> Result<f64> {
    opacity_error(capture, "ambient-opacity", |intensity, openness| 1.0 - openness * intensity)
}

/// Equation 3. The layer's colour is stored as sRGB.
pub fn color_error(capture: &mut Capture) -> Result<f64> {
    let [material, tone, color] =
        capture.dumps(["material", "tone", "detail-color"])?.map(|dump| dump.values);
    let error = |at: usize| color[at] - encode((material[at] * (1.0 + tone[at])).clamp(0.0, 1.0));
    Ok(average((0..color.len()).map(|at| error(at).powi(2))).sqrt())
}

pub fn open_hatching(capture: &mut Capture) -> Result<f64> {
    capture.shot.settings.set("lines.enabled", "false")?;
    let [openness, strokes] = capture.dumps(["occlusion", "stroke-layer"])?.map(|dump| dump.values);
    let on_open = strokes.iter().zip(&openness).filter(|(_, openness)| **openness >= OPEN);
    Ok(on_open.map(|(&ink, _)| f64::from(ink)).sum::<f64>()
        / strokes.iter().map(|&ink| f64::from(ink)).sum::<f64>())
}
