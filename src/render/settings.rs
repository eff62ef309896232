//! The settings of light, and of mixing styles.

use crate::settings::{extra, paper, settings};
use crate::styles::StyleId;

settings! {
    /// Where the sun stands, clockwise from north; auto is beside the camera, on the side that lights more.
    SUN_AZIMUTH: Option<f64> = extra("sun.azimuth", "auto").range(-360.0, 360.0).unit("degrees");
    /// The sun's angle above the horizon; auto is 48.
    SUN_ELEVATION: Option<f64> = extra("sun.elevation", "auto").range(1.0, 90.0).unit("degrees");
    /// The second style, which `hybrid.blend` and an object's certainty fade to.
    BLEND_STYLE: StyleId = paper("hybrid.style", "shaded");
    /// The weight of the second style in every object that has no weight of its own.
    BLEND: f32 = paper("hybrid.blend", "0").range(0.0, 1.0);
    /// Takes an object's certainty as the weight of the second style.
    BY_CERTAINTY: bool = paper("hybrid.certainty", "true");
}
