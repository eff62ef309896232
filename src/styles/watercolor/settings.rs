//! The watercolor's settings.

use veduta::style::passes::Strokes;
use veduta::style::{Color, Source, choice, extra, paper, settings};

choice! {
    /// What the unevenness of the washes stays with when the camera moves.
    Anchor { Scene = "scene", Page = "page" }
}

settings! {
    /// The amount of pigment in the detail layer.
    DETAIL: f32 = paper("watercolor.detail", "1").range(0.0, 3.0)
        .paper_value("3", "The paper gives no amount. Its opacity is seldom above a third, so the wash needs more pigment.");
    /// How strictly the detail layer is kept to occluded places.
    ABSTRACTION: f32 = paper("watercolor.abstraction", "0.45").range(0.0, 1.0)
        .paper_value("1", "Large coloured surfaces would vanish.");
    /// How much of the contrast colour the detail layer takes on away from the light.
    CONTRAST: f32 = paper("watercolor.contrast", "0.2").range(0.0, 1.0)
        .paper_value("0", "The paper has it as an option beside equation 3, in figure 3b.");
    /// The colour that shade leans to, and that of the ambient layer; try #8a6420 for ochre.
    CONTRAST_COLOR: Color = paper("watercolor.contrast_color", "#5866ad");
    /// The amount of pigment in the ambient layer.
    AMBIENT: f32 = paper("watercolor.ambient", "1").range(0.0, 3.0)
        .paper_value("0.5", "The paper gives no amount. Without easing, the layer covers more of the page.");
    /// Eases both layers' opacities, so that strong colours stay on open surfaces, and half shade stays light.
    EASING: bool = extra("watercolor.easing", "true")
        .paper_value("false", "With the bare equations, a room is mostly its ambient layer.");
    /// Lets the ambient wash take up the colour that it lies on.
    CLEAN_SHADE: bool = extra("watercolor.clean_shade", "true")
        .paper_value("false", "Blue over orange paints as mud.");
    /// Lightens greys and strengthens hues, as a painter mixes them; 0 keeps the materials' colours.
    FRESHNESS: f32 = extra("watercolor.freshness", "1").range(0.0, 2.0)
        .paper_value("0", "CAD materials are often grey, which paints as mud.");
    /// The strength of a warm wash over lit, pale surfaces.
    WARMTH: f32 = extra("watercolor.warmth", "1").range(0.0, 3.0)
        .paper_value("0", "Warm light sets off the cool shade.");
    /// The strength of the contours.
    CONTOURS: f32 = paper("watercolor.contours", "0.95").range(0.0, 1.0);
    /// Draws the contours of windows and doors firmly, however narrow their frames are.
    FRAMES: bool = extra("watercolor.frames", "true")
        .paper_value("false", "On a pale wall, a thinned frame is hardly seen.");
    /// The width of the contours.
    LINE_WIDTH: f32 = paper("watercolor.line_width", "0.95").range(0.05, 10.0).unit("points");
    /// The colour of the stroke layer.
    LINE_COLOR: Color = paper("watercolor.line_color", "#3a2f30");
    /// The tool that draws the contours.
    STROKE: Source = extra("watercolor.stroke", "pencil").sources(Strokes::built_in_names, "a PNG with start, middle and end side by side");
    /// How loosely the contours are sketched.
    SKETCHINESS: f32 = paper("watercolor.sketchiness", "1").range(0.0, 3.0);
    /// The strength of the cross-hatching.
    HATCHING: f32 = paper("watercolor.hatching", "0.45").range(0.0, 1.0);
    /// How much pigment settles in the paper's grain.
    GRANULATION: f32 = paper("watercolor.granulation", "1").range(0.0, 3.0);
    /// The size of the paper's grain.
    GRAIN: f32 = paper("watercolor.grain", "1.7").range(0.3, 10.0).unit("points");
    /// How unevenly pigment flows within a wash.
    FLOW: f32 = paper("watercolor.flow", "1").range(0.0, 3.0)
        .paper_value("0", "It is not among the wash effects of §5, but an even wash looks printed.");
    /// How much pigment gathers where a wash ends.
    EDGE_DARKENING: f32 = paper("watercolor.edge_darkening", "1").range(0.0, 3.0);
    /// How much washes run into each other where the paper was wet.
    DIFFUSION: f32 = paper("watercolor.diffusion", "1").range(0.0, 2.0);
    /// The radius of the brush, below which shapes are simplified.
    BRUSH: f32 = paper("watercolor.brush", "2.2").range(0.0, 12.0).unit("points");
    /// How much tone is built from a few glazes with edges of their own, and not from gradients.
    GLAZES: f32 = extra("watercolor.glazes", "0.8").range(0.0, 1.0)
        .paper_value("0", "Smooth gradients look computed, and not painted.");
    /// How far each wash strays from the drawing, which leaves gaps and overlaps.
    STRAY: f32 = paper("watercolor.stray", "1.8").range(0.0, 12.0).unit("points")
        .paper_value("0", "§3 mentions gaps between the layers, but §5 names no effect that makes them.");
    /// The width of the loose edge around the picture, as a share of its shorter side.
    BORDER: f32 = extra("watercolor.border", "0.06").range(0.0, 0.4)
        .paper_value("0", "A painting does not end in a ruled edge.");
    /// How much an object's importance decides its detail.
    EMPHASIS: f32 = paper("watercolor.emphasis", "1").range(0.0, 1.0);
    /// Accents jumps in depth, which gives a lone convex object the detail that occlusion cannot.
    UNSHARP: f32 = extra("watercolor.unsharp", "0.5").range(0.0, 1.0)
        .paper_value("0", "A lone convex object has no occlusion; the paper suggests this remedy.");
    /// The strength of the diagonal strokes on glass and mirrors.
    GLASS: f32 = extra("watercolor.glass", "1").range(0.0, 1.0)
        .paper_value("0", "The paper names it as future work.");
    /// Paints a model's shadow on the ground, with a landscape behind a building and a loose wash behind an object.
    SURROUNDINGS: bool = extra("watercolor.surroundings", "true")
        .paper_value("false", "A model seen from outside would float.");
    /// Ties the washes' unevenness to the scene, or to the page, where surfaces slide beneath it as the camera moves.
    ANCHOR: Anchor = extra("watercolor.noise", "scene")
        .paper_value("page", "On the page, it slides when the camera moves.");
}
