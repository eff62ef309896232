// Loose strokes on surfaces that the light alone would leave blank. This goes beyond the paper.
#include "common/patterns.glsl"
#include "styles/ink/ink.glsl"

// The size in points of the patches that the strokes come in.
const float GLINT_SIZE = 16.0, WEATHERING_SIZE = 26.0;
// The noise from where a stroke starts to where it is whole, and each line's own share in that.
const vec2 GLINT_PATCH = vec2(0.16, 0.2), WEATHERING_PATCH = vec2(0.02, 0.07);
const float RAGGED_ENDS = 0.32;
// The distance between the strokes and their width, in points.
const float GLINT_SPACING = 3.5, WEATHERING_SPACING = 3.4, ACCENT_WIDTH = 0.42;
// Across the glints on glass, which rise steeply on any upright pane.
const vec3 ACROSS_GLINTS = vec3(0.62, -0.48, -0.62);
// The normal's y between which a face starts to be a roof, and above which a roof is flat.
const vec2 ROOF_SLOPE = vec2(0.3, 0.4);
const float FLAT_ROOF = 0.98;

// Parallel strokes in patches, each of which ends where it likes.
float loose_strokes(vec3 position, vec3 normal, vec3 across, float spacing, float size, vec2 range) {
    vec2 line = ruled_on(position, normal, across, spacing, ACCENT_WIDTH);
    float noise = scene_noise(position, size * view.point).x + RAGGED_ENDS * (line.y - 0.5);
    return line.x * smoothstep(range.x, range.y, noise);
}

// `ink.glints`: glass is bare paper but for a few of these.
float glints(vec3 position, vec3 normal) {
    float strokes = loose_strokes(position, normal, ACROSS_GLINTS, GLINT_SPACING, GLINT_SIZE, GLINT_PATCH);
    return ink.glints * strokes;
}

// `ink.roofs`: strokes down a roof's slope, or along a flat one.
float roof_strokes(vec3 position, vec3 normal) {
    float presence = smoothstep(ROOF_SLOPE.x, ROOF_SLOPE.y, normal.y) * float(position.y > ink.roof_level);
    if (presence == 0.0) {
        return 0.0;
    }
    vec3 across = normal.y > FLAT_ROOF ? ink.ahead : normalize(vec3(normal.z, 0.0, -normal.x));
    float strokes =
        loose_strokes(position, normal, across, WEATHERING_SPACING, WEATHERING_SIZE, WEATHERING_PATCH);
    return ink.roofs * presence * strokes;
}
