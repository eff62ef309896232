// What `surface.vert` hands on. Define VARYING as `in` or `out` first.
#include "common/parts.glsl"

layout(location = 0) VARYING vec3 surface_position;
layout(location = 1) VARYING vec3 surface_normal;
layout(location = 2) VARYING vec2 surface_uv;
layout(location = 3) VARYING vec4 surface_color;
layout(location = 4) flat VARYING vec4 surface_emission; // and the alpha cutoff
layout(location = 5) flat VARYING vec3 surface_finish;   // metallic, roughness and importance
layout(location = 6) flat VARYING uvec3 surface_part;    // its number, its flags and its object
layout(location = 7) VARYING float surface_fading;       // how much its ink has lightened
