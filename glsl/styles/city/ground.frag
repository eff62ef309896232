// §7: shadows where the data has no ground. They fall on the paper.
#include "common/color.glsl"
#include "styles/city/ground_plate.glsl"
#include "styles/city/shadowed.glsl"

layout(location = 0) out vec4 color;

// Where this sample's ray meets the ground. Above the horizon, that is far away.
vec3 on_ground() {
    vec3 start = ray_start(gl_FragCoord.xy), ray = ray_through(gl_FragCoord.xy);
    return start + ray * max(start.y - city.ground, 1e-3 * view.scene_size) / max(-ray.y, 1e-3);
}

void main() {
    vec3 position = on_ground();
    vec3 shown = vec3(1.0);
#ifdef HAS_GROUND_PLATE
    shown = ground_plate(position);
#endif
#ifdef HAS_SHADOWS
    shown *= shadowed(position, vec3(0.0, 1.0, 0.0));
#endif
    // As a glaze, it also suits a transparent picture.
    color = as_glaze(mix(shown, vec3(1.0), fog_at(position)));
    color.rgb *= city.paper;
}
