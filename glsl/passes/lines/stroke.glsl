// Where a stroke lies on its edge, and how it looks (Döllner and Walther, §5).
#include "common/noise.glsl"
#include "common/part_table.glsl"
#include "passes/lines/edge.glsl"
#include "passes/lines/thinning.glsl"

layout(scalar, binding = 12) readonly buffer StrokeShape {
    float opacity;
    float overshoot;   // how far a stroke runs past its edge's ends; negative falls short
    float tilt;        // the tangent of the most that it leans from its edge
    float variation;   // how much strokes differ from each other
    float uncertainty; // how much an uncertain object adds to all of these
    vec2 lengths;      // on screen: below x there is no stroke, and below y only its middle
} shape;

struct Stroke {
    vec3 a, b;      // its edge on screen
    vec2 kept;      // the part of the edge that this is
    vec4 ends;      // where it starts, and where it ends
    float width;
    float has_ends; // the weight of the textures of its start and its end
    float repeats;  // of the middle texture, along the whole edge
    float phase;
    float seams;    // its strength on a surface that runs on flat beneath it
    vec4 coverage;
};

// The middle texture covers this many widths.
const float MIDDLE_LENGTH = 70.0;
// How much a variation of 1 changes a stroke's width and its opacity, and the most variation that does.
const float WIDTH_VARIATION = 0.25, OPACITY_VARIATION = 0.2, MOST_VARIATION = 2.0;
// What an uncertainty of 1 adds to the overshoot, in points, and to the tilt.
const float UNCERTAIN_OVERSHOOT = 4.0, UNCERTAIN_TILT = 0.07;
// The shares of its edge by which a stroke may fall short and overshoot.
const float MOST_SHORTFALL = 0.3, MOST_OVERSHOOT = 0.2;
// The share of `pen.overshoot` that the ends may move by. The rest is left for the width.
const float END_REACH = 0.45;
// A stroke longer than this, in points, strays no further by its tilt.
const float TILTED_LENGTH = 60.0;
// Every stroke runs on by this share of its width, which closes the corners.
const float CORNER_OVERLAP = 0.4;

// §5, the level of detail: three segments, then the middle alone, then nothing. Returns the weight
// of the end segments and that of the whole stroke.
vec2 stroke_detail(Edge edge, float on_screen) {
    // A silhouette is a chain of short edges, and only its middles join up.
    return is_on_curve(edge) ? vec2(0.0, 1.0)
                             : smoothstep(shape.lengths.yx, 2.0 * shape.lengths.yx + 1e-3, vec2(on_screen));
}

// Figure 6, the length: how far each end moves along the edge. `chance` is from -1 to 1.
vec2 stroke_length(float on_screen, float variation, float uncertainty, vec2 chance) {
    float most = END_REACH * pen.overshoot;
    vec2 beyond =
        (shape.overshoot + UNCERTAIN_OVERSHOOT * view.point * uncertainty) * (1.0 + variation * chance);
    float longest = MOST_OVERSHOOT * on_screen * (1.0 + uncertainty);
    return clamp(beyond, -min(MOST_SHORTFALL * on_screen, most), min(longest, most));
}

// Figure 6, the tilt: how far each end moves across the edge.
vec2 stroke_tilt(float on_screen, float variation, float uncertainty, vec2 chance) {
    float most = 0.5 * END_REACH * pen.overshoot, tilt = shape.tilt + UNCERTAIN_TILT * uncertainty;
    vec2 sides = mix(vec2(-1.0, 1.0), chance, min(2.0 * variation, 1.0));
    return clamp(0.5 * tilt * min(on_screen, TILTED_LENGTH * view.point) * sides, -most, most);
}

// The stroke of the edge with this number. `weight` scales its width, and `color` may be translucent.
Stroke stroke_on(Edge edge, uint number, float weight, vec4 color) {
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width + pen.overshoot, segment);
    float on_screen = max(distance(segment.a.xy, segment.b.xy), 1e-3);
    vec2 along = (segment.b.xy - segment.a.xy) / on_screen, across = vec2(-along.y, along.x);

    // The edge's number seeds its stroke, so the stroke is the same in every frame.
    vec4 chance = 2.0 * random4(2 * number) - 1.0, more = random4(2 * number + 1);
    float uncertainty = shape.uncertainty * (1.0 - parts[edge.parts.x].certainty);
    float variation = shape.variation + uncertainty, limited = min(variation, MOST_VARIATION);
    float share = width_share(edge, segment);
    float width = pen.width * weight * share * (1.0 + WIDTH_VARIATION * limited * (2.0 * more.x - 1.0));
    vec2 detail = stroke_detail(edge, on_screen);
    float has_ends = detail.x * share;

    vec2 is_real_end = vec2(equal(segment.kept, vec2(0.0, 1.0)));
    vec2 beyond = has_ends * stroke_length(on_screen, variation, uncertainty, chance.xy);
    beyond = is_real_end * (beyond + CORNER_OVERLAP * width);
    vec2 aside = is_real_end * has_ends * stroke_tilt(on_screen, variation, uncertainty, chance.zw);
    vec4 ends = vec4(segment.a.xy - beyond.x * along + aside.x * across,
                     segment.b.xy + beyond.y * along + aside.y * across);

    float repeats = on_screen / (MIDDLE_LENGTH * pen.width * (segment.kept.y - segment.kept.x));
    float phase = is_on_curve(edge) ? 0.0 : more.y;
    float opacity = color.a * shape.opacity * detail.y * (1.0 - OPACITY_VARIATION * limited * more.z);
    vec4 coverage = as_coverage(color.rgb, opacity);
    float seams = edge.kind == FORM ? 1.0 : pen.seams;
    return Stroke(segment.a, segment.b, segment.kept, ends, width, has_ends, repeats, phase, seams, coverage);
}
