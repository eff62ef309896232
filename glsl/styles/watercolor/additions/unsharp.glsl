// `watercolor.unsharp`: a place whose depth differs from its surroundings counts as occluded. The paper
// suggests this for lone convex objects (§5).
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/unevenness.glsl"

// Behind its surroundings and in front of them: over which contrast a place is accented, and how much.
const vec2 BEHIND = vec2(0.0, 0.12), IN_FRONT = vec2(0.12, 0.5);
const float BEHIND_ACCENT = 0.5, IN_FRONT_ACCENT = 0.35;

layout(binding = 13) uniform sampler2D blurred_nearness;

// How near a surface is. One is the subject's distance, or in a plan, the scene's size.
float nearness_of(float depth) {
    return view.is_ortho ? depth : depth * paint.focus / view.near;
}

// The factor on A.
float unsharp_mask() {
#ifdef HAS_UNSHARP
    float contrast = nearness_of(HERE(surface_depth).r) - enlarged(blurred_nearness).r;
    float accent = BEHIND_ACCENT * ramp(BEHIND, -contrast) + IN_FRONT_ACCENT * ramp(IN_FRONT, contrast);
    return 1.0 - paint.unsharp * accent;
#else
    return 1.0;
#endif
}
