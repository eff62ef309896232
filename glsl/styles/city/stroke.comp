// The small strokes. They are too small to show their texture, so each is a plain line with as much ink.
#include "styles/city/stroke.glsl"
#include "passes/lines/line.glsl"
#include "passes/lines/stroke_texture.glsl"

Line small_line(uint edge) {
    Stroke stroke = city_stroke(edge, 0.5);
    // Three places across the stroke give its strength, and the width that it has at that.
    vec3 across;
    for (int i = 0; i < 3; i++) {
        vec3 place = vec3(stroke.phase + 0.5 * stroke.repeats, 0.25 * (i + 1), MIDDLE);
        across[i] = textureLod(stroke_texture, place, stroke_level(max(stroke.width, 1.0))).r;
    }
    float strength = max(max(across.x, across.y), max(across.z, 1e-3));
    float width = 0.5 * stroke.width * (across.x + across.y + across.z) / strength;
    return Line(stroke.a, stroke.b, stroke.ends, width, stroke_inset(stroke.b.xy - stroke.a.xy), pen.seams, strength * stroke.coverage);
}

#include "passes/lines/small.glsl"
