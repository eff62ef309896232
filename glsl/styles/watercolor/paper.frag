// §5: the washes dry on the paper, with diffusion, edge darkening and granulation, under the strokes.
// In each vec4 of washes, the detail wash is in rgb and the ambient wash in alpha.
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/pigment.glsl"
#include "styles/watercolor/unevenness.glsl"
#include "styles/watercolor/additions/border.glsl"
#include "styles/watercolor/additions/flow.glsl"
#include "styles/watercolor/additions/pigments.glsl"

// The paper gets wet over this range of the noise, sooner on its ridges. So much of a wash then diffuses.
const vec2 WET_PAPER = vec2(0.1, 0.6);
const float WET_GRAIN = 0.1, MOST_DIFFUSION = 0.45;
// An edge gains this many times its excess of pigment, and at most this share of the wash.
const float EDGE_GAIN = 2.0, MOST_EDGE_GAIN = 0.55;
// How much each wash settles in the grain. The shade's heavy pigment does most.
const float DETAIL_GRANULATION = 0.15, AMBIENT_GRANULATION = 0.24;
// The paper's relief: its strength, the most granulation that adds to it, and its light's offset in points.
const float RELIEF = 0.012, MOST_RELIEF = 1.5, RELIEF_OFFSET = 0.5;
// The pencil's pressure, and how much the grain and the noise change it.
const float PENCIL_PRESSURE = 0.95, PENCIL_GRAIN = 0.2, PENCIL_NOISE = 0.5;

layout(binding = 3) uniform sampler2D laid;
layout(binding = 9) uniform sampler2D rim;
layout(binding = 13) uniform sampler2D diffused;
layout(binding = 14) uniform sampler2D strokes;

layout(location = 0) out vec4 color;

// Where one wash is wet, the other is dry.
vec4 wetness_of(Unevenness noise) {
    vec4 wet = vec4(vec3(noise.broad.w), -noise.broad.w) + WET_GRAIN * noise.grain;
    return MOST_DIFFUSION * paint.diffusion * smoothstep(WET_PAPER.x, WET_PAPER.y, wet);
}

// §5, "(slight) diffusion".
vec4 diffuse(vec4 wetness) {
    return decode_absorption(mix(HERE(laid), enlarged(diffused), wetness));
}

// §5, "edge darkening". A wash's edge is where it has more pigment than its surroundings.
vec4 darken_edges(vec4 washes, vec4 wetness) {
    vec4 excess = max(decode_absorption(HERE(laid)) - decode_absorption(HERE(rim)), 0.0);
    vec4 dryness = 1.0 - 2.0 * min(wetness, 0.5);
    return washes + paint.edge_darkening * dryness * min(EDGE_GAIN * excess, MOST_EDGE_GAIN * washes);
}

// §5, "pigment granulation": pigment settles in the paper's hollows. Returns what both washes absorb.
vec3 granulate(vec4 washes, Unevenness noise) {
    float height = paint.granulation * noise.grain;
    vec3 detail = washes.rgb * parted(DETAIL_PARTING, noise);
    vec3 shade = absorption_of(to_srgb(paint.contrast_color)) * parted(AMBIENT_PARTING, noise);
    return detail * (1.0 - DETAIL_GRANULATION * height / (1.0 + washes.rgb))
         + washes.a * shade_over(shade, washes.rgb) * (1.0 - AMBIENT_GRANULATION * height);
}

// §3, the stroke layer: the share of light that it passes. The pencil skips the paper's hollows.
vec3 under_strokes(Unevenness noise) {
    float pressure =
        clamp(PENCIL_PRESSURE + PENCIL_GRAIN * noise.grain + PENCIL_NOISE * noise.fine.y, 0.0, 1.0);
    return 1.0 - HERE(strokes).a * pencil_within_border(noise) * pressure * (1.0 - to_srgb(paint.line_color));
}

// The paper's grain, lit from the upper left.
float paper_relief(float height) {
    float slope = paper_height(gl_FragCoord.xy - RELIEF_OFFSET * view.point) - height;
    return min(1.0 - RELIEF * min(paint.granulation, MOST_RELIEF) * (0.5 + slope), 1.0);
}

void main() {
    Unevenness noise = unevenness_here();
    vec4 wetness = wetness_of(noise);
    vec4 washes = flowed(darken_edges(diffuse(wetness), wetness), noise);
    vec3 passed = exp(-max(granulate(washes, noise), 0.0)) * under_strokes(noise);
    bool is_on_paper = is_own(kind_in(HERE(surface_faces))) || (paint.fills_page && !is_held_out());
    color = is_on_paper ? vec4(paint.paper * from_srgb(passed * paper_relief(noise.grain)), 1.0)
                        : as_glaze(from_srgb(passed));
}
