//! The pen-and-ink settings.

use veduta::style::passes::Visibility;
use veduta::style::texture::Mips;
use veduta::style::{Color, Source, choice, extra, paper, settings};

use super::ink_map;

choice! {
    Filter { Nearest = "nearest", Bilinear = "bilinear", Trilinear = "trilinear", Anisotropic = "anisotropic" }
}

choice! {
    Shading { None = "none", Blend = "blend", Hatch = "hatch" }
}

choice! {
    Coordinates { Object = "object", Authored = "authored" }
}

choice! {
    Sampling { Gradients = "gradients", Hardware = "hardware" }
}

fn map_names() -> Vec<&'static str> {
    ["none", "hatch"].into_iter().chain(ink_map::built_in_names()).collect()
}

settings! {
    /// How light shows: not at all, as grey blended with the hatching, or as the hatching's own density.
    SHADING: Shading = paper("ink.shading", "hatch")
        .paper_value("blend", "The paper names shading by hatching as future work.");
    /// The colour of the ink, for objects without a colour of their own.
    COLOR: Color = paper("ink.color", "#1a1715");
    /// How much of each material's colour is washed over the paper.
    TINT: f32 = paper("ink.tint", "0").range(0.0, 1.0);
    /// How much the ink lightens from the ground to the top of the scene, to show uncertainty.
    LIGHTEN: f32 = paper("ink.lighten", "0").range(0.0, 1.0);
    /// The width of outlines.
    LINE_WIDTH: f32 = paper("ink.line_width", "0.9").range(0.05, 12.0).unit("points")
        .paper_value("0.75", "The paper gives no value. Lines that never thin out merge less at one pixel.");
    /// What hides outlines. With `depth-test` they have one width, and there is no pre-pass and no intersection line.
    VISIBILITY: Visibility = extra("ink.visibility", "shader")
        .paper_value("depth-test", "A depth bias lets lines show through thin walls, and wide lines are optional in Vulkan.");
    /// How much wider than a crease a silhouette is drawn.
    SILHOUETTE: f32 = extra("ink.silhouette", "1.5").range(1.0, 3.0).unit("times")
        .paper_value("1", "A firmer silhouette separates objects.");
    /// The strength of a line where two solids lie flush, and the surface has no crease.
    SEAMS: f32 = extra("ink.seams", "0.4").range(0.0, 1.0)
        .paper_value("1", "CAD models are full of joints that nobody would draw.");
    /// The distance between hatch lines.
    SPACING: f32 = paper("ink.spacing", "3.2").range(1.0, 72.0).unit("points");
    /// The width of hatch lines and of an ink map's strokes.
    STROKE_WIDTH: f32 = paper("ink.stroke_width", "0.65").range(0.05, 6.0).unit("points");
    /// The slant of the hatching on a wall, from the vertical.
    ANGLE: f32 = extra("ink.angle", "40").range(-90.0, 90.0).unit("degrees");
    /// How much hatch lines waver and vary in pressure, as a hand's do.
    WOBBLE: f32 = extra("ink.wobble", "1").range(0.0, 4.0)
        .paper_value("0", "Ruled lines look printed.");
    /// How dark shade is; at 0.714, blended light is proportional to the light.
    DARKNESS: f32 = extra("ink.darkness", "1").range(0.0, 3.0)
        .paper_value("0.714", "Hatching needs more contrast than the light has.");
    /// How much a dark material adds to the hatching.
    MATERIAL_TONE: f32 = extra("ink.material_tone", "0.5").range(0.0, 1.0)
        .paper_value("0", "Dark materials would look like pale ones.");
    /// Exposes for what is in view: the lightest planes stay white, even where all is in shade.
    EXPOSURE: bool = extra("ink.exposure", "true")
        .paper_value("false", "A courtyard or a room would be a solid mesh of hatching.");
    /// Hatches a curved surface along its sections with parallel planes, which have no seam.
    FOLLOW_FORM: bool = extra("ink.follow_form", "true")
        .paper_value("false", "A projection from the sides of a box breaks into chevrons.");
    /// The darkness of glass, under hatched shading.
    GLASS: f32 = extra("ink.glass", "0").range(0.0, 1.0);
    /// The strength of a few slanted strokes on glass.
    GLINTS: f32 = extra("ink.glints", "0.8").range(0.0, 1.0)
        .paper_value("0", "A bare pane reads as a hole.");
    /// The strength of loose strokes on a building's lit roofs, where they have no ink map.
    ROOFS: f32 = extra("ink.roofs", "0.85").range(0.0, 1.0)
        .paper_value("0", "A large roof in the sun would be blank.");
    /// Drops an ink map's strokes one by one as a surface recedes, and does not fade them all to grey.
    CRISP_MAPS: bool = extra("ink.crisp_maps", "true")
        .paper_value("false", "Half-faded strokes read as blur.");
    /// Outdoors, hatches darkest what is hidden from the sky: porches, windows, the space under eaves.
    RECESSES: bool = extra("ink.recesses", "true")
        .paper_value("false", "Dark recesses give a facade depth.");
    /// Hatches the shadow on the ground of a model that has no ground.
    GROUND_SHADOW: bool = extra("ink.ground_shadow", "true")
        .paper_value("false", "Without it, a model floats.");
    /// The texture filter; auto is anisotropic for ink maps, in a way that blends levels on this device, and trilinear for hatching.
    FILTER: Option<Filter> = paper("ink.filter", "auto")
        .paper_value("trilinear", "The paper has anisotropy as an option for steep views. Not every driver blends levels under it.");
    /// `hardware` leaves a map's level to the sampler; with `gradients` the shader works it out.
    SAMPLING: Sampling = extra("ink.sampling", "gradients")
        .paper_value("hardware", "The sampler picks a wrong level where the mapping jumps, and for a flat view of an ink map.");
    /// The most that the anisotropic filter sharpens.
    ANISOTROPY: f32 = paper("ink.anisotropy", "4").range(1.0, 16.0).unit("times");
    /// Where the smaller mip levels come from.
    MIPS: Mips = paper("ink.mips", "explicit");
    /// The length of the hatch map, rounded up to a power of two.
    MAP_LENGTH: u32 = paper("ink.hatch_length", "2048").range(256.0, 4096.0).unit("texels");
    /// Rescales the hatch map where it would be magnified or run out of levels.
    ADAPT: bool = paper("ink.adapt_scale", "true")
        .paper_value("false", "The paper only suggests it. One scale serves a depth range of 1 to 256.");
    /// Biases the mip level, so that supersampling does not make the hatching finer.
    LOD_BIAS: bool = paper("ink.lod_bias", "true");
    /// Tints each mip level in a colour of its own.
    SHOW_LEVELS: bool = paper("ink.show_levels", "false");
    /// The drawing on surfaces that have none of their own; auto chooses by material and object names.
    MAP: Option<Source> = paper("ink.map", "auto").sources(map_names, "an SVG, or NAME-0.png with its levels");
    /// Scales ink maps on their surfaces.
    MAP_SCALE: f32 = paper("ink.map_scale", "1").range(0.001, 1000.0).unit("times");
    /// Where texture coordinates come from; a mesh without its own always gets object-space ones.
    COORDINATES: Coordinates = paper("ink.coordinates", "object")
        .paper_value("authored", "Few CAD models have coordinates that suit hatching.");
}
