// The reference maps, for the full-screen passes. A pass binds those that it reads.
#ifndef MAPS_GLSL
#define MAPS_GLSL
#include "passes/faces.glsl"
#include "passes/normals.glsl"
#include "styles/watercolor/paint.glsl"

layout(binding = 4) uniform sampler2D surface_depth;
layout(binding = 5) uniform sampler2D surface_faces;
layout(binding = 6) uniform sampler2D surface_normals;
layout(binding = 7) uniform sampler2D material; // M, and the object's importance
layout(binding = 8) uniform sampler2D occlusion;

#define HERE(image) texelFetch(image, ivec2(gl_FragCoord.xy), 0)

vec3 position_here() {
    return position_at(gl_FragCoord.xy, HERE(surface_depth).r);
}

// Whether another style's object is in front here. It stays blank.
bool is_held_out() {
    return kind_in(HERE(surface_faces)) == NO_SURFACE && HERE(surface_depth).r > 0.0;
}

#endif
