// The small strokes. They are too small to show their texture, so each is a plain line with as much ink.
// This goes beyond the paper.
#include "styles/city/stroke.glsl"
#include "passes/lines/line.glsl"
#include "passes/lines/stroke_texture.glsl"

Line small_line(uint edge) {
    Stroke stroke = city_stroke(edge, 0.5);
    // Three places across the stroke give its strength, and the width that it has at that.
    float u = stroke.phase + 0.5 * stroke.repeats, level = stroke_level(max(stroke.width, 1.0));
    vec3 across;
    for (int i = 0; i < 3; i++) {
        across[i] = stroke_ink(MIDDLE, u, 0.25 * (i + 1), level);
    }
    float strength = max(largest(across), 1e-3);
    float width = 0.5 * stroke.width * (across.x + across.y + across.z) / strength;
    float inset = stroke_inset(stroke.b.xy - stroke.a.xy);
    return Line(stroke.a, stroke.b, stroke.ends, width, inset, stroke.seams, strength * stroke.coverage);
}

#include "passes/lines/small.glsl"
