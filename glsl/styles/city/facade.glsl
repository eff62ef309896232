// §8, figure 9: windows from level-of-detail textures. Include `face.glsl` first.
#include "styles/city/city.glsl"

// The layers of the texture.
const uint WINDOW = 0, DOOR = 1, TALL_WINDOW = 2, OPENINGS = 3;

// The level is chosen for texels this many points wide, with a bay counted as so much of a storey's height.
const float POINTS_PER_TEXEL = 0.44, BAY_WEIGHT = 0.7;
// A wall has a door in every so many bays.
const float BAYS_PER_DOOR = 5.0;
// Glass is the ink's colour times this, and covers the wall this much.
const vec3 GLASS_TINT = vec3(1.0, 1.6, 2.6);
const float GLASS_OPACITY = 0.92;

layout(binding = 3) uniform sampler2DArray windows;

// The window's texture gets plainer with each level, so with the distance from the camera.
float window_level() {
    vec2 change = fwidth(facade_place);
    float texels_per_sample = max(change.y, BAY_WEIGHT * change.x) * textureSize(windows, 0).y;
    return log2(max(texels_per_sample * POINTS_PER_TEXEL * view.point, 1e-6));
}

bool is_door(vec2 place, float bays) {
    // The bays are negative on a wall that does not reach the ground, and a single bay gets a window.
    bool may_have_door = facade_size.x > 1.5 && place.y < 1.0;
    return may_have_door && mod(floor(place.x) + float(face_kind.y), min(bays, BAYS_PER_DOOR)) < 0.5;
}

float window_ink() {
    float level = window_level(), bays = abs(facade_size.x), rows = floor(facade_size.y);
    vec2 place = facade_place;
    bool is_attic = place.y > rows;
    // The gable's one window stands in the middle, whatever the number of bays.
    place.x -= is_attic ? 0.5 * bays - 0.5 : 0.0;
    bool is_attic_window = facade_size.y > rows && place.y < rows + 1.0 && abs(place.x - 0.5) < 0.5;
    bool has_opening = bays > 0.0 && place.y >= 0.0 && (!is_attic || is_attic_window);
    uint layer = !is_attic && is_door(place, bays) ? DOOR : face_kind.z != 0 ? TALL_WINDOW : WINDOW;
    // A door reaches the bottom of its texture, which must not wrap around to the top.
    float inset = min(exp2(max(level, 0.0)) / textureSize(windows, 0).y, 0.5);
    place.y = layer == DOOR ? min(place.y, 1.0 - inset) : place.y;
    return has_opening ? textureLod(windows, vec3(place, layer), level).r : 0.0;
}

vec3 with_windows(vec3 wall) {
    float ink = window_ink();
    return mix(wall, city.ink * GLASS_TINT, GLASS_OPACITY * ink * (2.0 - ink));
}
