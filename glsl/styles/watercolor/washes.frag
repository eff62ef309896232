// §3: lays the detail layer and the ambient layer as washes of their own.
#include "styles/watercolor/pigment.glsl"
#include "styles/watercolor/unevenness.glsl"
#include "styles/watercolor/additions/border.glsl"
#include "styles/watercolor/additions/glazes.glsl"
#include "styles/watercolor/additions/pigments.glsl"
#include "styles/watercolor/additions/stray.glsl"

// How much the paper's grain roughens the opacity of the detail wash and of the ambient wash.
const vec2 ROUGHENING = vec2(0.016, 0.012);

layout(binding = 4) uniform sampler2D layer_color;
layout(binding = 5) uniform sampler2D layer_opacity;

layout(location = 0) out vec4 washes; // the detail wash's absorption, and the amount of the ambient wash

vec2 wash_opacities(vec4 stray, Unevenness noise) {
    vec2 opacities = vec2(smoothed(layer_opacity, stray.xy).x, smoothed(layer_opacity, stray.zw).y);
    opacities += ROUGHENING * noise.grain * paint.granulation;
    float detail = glazed(opacities.x, noise.fine.x, noise.broad.w);
    float ambient = glazed(opacities.y, noise.fine.y, -noise.broad.w);
    return vec2(paint.detail * detail, paint.ambient * ambient) * washes_within_border(noise);
}

void main() {
    Unevenness noise = unevenness_here();
    vec4 stray = straying(noise);
    vec3 color = smoothed(layer_color, stray.xy).rgb;
    vec2 amounts = wash_opacities(stray, noise) * outside_gaps(layer_color, color, stray.xy, noise);
    washes = encode_absorption(vec4(as_pigment(absorption_of(color)) * amounts.x, amounts.y));
}
