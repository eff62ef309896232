//! The settings that choose and mix styles.

use crate::draw::style::StyleInfo;
use crate::settings::{extra, paper, settings};

settings! {
    /// The style of every object that has none of its own.
    STYLE: &'static StyleInfo = extra("style", "shaded");
    /// The second style, which `hybrid.blend` and an object's certainty fade to.
    BLEND_STYLE: &'static StyleInfo = paper("hybrid.style", "shaded");
    /// The weight of the second style in every object that has no weight of its own.
    BLEND: f32 = paper("hybrid.blend", "0").range(0.0, 1.0);
    /// Takes an object's certainty as the weight of the second style.
    BY_CERTAINTY: bool = paper("hybrid.certainty", "true");
    /// Frames a city from the side and the height at which it fills the page best.
    FIT_CITY: bool = extra("city.fit", "true")
        .paper_value("false", "From a fixed side, a long district fills half the page.");
}
