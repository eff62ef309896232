// What is kept of a surface, besides its depth.
#include "common/view.glsl"

layout(location = 0) in vec4 normal;
layout(location = 1) in vec3 unrounded;

// Depth is linear across the screen on any plane, in both projections. So its two derivatives
// are the surface's plane. Take them before a discard, which would leave them undefined.
vec2 depth_slope() {
    return vec2(dFdx(gl_FragCoord.z), dFdy(gl_FragCoord.z));
}

// The depth that the face would have here if its vertices had not been rounded.
float true_depth(vec2 slope) {
    vec2 shift = gl_FragCoord.xy - (0.5 * unrounded.xy / unrounded.z + 0.5) * view.size;
    return gl_FragCoord.z + dot(slope, shift);
}

// Turning every normal to the viewer makes the file's winding irrelevant.
vec4 encode_normal() {
    return vec4(encode_direction(normalize(gl_FrontFacing ? normal.xyz : -normal.xyz)), normal.w);
}

vec2 encode_slope(vec2 slope) {
    const float LARGEST_HALF = 6e4;
    return clamp(slope / depth_per_footprint(gl_FragCoord.z), -LARGEST_HALF, LARGEST_HALF);
}
