// The shadow on the level where the model stands, wherever nothing else is drawn. It is laid in with level
// strokes, which end unevenly and thin out towards the edge of the page. This goes beyond the paper.
#include "common/patterns.glsl"
#include "passes/lighting.glsl"
#include "styles/ink/ink.glsl"

const vec3 UP = vec3(0.0, 1.0, 0.0);
// The strokes' spacing and width, as shares of the hatching's.
const float GROUND_SPACING = 0.9, GROUND_WIDTH = 1.0;
// In points: how far a stroke may end before the shadow does, how far it wavers, and over what length.
const float SHORTFALL = 10.0, WAVER = 0.9, WAVER_LENGTH = 22.0;
// The part of the penumbra over which a stroke ends.
const vec2 SHADOW_EDGE = vec2(0.3, 0.7);
// The distance from the page's edge, as a share of its shorter side, at which the first and the last
// stroke end, and the length of their ends.
const vec2 VIGNETTE = vec2(0.02, 0.14);
const float TAPER = 0.012;

layout(location = 0) out vec4 color;

// How much of a stroke is left near the edge of the page. `chance` is its own, from 0 to 1.
float within_page(float chance) {
    vec2 place = gl_FragCoord.xy + view.origin, room = min(place, view.picture - place);
    float from_edge = min(room.x, room.y) / min(view.picture.x, view.picture.y);
    return smoothstep(0.0, TAPER, from_edge - mix(VIGNETTE.x, VIGNETTE.y, chance));
}

void main() {
    float level = ink.fading.y;
    vec3 start = ray_start(gl_FragCoord.xy), ray = ray_through(gl_FragCoord.xy);
    vec3 position = start + ray * (level - start.y) / min(ray.y, -1e-3), along = cross(ink.ahead, UP);
    float point = view.point * footprint_at(distance_along_view(position));
    float shadow = ray.y < -1e-3 && start.y > level ? 1.0 - unshadowed(position, UP) : 0.0;
    color = vec4(0.0);
    if (shadow == 0.0) {
        return;
    }
    float change = change_per_sample(ink.ahead, position, UP);
    float waver = WAVER * ink.wobble * scene_noise(position, WAVER_LENGTH * view.point).x;
    vec2 size = ink.stroke * vec2(GROUND_SPACING, GROUND_WIDTH) * view.point;
    vec2 line = ruled(dot(position, ink.ahead) + waver * change * view.point, change, size.x, size.y);
    shadow = min(shadow, 1.0 - unshadowed(position + SHORTFALL * point * (2.0 * line.y - 1.0) * along, UP));
    float amount = line.x * smoothstep(SHADOW_EDGE.x, SHADOW_EDGE.y, shadow) * within_page(line.y);
    color = vec4(ink.color, 1.0) * amount * min(ink.darkness, 1.0);
}
