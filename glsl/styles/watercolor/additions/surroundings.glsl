// `watercolor.surroundings`: one loose wash behind a model. Behind a building it is sky and ground.
#include "styles/watercolor/layers.glsl"
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/unevenness.glsl"

const vec3 SKY = vec3(0.62, 0.79, 0.93), GRASS = vec3(0.8, 0.85, 0.56), SAND = vec3(0.95, 0.84, 0.6);
const vec2 GRASS_TO_SAND = vec2(-0.4, 0.4);
// Where the sky turns into ground, down the page, and how far that wanders.
const vec2 HORIZON = vec2(0.5, 0.62);
const float HORIZON_WANDER = 0.06;
// The wash is an ellipse on the page: its scale, the radii over which it ends, and how far those wander.
const vec2 ELLIPSE_SCALE = vec2(1.75, 1.9), ELLIPSE_END = vec2(0.55, 1.15);
const float ELLIPSE_WANDER = 0.3;
// The noise from a cloud to clear sky, the finer noise's share in it, and the opacity of each.
const vec2 CLOUD_EDGE = vec2(-0.45, 0.3), CLOUD_TO_SKY = vec2(0.3, 1.0);
const float CLOUD_DETAIL = 0.5;
const float SURROUNDINGS_OPACITY = 0.8, BACKGROUND_IMPORTANCE = 0.3;
// An object's wash goes from a cool to a warm grey over this noise and down the page. It is a smaller
// ellipse with a firmer and more ragged edge.
const vec3 COOL_WASH = vec3(0.74, 0.8, 0.87), WARM_WASH = vec3(0.94, 0.85, 0.72);
const vec2 COOL_TO_WARM = vec2(-0.5, 0.5), OBJECT_WASH_END = vec2(0.76, 0.9);
const float WARM_BELOW = 1.4, OBJECT_WASH_WANDER = 0.2, OBJECT_WASH_OPACITY = 0.8;
// Below this light the ground is in shadow, which deepens at this rate.
const float GROUND_LIT = 0.95, GROUND_SHADOW = 1.25;

// The colour and the opacity at a place on the page, from 0 to 1.
vec4 landscape(vec2 page, vec4 noise) {
    float is_ground = ramp(HORIZON, page.y + HORIZON_WANDER * noise.x);
    vec3 color = mix(SKY, mix(GRASS, SAND, ramp(GRASS_TO_SAND, noise.z)), is_ground);
    float spread = 1.0 - ramp(ELLIPSE_END, length((page - 0.5) * ELLIPSE_SCALE) - ELLIPSE_WANDER * noise.y);
    float clouds = between(CLOUD_TO_SKY, ramp(CLOUD_EDGE, noise.x + CLOUD_DETAIL * fine_noise_here().x));
    return vec4(color, SURROUNDINGS_OPACITY * spread * mix(clouds, 1.0, is_ground));
}

vec4 loose_wash(vec2 page, vec4 noise) {
    vec3 color = mix(COOL_WASH, WARM_WASH, ramp(COOL_TO_WARM, 0.5 * noise.z + WARM_BELOW * (page.y - 0.5)));
    float radius = length((page - 0.5) * ELLIPSE_SCALE) - OBJECT_WASH_WANDER * noise.y;
    float unevenness = between(CLOUD_TO_SKY, ramp(CLOUD_EDGE, 0.5 * noise.x));
    return vec4(color, OBJECT_WASH_OPACITY * unevenness * (1.0 - ramp(OBJECT_WASH_END, radius)));
}

// The layers where the style has no object.
Layers background(Surface surface) {
    if (!HAS_SURROUNDINGS) {
        return Layers(vec3(1.0), 0.0, 0.0, BACKGROUND_IMPORTANCE);
    }
    vec2 page = (gl_FragCoord.xy + view.origin) / view.picture;
    vec4 noise = broad_noise_here();
    vec4 wash = paint.is_building ? landscape(page, noise) : loose_wash(page, noise);
    float detail = paint.has_surroundings && !is_held_out() ? wash.a : 0.0;
    float shadow = max(GROUND_LIT - surface.relative_light, 0.0) * GROUND_SHADOW;
    return Layers(wash.rgb, detail, surface.kind == ADDED_GROUND ? shadow : 0.0, BACKGROUND_IMPORTANCE);
}
