//! The settings that shape the prepared geometry.

use super::edges::Shown;
use super::section::Facing;
use crate::base::color::Color;
use crate::settings::Scope::Geometry;
use crate::settings::{extra, paper, settings};

settings! {
    /// The angle between face normals above which an edge is sharp.
    CREASE_ANGLE: f32 = paper("lines.crease_angle", "35").range(0.0, 180.0).unit("degrees").scope(Geometry);
    /// The angle up to which an edge that the author smoothed stays smooth.
    SMOOTH_LIMIT: f32 = extra("lines.smooth_limit", "80").range(0.0, 180.0).unit("degrees").scope(Geometry);
    /// Ignores a shell's normals if they are averaged over its sharp corners, and shades it by the crease angle.
    DROP_AVERAGED: bool = extra("lines.drop_averaged_normals", "true").scope(Geometry)
        .paper_value("false", "Many exporters write such normals. They shade a box as if it were round, and hide its edges in a blueprint.");
    /// A crease within a curved surface is smooth if it is shorter than this share of that surface.
    SHORTEST_CREASE: f32 = extra("lines.shortest_crease", "0.05").range(0.0, 1.0).scope(Geometry)
        .paper_value("0", "A scan's noise would be drawn as dirt.");
    /// Draws one class of edges in place of the outlines, to show how they are classified.
    SHOWN: Shown = paper("lines.show", "outlines").scope(Geometry);
    /// Cuts the scene with a plane, and removes the side that this direction points to.
    SECTION: Facing = extra("section.plane", "none").scope(Geometry);
    /// Where the plane lies along its axis; auto is the middle of the scene.
    SECTION_AT: Option<f64> = extra("section.at", "auto").unit("scene units").scope(Geometry);
    /// Closes solids where the plane cuts them.
    SECTION_CAP: bool = extra("section.cap", "true").scope(Geometry);
    /// The colour of cut faces, in styles that show colour.
    SECTION_COLOR: Color = extra("section.color", "#3a3532").scope(Geometry);
    /// Scales the height of buildings up to their eaves.
    BODY_SCALE: f32 = paper("city.body_scale", "1").range(0.1, 10.0).scope(Geometry);
    /// Scales the height of roofs above their eaves.
    ROOF_SCALE: f32 = paper("city.roof_scale", "1").range(0.05, 10.0).scope(Geometry);
}
