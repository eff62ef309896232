// The hatched shadow on the level where the model stands, wherever nothing else is drawn.
#include "common/view.glsl"
#include "common/mapping.glsl"
#include "passes/lighting.glsl"
#include "styles/ink/hatch.glsl"

layout(location = 0) out vec4 color;

void main() {
    const vec3 UP = vec3(0.0, 1.0, 0.0);
    vec3 start = view.eye + (view.is_ortho ? across_view(gl_FragCoord.xy) : vec3(0.0));
    vec3 ray = ray_through(gl_FragCoord.xy);
    vec3 position = start + ray * (ink.fading.y - start.y) / min(ray.y, -1e-3);
    mat2x3 axes = box_axes(UP);
    Spot spot = Spot(position * axes, transpose(axes) * mat2x3(dFdx(position), dFdy(position)));

    float shadowed = ray.y < -1e-3 && start.y > ink.fading.y ? 1.0 - unshadowed(position, UP) : 0.0;
    color = vec4(0.0);
    if (shadowed > 0.0) {
        color = vec4(ink.color, 1.0) * shade(spot, hatch(spot, ink.slant), min(0.6 * ink.darkness, 1.0)) * smoothstep(0.3, 0.7, shadowed);
    }
}
