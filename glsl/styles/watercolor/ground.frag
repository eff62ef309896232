// The level that a model stands on, so that its shadow has somewhere to fall.
#include "common/view.glsl"

layout(scalar, binding = PARAMETERS) uniform Ground {
    float level;
};

layout(location = 0) out vec4 face;

void main() {
    vec3 start = view.eye + (view.is_ortho ? across_view(gl_FragCoord.xy) : vec3(0.0));
    vec3 ray = ray_through(gl_FragCoord.xy);
    if (ray.y > -1e-3 || start.y < level) {
        discard;
    }
    gl_FragDepth = clamp(depth_at((level - start.y) / ray.y), 0.0, 1.0);
    face = vec4(0.5, 1.0, 0.5, 0.0);
}
