// Textures a stroke with its start, its repeating middle and its end.
#include "passes/lines/visibility.glsl"
#include "passes/lines/stroke_texture.glsl"

// An end's texture covers this many widths.
const float END_LENGTH = 6.0;

layout(location = 0) flat in vec3 edge_start;
layout(location = 1) flat in vec3 edge_end;
layout(location = 2) flat in vec4 stroke_ends;
layout(location = 3) flat in vec4 stroke_shape; // width, end segments' weight, repeats and phase
layout(location = 4) flat in vec2 stroke_kept;
layout(location = 5) in vec4 stroke_coverage;

layout(location = 0) out vec4 coverage;

void main() {
    vec2 span = stroke_ends.zw - stroke_ends.xy, offset = gl_FragCoord.xy - stroke_ends.xy;
    float whole = max(length(span), 1e-3), along = dot(offset, span) / whole;
    // A stroke thinner than a sample is drawn one sample wide, and fainter.
    float width = max(stroke_shape.x, 1.0);
    float v = 0.5 + (offset.y * span.x - offset.x * span.y) / (whole * 2.0 * width);
    float level = stroke_level(width);

    // The middle repeats a power of two times along the edge, and fades to the next power as the
    // edge grows on screen. So its marks stay where they are.
    vec2 edge = edge_end.xy - edge_start.xy;
    float t = dot(gl_FragCoord.xy - edge_start.xy, edge) / max(dot(edge, edge), 1e-6);
    float in_scene = view.is_ortho ? t : clamp(t * edge_end.z / mix(edge_start.z, edge_end.z, clamp(t, 0.0, 1.0)), -0.5, 1.5);
    float octave = log2(max(stroke_shape.z, 1e-3));
    float u = mix(stroke_kept.x, stroke_kept.y, in_scene) * exp2(floor(octave));
    float ink = mix(textureLod(stroke_texture, vec3(u + stroke_shape.w, v, MIDDLE), level).r,
                    textureLod(stroke_texture, vec3(2.0 * u + stroke_shape.w, v, MIDDLE), level).r, smoothstep(0.3, 0.7, fract(octave)));

    bool is_start = along < 0.5 * whole;
    float inwards = (is_start ? along : whole - along) / min(END_LENGTH * width, 0.4 * whole);
    float within = clamp(inwards, 0.02, 0.9);
    float tip = textureLod(stroke_texture, vec3(is_start ? within : 1.0 - within, v, is_start ? START : END), level).r;
    ink = mix(ink, tip, stroke_shape.y * float(is_start ? stroke_kept.x == 0.0 : stroke_kept.y == 1.0) * (1.0 - smoothstep(0.6, 1.0, inwards)));
    ink *= clamp(2.0 * width * (0.5 - abs(v - 0.5)) + 0.5, 0.0, 1.0) * min(stroke_shape.x, 1.0);

    float inset = stroke_inset(edge);
    coverage = stroke_coverage * ink * (IS_CAREFUL ? steady_visibility(edge_start, edge_end, t, inset, pen.seams)
                                                   : visibility(edge_start, edge_end, clamp(t, inset, 1.0 - inset), pen.seams));
}
