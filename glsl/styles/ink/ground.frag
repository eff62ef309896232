// The hatched shadow on the level where the model stands, wherever nothing else is drawn. This goes
// beyond the paper.
#include "common/view.glsl"
#include "common/mapping.glsl"
#include "passes/lighting.glsl"
#include "styles/ink/hatched_shade.glsl"

const vec3 UP = vec3(0.0, 1.0, 0.0);
const float GROUND_DARKNESS = 0.6;
// The part of the penumbra over which the hatching ends.
const vec2 SHADOW_EDGE = vec2(0.3, 0.7);

layout(location = 0) out vec4 color;

void main() {
    float level = ink.fading.y;
    vec3 start = ray_start(gl_FragCoord.xy), ray = ray_through(gl_FragCoord.xy);
    vec3 position = start + ray * (level - start.y) / min(ray.y, -1e-3);
    Spot spot = spot_on(position, mat2x3(dFdx(position), dFdy(position)), box_axes(UP));

    float shadow = ray.y < -1e-3 && start.y > level ? 1.0 - unshadowed(position, UP) : 0.0;
    color = vec4(0.0);
    if (shadow > 0.0 || HATCH_LOOKUP == HARDWARE) {
        float amount = hatched_shade(spot, hatch(spot, ink.slant), min(GROUND_DARKNESS * ink.darkness, 1.0));
        color = vec4(ink.color, 1.0) * amount * smoothstep(SHADOW_EDGE.x, SHADOW_EDGE.y, shadow);
    }
}
