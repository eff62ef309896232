//! The settings of the shared passes.

use crate::settings::{extra, paper, settings};

settings! {
    /// Draws outlines, in the styles that have them.
    LINES: bool = paper("lines.enabled", "true");
    /// How strongly outlines of features too small to tell apart are thinned out.
    THINNING: f32 = extra("lines.thinning", "1").range(0.0, 4.0);
    /// The strength of hidden lines; 0 removes them.
    HIDDEN: f32 = extra("lines.hidden", "0").range(0.0, 1.0);
    /// Also draws where two objects pass through each other, and the mesh has no edge.
    INTERSECTIONS: bool = extra("lines.intersections", "true");
    /// Lets the main light cast shadows, in the styles that use a shadow map.
    SHADOWS: bool = extra("shadow.enabled", "true");
    /// The side of the shadow map.
    SHADOW_SIZE: u32 = extra("shadow.size", "2048").range(64.0, 8192.0).unit("texels");
}
