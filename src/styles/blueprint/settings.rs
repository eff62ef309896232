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
    Strategy { Peel = "peel", SinglePass = "single-pass" }
}

settings! {
    /// Most layers to peel.
    LAYERS: u32 = paper("blueprint.layers", "32").range(1.0, 256.0);
    /// `peel` draws the geometry once for each layer, as the paper does; `single-pass` draws it once and sorts.
    STRATEGY: Strategy = extra("blueprint.strategy", "single-pass");
    /// The most fragments that `single-pass` holds at a time, at 20 bytes each; more are drawn in bands.
    POOL: u32 = extra("blueprint.fragments", "12000000").range(32768.0, 16000000.0);
    /// Lets `peel` skip the regions and the surfaces that earlier layers have finished.
    SKIP: bool = extra("blueprint.skip_finished", "true");
    /// The colours of line and paper; auto is white on blue, or whichever shows on another style's paper.
    PALETTE: Option<Palette> = paper("blueprint.palette", "auto");
    /// The colour of the lines; auto is the palette's.
    LINE_COLOR: Option<Color> = paper("blueprint.line_color", "auto");
    /// The colour that builds up with the number of layers; auto is the palette's.
    MIX_COLOR: Option<Color> = paper("blueprint.mix_color", "auto");
    /// How much of the mixing colour each layer adds.
    MIX: f32 = paper("blueprint.mix", "0.045").range(0.0, 1.0);
    /// `intensity` blends each edge map over the next, as the paper does; `strongest` keeps a line as strong as its nearest layer makes it.
    BLEND: EdgeBlend = extra("blueprint.blend", "strongest");
    /// The width of visible lines.
    LINE_WIDTH: f32 = extra("blueprint.line_width", "1").range(0.05, 8.0).unit("points");
    /// The width of hidden lines, as a share of that.
    HIDDEN_WIDTH: f32 = extra("blueprint.hidden_width", "0.55").range(0.0, 1.0);
    /// The strength of the nearest hidden lines.
    HIDDEN: f32 = extra("blueprint.hidden", "0.75").range(0.0, 1.0);
    /// The number of layers over which hidden lines lose half their strength.
    FADE: f32 = extra("blueprint.fade", "6").range(0.1, 1000.0).unit("layers");
    /// How much the visible faces differ in tone by their direction.
    RELIEF: f32 = extra("blueprint.relief", "0.3").range(0.0, 1.0);
    /// Faces closer than this share of the scene's diagonal are one layer.
    TOLERANCE: f32 = extra("blueprint.tolerance", "0.0001").range(0.0, 0.1);
    /// In orthographic views, also draws the faces that are seen exactly edge-on.
    EDGE_ON: bool = extra("blueprint.edge_on", "true");
    /// Removes the dots that cracks between abutting objects leave; it needs more than one sample.
    DESPECKLE: bool = extra("blueprint.despeckle", "true");
    /// The objects to uncover and highlight, with the fewest layers.
    FOCUS: Glob = paper("blueprint.focus", "");
    /// The share of their pixels to uncover.
    FOCUS_FRACTION: f32 = paper("blueprint.focus_fraction", "0.9").range(0.0, 1.0);
    /// The colour that highlights them.
    FOCUS_COLOR: Color = paper("blueprint.focus_color", "#ff9f1c");
}
