//! The blueprint's settings.

use veduta::style::{Color, Glob, choice, extra, paper, settings};

choice! {
    Palette { WhiteOnBlue = "white-on-blue", BlueOnWhite = "blue-on-white" }
}

choice! {
    /// How the edge maps of several layers meet in one pixel.
    EdgeBlend { Strongest = "strongest", Intensity = "intensity" }
}

choice! {
    Strategy { Peel = "peel", Dual = "dual", SinglePass = "single-pass" }
}

choice! {
    EdgeFilter { Planes = "planes", Graded = "graded" }
}

choice! {
    Composition { Sum = "sum", Sprites = "sprites" }
}

settings! {
    /// Most layers to peel.
    LAYERS: u32 = paper("blueprint.layers", "32").range(1.0, 256.0);
    /// `peel` draws the geometry once for each layer, as the paper does, and `dual` once for two; `single-pass` draws it once and sorts.
    STRATEGY: Strategy = extra("blueprint.strategy", "single-pass")
        .paper_value("peel", "One geometry pass is quicker than one for each layer.");
    /// The most fragments that `single-pass` and `dual` hold at a time, at 20 bytes each; more are drawn in bands. Auto is an eighth of the device's memory.
    POOL: Option<u32> = extra("blueprint.fragments", "auto").range(32768.0, 1e9);
    /// Lets the device skip the regions and the surfaces that earlier layers have finished. Without it, `peel` waits for each layer's query.
    SKIP: bool = extra("blueprint.skip_finished", "true")
        .paper_value("false", "It saves time, and changes no pixel.");
    /// How `peel` finds edges: `graded` by the size of a discontinuity, or all or nothing, against each sample's plane.
    EDGES: EdgeFilter = extra("blueprint.edges", "planes")
        .paper_value("graded", "Graded edges are faint at shallow creases and low steps.");
    /// `sprites` keeps the edge maps of `peel` and blends them from back to front; `sum` adds up ink from front to back.
    COMPOSITION: Composition = extra("blueprint.composition", "sum")
        .paper_value("sprites", "A sum needs only one edge map at a time, and lets visible and hidden lines differ.");
    /// The colours of line and paper; auto is white on blue, or whichever shows on another style's paper.
    PALETTE: Option<Palette> = paper("blueprint.palette", "auto");
    /// The colour of the lines; auto is the palette's.
    LINE_COLOR: Option<Color> = paper("blueprint.line_color", "auto");
    /// The colour that builds up with the number of layers; auto is the palette's.
    MIX_COLOR: Option<Color> = paper("blueprint.mix_color", "auto");
    /// How much of the mixing colour each layer adds.
    MIX: f32 = paper("blueprint.mix", "0.045").range(0.0, 1.0)
        .paper_value("0.15", "The paper gives no value. Without fading, the mixing colour alone has to set deep lines back.");
    /// In a sum, `intensity` blends each edge map over the next; `strongest` keeps a line as strong as its nearest layer makes it.
    BLEND: EdgeBlend = extra("blueprint.blend", "strongest")
        .paper_value("intensity", "An outline recurs in every layer behind it, and those repeats add up.");
    /// The width of visible lines.
    LINE_WIDTH: f32 = extra("blueprint.line_width", "1").range(0.05, 8.0).unit("points");
    /// The width of hidden lines, as a share of that.
    HIDDEN_WIDTH: f32 = extra("blueprint.hidden_width", "0.55").range(0.0, 1.0)
        .paper_value("1", "Thinner hidden lines let the visible ones stand out.");
    /// The strength of the nearest hidden lines.
    HIDDEN: f32 = extra("blueprint.hidden", "0.75").range(0.0, 1.0)
        .paper_value("1", "Fainter hidden lines let the visible ones stand out.");
    /// The number of layers over which hidden lines lose half their strength; 0 is never.
    FADE: f32 = extra("blueprint.fade", "6").range(0.0, 1000.0).unit("layers")
        .paper_value("0", "Forty layers at full strength hide what is in front.");
    /// In a sum, how strongly deep lines are thinned out where hidden lines crowd on the page.
    DECLUTTER: f32 = extra("blueprint.declutter", "1").range(0.0, 4.0)
        .paper_value("0", "In a large model, the deep layers add up to noise.");
    /// How much the visible faces differ in tone by their direction.
    RELIEF: f32 = extra("blueprint.relief", "0.3").range(0.0, 1.0)
        .paper_value("0", "Tone separates the volumes.");
    /// Faces closer than this share of the scene's diagonal are one layer.
    TOLERANCE: f32 = extra("blueprint.tolerance", "0.0001").range(0.0, 0.1)
        .paper_value("0", "Real models have faces that nearly touch, and each costs a layer.");
    /// In orthographic views, also draws the faces that are seen exactly edge-on.
    EDGE_ON: bool = extra("blueprint.edge_on", "true")
        .paper_value("false", "In a plan, a wall between two slabs covers no pixel.");
    /// Removes the dots that cracks between abutting objects leave; it needs more than one sample.
    DESPECKLE: bool = extra("blueprint.despeckle", "true")
        .paper_value("false", "The dots read as dirt.");
    /// The objects to uncover and highlight, with the fewest layers.
    FOCUS: Glob = paper("blueprint.focus", "");
    /// The share of their pixels to uncover.
    FOCUS_FRACTION: f32 = paper("blueprint.focus_fraction", "0.9").range(0.0, 1.0);
    /// The colour that highlights them.
    FOCUS_COLOR: Color = paper("blueprint.focus_color", "#ff9f1c");
}
