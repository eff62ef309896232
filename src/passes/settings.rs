//! The settings of the shared passes.

use crate::settings::{choice, extra, paper, settings};

choice! {
    TracerKind { Bvh = "bvh", RayQuery = "ray-query" }
}

settings! {
    /// Draws outlines, in the styles that have them.
    LINES: bool = paper("lines.enabled", "true");
    /// How strongly outlines of features too small to tell apart are thinned out.
    THINNING: f32 = extra("lines.thinning", "1").range(0.0, 4.0)
        .paper_value("0", "The lines of distant detail would merge into black.");
    /// The strength of hidden lines; 0 removes them.
    HIDDEN: f32 = extra("lines.hidden", "0").range(0.0, 1.0);
    /// Also draws where two objects pass through each other, and the mesh has no edge.
    INTERSECTIONS: bool = extra("lines.intersections", "true")
        .paper_value("false", "Without a line, objects that pass through each other seem to melt together.");
    /// Draws the ridges and valleys of smooth surfaces, and so a small fillet as the edge that it stands for.
    CRESTS: bool = extra("lines.ridges", "true")
        .paper_value("false", "A cast or upholstered shape has no sharp edge, and would be an outline with nothing inside.");
    /// Draws suggestive contours: where a smooth surface nearly turns away from the eye.
    SUGGESTIVE: bool = extra("lines.suggestive_contours", "true")
        .paper_value("false", "They show the soft folds that ridges and valleys miss.");
    /// Thin lines shorter than this are plotted by a compute pass, without a stroke's texture; 0 draws all as quads.
    SMALL: f32 = extra("lines.small", "16").range(0.0, 64.0).unit("samples")
        .paper_value("0", "A rasteriser is slow on triangles of a few samples.");
    /// In ink, leaves out the detail that large surfaces hide. It changes no pixel.
    CULLING: bool = extra("surface.occlusion_culling", "true")
        .paper_value("false", "It saves time indoors.");
    /// Keeps a shadow map from frame to frame, while its light and what it covers stay the same.
    SHADOW_CACHE: bool = extra("shadow.cache", "true");
    /// Lets lights cast shadows: the main one in ink and shaded, and all in watercolor.
    SHADOWS: bool = extra("shadow.enabled", "true");
    /// Draws shadow maps, which are how ink and shaded get their shadows.
    SHADOW_MAPS: bool = extra("shadow.maps", "true")
        .paper_value("false", "Cast shadows give a building depth and weight.");
    /// Shadow rays to each light from a pixel, in watercolor; auto is 2, and 1 in a finer picture.
    SHADOW_RAYS: Option<u32> = paper("shadow.rays", "auto").range(1.0, 2048.0);
    /// How near a surface must be to occlude; auto is a ninth of the room, or a twentieth of the scene.
    OCCLUSION_RADIUS: Option<f32> = paper("occlusion.radius", "auto").range(1e-12, 1e12).unit("scene units");
    /// Occlusion rays a pixel; auto is 6, and fewer in a finer picture.
    OCCLUSION_RAYS: Option<u32> = paper("occlusion.rays", "auto").range(1.0, 2048.0);
    /// What traces occlusion and shadow rays: a BVH walk in the shader, or `VK_KHR_ray_query`. Auto is the latter on hardware that has it.
    TRACER: Option<TracerKind> = paper("occlusion.tracer", "auto");
    /// The side of the shadow map; auto is the picture's longer side in samples, from 512 to 2048.
    SHADOW_SIZE: Option<u32> = extra("shadow.size", "auto").range(64.0, 8192.0).unit("texels");
}
