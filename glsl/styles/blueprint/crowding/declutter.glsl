// `blueprint.declutter`: where hidden lines crowd, the deep ones fade sooner, and the structure in front
// stays legible. This goes beyond the paper.
#include "styles/blueprint/crowding/cells.glsl"

// The density from which lines start to crowd, and at which they are noise.
const vec2 CROWDED = vec2(0.5, 1.7);
// There a line's share of the nearest ones' strength is raised to this further power, and all lose this much.
const float CROWDED_POWER = 2.0, CROWDED_LOSS = 0.2;

layout(binding = 12) uniform sampler2D density;

// The share that is left of a hidden line. `nearest` is the strength of the nearest ones, and `amount`
// the setting.
float left_in_crowd(float strength, float nearest, float amount) {
#ifdef HAS_DENSITY
    vec2 place = (gl_FragCoord.xy + cell_offset()) / vec2(CELL * textureSize(density, 0));
    float crowding = smoothstep(CROWDED.x, CROWDED.y, amount * textureLod(density, place, 0.0).r);
    float share = clamp(strength / max(nearest, 1e-3), 1e-3, 1.0);
    return pow(share, CROWDED_POWER * crowding) * (1.0 - CROWDED_LOSS * crowding);
#else
    return 1.0;
#endif
}
