// The level that a model stands on, so that its shadow has somewhere to fall. This goes beyond the paper.
#include "passes/faces.glsl"

layout(scalar, binding = PARAMETERS) uniform Ground {
    float level;
};

layout(location = 0) out vec4 face;

void main() {
    vec3 start = ray_start(gl_FragCoord.xy), ray = ray_through(gl_FragCoord.xy);
    if (ray.y > -1e-3 || start.y < level) {
        discard;
    }
    gl_FragDepth = clamp(depth_at((level - start.y) / ray.y), 0.0, 1.0);
    face = pack_face(vec3(0.0, 1.0, 0.0), ADDED_GROUND);
}
