// Widens the lines, and turns amounts of ink into premultiplied colour. This goes beyond the paper.
#include "common/color.glsl"
#include "styles/blueprint/crowding/declutter.glsl"
#include "styles/blueprint/highlight.glsl"

layout(constant_id = 0) const int RADIUS = 1;

// What is left of the mixing colour and of hidden lines in front of an opaque object, which is
// there to be seen.
const float MIXING_OVER_SOLIDS = 0.2, LINES_OVER_SOLIDS = 0.6;
// The focus's lines are its colour: lightened this much on dark paper, and darkened to this on light paper.
const float FOCUS_LINE_LIGHTENING = 0.6, FOCUS_LINE_DARKENING = 0.25;
const float DARK_PAPER = 0.25;

layout(binding = 4) uniform sampler2D ink;
layout(binding = 5) uniform sampler2D solids;
layout(scalar, binding = PARAMETERS) uniform Print {
    vec3 paper;
    vec3 line;
    vec3 hidden;
    vec3 mixing;
    vec3 focus;
    vec3 widths; // of visible lines, hidden lines and the focus's lines
    float nearest_hidden;
    float declutter;
};

layout(location = 0) out vec4 color;

// The coverage that looks `strength` of the way from the paper to a colour. Blending is in linear
// light, where a little white on dark blue looks like much, and a little blue on white like nothing.
vec3 coverage_for(vec3 strength, vec3 target) {
    float from = lightness(paper), to = lightness(target);
    return strength * (2.0 * from + strength * (to - from)) / max(from + to, 1e-4);
}

// Stamps a round pen on each edge sample nearby.
vec3 widened_lines(ivec2 place) {
    vec3 lines = vec3(0.0);
    float hidden_strength = 0.0;
    for (int y = -RADIUS; y <= RADIUS; y++) {
        for (int x = -RADIUS; x <= RADIUS; x++) {
            vec3 pen = clamp(0.5 * (widths + 1.0) - length(vec2(x, y)), vec3(0.0), min(widths, 1.0));
            vec3 strength = texelFetch(ink, within_tile(place + ivec2(x, y)), 0).rgb;
            lines = max(lines, pen * coverage_for(strength, line));
            hidden_strength = max(hidden_strength, pen.g > 0.0 ? strength.g : 0.0);
        }
    }
    lines.g *= left_in_crowd(hidden_strength, nearest_hidden, declutter);
    return lines;
}

vec3 focus_line_color() {
    return luminance(paper) < DARK_PAPER ? mix(focus, line, FOCUS_LINE_LIGHTENING)
                                         : FOCUS_LINE_DARKENING * focus;
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    vec3 lines = widened_lines(place);
    float mixed = coverage_for(texelFetch(ink, place, 0).aaa, mixing).x;
    float solid = texelFetch(solids, place, 0).r;

    color = vec4(0.0);
    if (solid > 0.0) {
#ifdef HAS_FOCUS
        color = mask_depth_here() >= solid ? highlighted(focus) : color;
#endif
        mixed *= MIXING_OVER_SOLIDS;
        lines.g *= LINES_OVER_SOLIDS;
    }
    color = over(mixing, mixed, color);
    color = over(hidden, lines.g, color);
    color = over(focus_line_color(), lines.b, color);
    color = over(line, lines.r, color);
}
