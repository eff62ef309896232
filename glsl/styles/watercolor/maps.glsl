// The reference maps, for the full-screen passes.
#include "styles/watercolor/paint.glsl"

layout(binding = 4) uniform sampler2D surface_depth;
layout(binding = 5) uniform sampler2D surface_faces; // alpha: 0 not ours, 0.5 glass or mirror, 0.8 glowing, 1 the rest
layout(binding = 6) uniform sampler2D surface_marks;
layout(binding = 7) uniform sampler2D material;
layout(binding = 8) uniform sampler2D occlusion;

#define HERE(image) texelFetch(image, ivec2(gl_FragCoord.xy), 0)

// How near a surface is. One is the subject's distance, or in a plan, the scene's size.
float nearness_of(float depth) {
    return view.is_ortho ? depth : depth * paint.focus / view.near;
}
