// Döllner and Walther, §5, "Textured Strokes": a start, a middle that repeats, and an end.
#include "passes/lines/visibility.glsl"
#include "passes/lines/stroke_texture.glsl"
#define VARYING in
#include "passes/lines/stroke_varyings.glsl"

// An end's texture covers this many widths, and at most this share of the stroke.
const float END_LENGTH = 6.0, MOST_END_SHARE = 0.4;
// The part of an end's texture that is read, and where the middle starts to take over from it.
const vec2 END_RANGE = vec2(0.02, 0.9);
const float END_FADE = 0.6;
// The part of an octave over which the middle doubles its repeats.
const vec2 REPEAT_FADE = vec2(0.3, 0.7);

layout(location = 0) out vec4 coverage;

// The middle repeats a power of two times along the edge, and fades to the next power as the edge
// grows on screen. So its marks stay where they are. `t` runs along the edge on screen.
float middle_segment(float t, float v, float level) {
    float depth = mix(edge_start.z, edge_end.z, clamp(t, 0.0, 1.0));
    float in_scene = view.is_ortho ? t : clamp(t * edge_end.z / depth, -0.5, 1.5);
    float octave = log2(max(stroke_look.z, 1e-3)), phase = stroke_look.w;
    float u = mix(stroke_kept.x, stroke_kept.y, in_scene) * exp2(floor(octave));
    return mix(stroke_ink(MIDDLE, u + phase, v, level), stroke_ink(MIDDLE, 2.0 * u + phase, v, level),
               smoothstep(REPEAT_FADE.x, REPEAT_FADE.y, fract(octave)));
}

// Lays the start or the end segment over `middle`. `along` and `whole` are lengths in samples.
float with_end_segments(float middle, float along, float whole, float width, float v, float level) {
    bool is_start = along < 0.5 * whole;
    float inwards = (is_start ? along : whole - along) / min(END_LENGTH * width, MOST_END_SHARE * whole);
    float u = clamp(inwards, END_RANGE.x, END_RANGE.y);
    float tip = stroke_ink(is_start ? START : END, is_start ? u : 1.0 - u, v, level);
    // Where the picture's border has cut the edge, the stroke goes on.
    bool is_real_end = is_start ? stroke_kept.x == 0.0 : stroke_kept.y == 1.0;
    return mix(middle, tip, stroke_look.y * float(is_real_end) * (1.0 - smoothstep(END_FADE, 1.0, inwards)));
}

float textured_stroke(float t) {
    vec2 span = stroke_ends.zw - stroke_ends.xy, offset = gl_FragCoord.xy - stroke_ends.xy;
    float whole = max(length(span), 1e-3), along = dot(offset, span) / whole;
    // A stroke thinner than a sample is drawn one sample wide, and fainter.
    float width = max(stroke_look.x, 1.0), level = stroke_level(width);
    float v = 0.5 + (offset.y * span.x - offset.x * span.y) / (whole * 2.0 * width);
    float ink = with_end_segments(middle_segment(t, v, level), along, whole, width, v, level);
    return ink * clamp(2.0 * width * (0.5 - abs(v - 0.5)) + 0.5, 0.0, 1.0) * min(stroke_look.x, 1.0);
}

float stroke_visibility(float t, float inset) {
    return AVERAGES_VISIBILITY ? mean_visibility(edge_start, edge_end, t, inset, stroke_seams)
                               : visibility(edge_start, edge_end, clamp(t, inset, 1.0 - inset), stroke_seams);
}

void main() {
    vec2 edge = edge_end.xy - edge_start.xy;
    float t = dot(gl_FragCoord.xy - edge_start.xy, edge) / max(dot(edge, edge), 1e-6);
#ifdef IS_DEPTH_TESTED
    coverage = stroke_coverage * textured_stroke(t);
#else
    coverage = stroke_coverage * textured_stroke(t) * stroke_visibility(t, stroke_inset(edge));
#endif
}
