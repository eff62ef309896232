//! The settings of the city's drawing.

use veduta::style::passes::{Strokes, Visibility};
use veduta::style::{Color, Source, choice, extra, paper, settings};

choice! {
    Shadow { None = "none", Hard = "hard", Soft = "soft", Hatched = "hatched" }
}

choice! {
    ShadowShape { Projection = "projection", Quads = "quads" }
}

settings! {
    /// The stroke's textures.
    STROKE: Source = paper("city.stroke", "pen").sources(Strokes::built_in_names, "a PNG with start, middle and end side by side");
    /// The width of the most important strokes.
    STROKE_WIDTH: f32 = paper("city.stroke_width", "0.85").range(0.05, 10.0).unit("points");
    /// The colour of strokes.
    STROKE_COLOR: Color = paper("city.stroke_color", "#33241c");
    /// The weight that strokes have in the picture.
    STROKE_OPACITY: f32 = paper("city.stroke_opacity", "1").range(0.0, 1.0);
    /// How far strokes run past the ends of their edges; below 0 they fall short.
    STROKE_LENGTH: f32 = paper("city.stroke_length", "1.3").range(-9.0, 9.0).unit("points");
    /// How far strokes lean from their edges.
    STROKE_TILT: f32 = paper("city.stroke_tilt", "1.6").range(0.0, 15.0).unit("degrees");
    /// How much strokes differ in length, tilt, width and weight.
    STROKE_VARIATION: f32 = paper("city.stroke_variation", "0.8").range(0.0, 2.0);
    /// How much sketchier an object's strokes are as its certainty falls.
    UNCERTAINTY: f32 = paper("city.uncertainty", "1").range(0.0, 4.0);
    /// Edges shorter than this on the page get only the stroke's middle.
    STROKE_SHORT: f32 = paper("city.stroke_short", "4").range(0.0, 200.0).unit("points");
    /// Edges shorter than this on the page get no stroke.
    STROKE_SHORTEST: f32 = paper("city.stroke_shortest", "0.8").range(0.0, 100.0).unit("points");
    /// The distance at which strokes have faded out; auto fades them with the fog.
    STROKE_DISTANCE: Option<f32> = paper("city.stroke_distance", "auto").range(1e-9, 1e12).unit("scene units");
    /// What hides strokes. With `depth-test` there is no small line and no intersection line.
    VISIBILITY: Visibility = extra("city.visibility", "shader")
        .paper_value("depth-test", "The depth test cuts into wide strokes, and lets their hidden ends show.");
    /// Colours strokes by their class: eaves red, ridges orange, corners blue, ground lines green.
    SHOW_EDGES: bool = extra("city.show_edges", "false");
    /// Two-tone or three-tone shading.
    TONES: u32 = paper("city.tones", "3").range(2.0, 3.0);
    /// Gives roofs limits of their own between the tones.
    ROOF_TONES: bool = extra("city.roof_tones", "true")
        .paper_value("false", "All roofs face the sky, so most of them get the same tone.");
    /// The light tone of roofs.
    ROOF_COLOR: Color = paper("city.roof_color", "#e8825a");
    /// The light tone of walls.
    WALL_COLOR: Color = paper("city.wall_color", "#fdf3da");
    /// The light tone of landmarks' roofs.
    LANDMARK_COLOR: Color = paper("city.landmark_color", "#6db3a4");
    /// The tone of water.
    WATER_COLOR: Color = paper("city.water_color", "#a5cfd8");
    /// The tone of parks and fields; trees are a deeper shade of it.
    GREEN_COLOR: Color = paper("city.green_color", "#c9d795");
    /// The tone of the ground; roads are a paler shade of it.
    GROUND_COLOR: Color = paper("city.ground_color", "#eadcb8");
    /// What the darkest tone, and a shadow, multiply a colour by.
    SHADE_COLOR: Color = paper("city.shade_color", "#a59fb8");
    /// Colours buildings by this attribute of the data.
    COLOR_BY: String = extra("city.color_by", "");
    /// How unevenly colour lies, from house to house and within a face.
    WASH: f32 = extra("city.wash", "1").range(0.0, 2.0)
        .paper_value("0", "Flat tones look like a toon shader.");
    /// The strength of the pen marks on roofs, shaded walls, trees and water.
    PEN_MARKS: f32 = extra("city.marks", "1").range(0.0, 2.0)
        .paper_value("0", "Without them, faces look flat and empty.");
    /// How much flat roofs take on muted colours of their own, which differ between neighbours.
    FLAT_ROOFS: f32 = extra("city.flat_roofs", "0.9").range(0.0, 1.0)
        .paper_value("0", "All flat roofs have one tone, and merge.");
    /// Draws the edge of the terrain firmly, and gives a city without terrain a ground.
    GROUND: bool = extra("city.ground", "true")
        .paper_value("false", "Without a ground, a city floats.");
    /// Lays windows out on a whole wall, also where the data has it as separate triangles.
    WHOLE_WALLS: bool = extra("city.whole_walls", "true")
        .paper_value("false", "The paper's walls are quads. Those of real data are often not, and their windows would be cut.");
    /// The kind of shadow on the ground.
    SHADOW: Shadow = paper("city.shadow", "hatched");
    /// `quads` adds a quad to the ground plan for each edge that casts a shadow; `projection` flattens every triangle.
    SHADOW_SHAPE: ShadowShape = extra("city.shadow_shape", "projection")
        .paper_value("quads", "Quads fill the space under trees, bridges and eaves.");
    /// Draws windows, whose rows show the storeys.
    FACADES: bool = paper("city.facades", "true");
    /// The height of a storey, where the data gives no count.
    STOREY_HEIGHT: f32 = paper("city.storey_height", "3.1").range(1.0, 50.0).unit("metres");
    /// How far the most distant part of the scene fades into the paper.
    FOG: f32 = paper("city.fog", "0.25").range(0.0, 1.0)
        .paper_value("0", "§2 lists it as a depth cue, but it turns three tones into many.");
    /// Buildings smaller than this on the page merge into blocks; 0 keeps them all.
    GENERALISE: f32 = paper("city.generalise", "3.5").range(0.0, 1000.0).unit("points");
    /// Leaves out the buildings that nearer ones hide, when the camera is low.
    OCCLUSION_CULLING: bool = paper("city.occlusion_culling", "true");
}
