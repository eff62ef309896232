// Roofs all face the sky, so the walls' limits leave most of them in the light tone. They get limits
// of their own, around the value of level ground. This goes beyond the paper.
#include "styles/city/city.glsl"

layout(constant_id = 4) const bool HAS_ROOF_TONES = true;

// The normal's y from which a face has these limits, and the limits as shares of level ground's light.
const float SLOPING = 0.35;
const vec2 ROOF_LIMITS = vec2(0.93, 0.45);

bool has_roof_limits(vec3 normal) {
    return HAS_ROOF_TONES && normal.y >= SLOPING;
}

vec2 roof_limits() {
    return city.sun.y * ROOF_LIMITS;
}
