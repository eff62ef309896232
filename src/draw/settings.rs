//! The settings of the page and of the sun.

use crate::base::color::Color;
use crate::settings::{Scale, Size, extra, settings};

settings! {
    /// The picture's size; auto is a page 1600 pixels long at 96 dpi, shaped to suit the camera.
    SIZE: Option<Size> = extra("size", "auto");
    /// Pixels to the inch, which turns lengths on the page into pixels.
    DPI: f32 = extra("dpi", "96").range(10.0, 2400.0);
    /// The drawing scale of an orthographic view; with size auto, the page then fits the model.
    SCALE: Option<Scale> = extra("scale", "auto");
    /// Metres in one scene unit, for bricks, storeys and the drawing scale; auto is 1, 0.001 or 1000, by the scene's size.
    UNIT: Option<f32> = extra("unit", "auto").range(1e-9, 1e9).unit("metres");
    /// Anti-aliasing samples a pixel, rounded up to a square; 1 turns it off, and auto is 4, or 1 for watercolor.
    SAMPLES: Option<u32> = extra("output.samples", "auto").range(1.0, 64.0);
    /// Longest side of a tile; auto keeps a frame within a few hundred megabytes, or 1.3 GB of edge maps.
    TILE: Option<u32> = extra("output.tile", "auto").range(16.0, 65535.0).unit("pixels");
    /// Leaves the background out, for a PNG with alpha.
    TRANSPARENT: bool = extra("output.transparent", "false");
    /// The colour behind the drawing; auto is the style's own paper.
    BACKGROUND: Option<Color> = extra("output.background", "auto");
    /// Where the sun stands, clockwise from north; auto is beside the camera, on the side that lights more.
    SUN_AZIMUTH: Option<f64> = extra("sun.azimuth", "auto").range(-360.0, 360.0).unit("degrees");
    /// The sun's angle above the horizon; auto is 48.
    SUN_ELEVATION: Option<f64> = extra("sun.elevation", "auto").range(1.0, 90.0).unit("degrees");
    /// Gives floors more ambient light than walls, and walls more than ceilings.
    AMBIENT_GRADIENT: bool = extra("light.ambient_gradient", "true")
        .paper_value("false", "In even ambient light, a wall and a ceiling look alike.");
    /// Whether the scene is architecture, which gets a landscape in watercolor and strokes on its roofs in ink. Auto judges by its data, names and shape.
    IS_BUILDING: Option<bool> = extra("is_building", "auto");
}
