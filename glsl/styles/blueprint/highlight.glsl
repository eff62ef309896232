// §3: the components that the depth mask is of, shaded in one colour.
#include "common/view.glsl"

// In view space, and the share of the colour where it does not reach.
const vec3 HIGHLIGHT_LIGHT = vec3(-0.35, 0.8, 0.5);
const float HIGHLIGHT_AMBIENT = 0.6;

layout(binding = 8) uniform sampler2D mask_depth;
layout(binding = 7) uniform sampler2D mask_normals;

float mask_depth_here() {
    return texelFetch(mask_depth, ivec2(gl_FragCoord.xy), 0).r;
}

vec4 highlighted(vec3 color) {
    vec3 normal = decode_direction(texelFetch(mask_normals, ivec2(gl_FragCoord.xy), 0));
    return vec4(color * mix(dot(normal, normalize(HIGHLIGHT_LIGHT)), 1.0, HIGHLIGHT_AMBIENT), 1.0);
}
