// Uneven washes and pen marks, as on a hand-coloured map. This goes beyond the paper.
// Include `face.glsl` first.
#include "common/color.glsl"
#include "common/patterns.glsl"
#include "styles/city/city.glsl"

layout(constant_id = 3) const bool IS_HANDMADE = true;

// The size of the brush's unevenness on a face and on a tree, in points.
const float BRUSH_SIZE = 11.0, LEAF_SIZE = 2.5;
// How much the unevenness breaks up a tree's tones, deepens a colour, and shifts it from warm to cool.
const float FOLIAGE_ROUGHNESS = 0.8, POOLING = 0.3;
const vec3 HUE_SHIFT = vec3(0.3, 0.0, -0.3);
// A flat roof has no marks, so there this share of the unevenness is enough.
const float FLAT_POOLING = 0.3;

// The directions across the marks on water, and on walls and trees.
const vec3 ACROSS_RIPPLES = vec3(0.45, 0.0, 0.89), ACROSS_HATCHING = vec3(0.5, -0.7, -0.5);
// In points: how far ripples, leaves and other marks waver; their spacing; their width.
const float RIPPLE_WAVER = 5.0, LEAF_WAVER = 3.0, MARK_WAVER = 0.7;
const float RIPPLE_SPACING = 6.0, MARK_SPACING = 2.6, MARK_WIDTH = 0.42;
// The noise from where the pen leaves the paper to where it presses fully, and each line's share in that.
const vec2 PRESSURE_RANGE = vec2(-0.25, 0.2);
const float PRESSURE_BY_LINE = 0.4;
// The strength of each kind of mark.
const float RIPPLES = 0.45, TILES = 0.42, TILES_IN_SHADE = 0.25, LEAVES = 0.8, WALL_HATCHING = 0.3;
// Ripples need this much pressure, and tiles keep this much without any.
const float RIPPLE_PRESSURE = 0.8, FAINTEST_TILES = 0.35;
// A ripple is the water's own colour, squared and darkened to this.
const float RIPPLE_SHADE = 0.2;

vec4 brush_noise(uint role) {
    float size = role == TREE ? LEAF_SIZE : BRUSH_SIZE;
    return IS_HANDMADE ? scene_noise(face_position, size * view.point) : vec4(0.0);
}

float foliage_roughness(uint role, vec4 noise) {
    return IS_HANDMADE && role == TREE ? FOLIAGE_ROUGHNESS * city.wash * noise.x : 0.0;
}

// Colour that is laid with a brush pools here and thins there.
vec3 washed(vec3 color, uint role, vec3 normal, vec4 noise) {
    if (!IS_HANDMADE) {
        return color;
    }
    float pooling = POOLING * (role == ROOF && normal.y > FLAT ? FLAT_POOLING : 1.0);
    return power(color, 1.0 + pooling * city.wash * (noise.x + HUE_SHIFT * noise.y));
}

float mark_strength(uint role, vec3 normal, float tone, float pressure) {
    float tiles =
        (TILES + TILES_IN_SHADE * tone) * float(normal.y < FLAT) * mix(FAINTEST_TILES, 1.0, pressure);
    return role == WATER ? RIPPLES * smoothstep(RIPPLE_PRESSURE, 1.0, pressure)
         : role == ROOF ? tiles
         : role == TREE ? LEAVES * tone * pressure
         : is_ground(role) ? 0.0 : WALL_HATCHING * tone * pressure;
}

// Tiles down a roof, hatching on a wall in shade, leaves on a tree, ripples on water.
vec3 with_pen_marks(vec3 color, uint role, vec3 normal, float tone, vec4 noise) {
    if (!IS_HANDMADE) {
        return color;
    }
    bool is_water = role == WATER;
    vec3 level = normalize(vec3(normal.z, 0.0, -normal.x) + vec3(1e-5, 0.0, 0.0));
    vec3 across = is_water ? ACROSS_RIPPLES : role == ROOF ? level : normalize(ACROSS_HATCHING);
    float change = change_per_sample(across, face_position, normal);
    float waver = is_water ? RIPPLE_WAVER : role == TREE ? LEAF_WAVER : MARK_WAVER;
    float u = dot(face_position, across) + waver * noise.z * change * view.point;
    float spacing = is_water ? RIPPLE_SPACING : MARK_SPACING;
    vec2 line = ruled(u, change, spacing * view.point, MARK_WIDTH * view.point);
    float pressure =
        smoothstep(PRESSURE_RANGE.x, PRESSURE_RANGE.y, noise.w + PRESSURE_BY_LINE * (line.y - 0.5));
    float ink = min(city.pen_marks * mark_strength(role, normal, tone, pressure) * line.x, 1.0);
    return mix(color, is_water ? color * color * RIPPLE_SHADE : city.ink, ink);
}
