// §6 and §8: tone shading and facades.
#include "common/mapping.glsl"
#include "passes/lines/mark.glsl"
#include "styles/city/shadowed.glsl"
#define VARYING in
#include "styles/city/face.glsl"

layout(constant_id = 2) const uint TONES = 3;
layout(constant_id = 3) const bool IS_HANDMADE = true;

const vec3 ZINC = vec3(0.38, 0.46, 0.44);
const float WINDOW = 0.0, DOOR = 1.0, TALL_WINDOW = 2.0;

layout(binding = 3) uniform sampler2DArray windows;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 mark;

// 0 for the light tone, 0.5 for the middle one and 1 for the dark, by the normal's angle to the light.
float tone_of(vec3 normal, float roughening) {
    float facing = dot(normal, city.sun) + roughening;
    // Walls change tone 45 and 135 degrees from the sun's bearing, so that two at right angles
    // always differ. Roofs all face the sky, and need limits around the level ground's value.
    bool is_upright = normal.y < 0.35;
    vec2 limits = is_upright ? sqrt(0.5) * length(city.sun.xz) * vec2(1.0, -1.0) : city.sun.y * vec2(0.93, 0.45);
    if (TONES == 2) {
        return float(facing < 0.5 * (limits.x + limits.y));
    }
    return 0.5 * (float(facing < limits.x) + float(facing < limits.y));
}

// The window's texture gets plainer with each mip level.
float window_ink() {
    vec2 pace = fwidth(facade_place) * 0.8;
    float level = log2(max(pace.y, 0.7 * pace.x) * textureSize(windows, 0).y * 0.55 * view.point);
    float bays = abs(facade_size.x), rows = floor(facade_size.y);
    vec2 place = facade_place;
    bool is_attic = place.y > rows;
    // The gable's one window stands in the middle, whatever the number of bays.
    place.x -= is_attic ? 0.5 * bays - 0.5 : 0.0;
    bool has_room = place.y >= 0.0 && (!is_attic || (facade_size.y > rows && place.y < rows + 1.0 && abs(place.x - 0.5) < 0.5));
    bool is_door = facade_size.x > 1.5 && place.y < 1.0 && !is_attic && mod(floor(place.x) + float(face_kind.y), min(bays, 5.0)) < 0.5;
    float layer = is_door ? DOOR : face_kind.z != 0 ? TALL_WINDOW : WINDOW;
    // A door reaches the bottom of its texture, which must not wrap around to the top.
    float inset = min(exp2(max(level, 0.0)) / textureSize(windows, 0).y, 0.5);
    place.y = is_door ? min(place.y, 1.0 - inset) : place.y;
    return bays > 0.0 && has_room ? textureLod(windows, vec3(place, layer), level).r : 0.0;
}

// Pen marks: tiles down a roof, hatching on a wall in shade, leaves on a tree, ripples on water.
float pen_marks(uint role, vec3 normal, float tone, vec4 noise) {
    bool is_water = role == WATER;
    vec3 level = normalize(vec3(normal.z, 0.0, -normal.x) + vec3(1e-5, 0.0, 0.0));
    vec3 across = is_water ? vec3(0.45, 0.0, 0.89) : role == ROOF ? level : normalize(vec3(0.5, -0.7, -0.5));
    float pace = pace_of(across, face_position, normal);
    float u = dot(face_position, across) + (is_water ? 5.0 : role == TREE ? 3.0 : 0.7) * noise.z * pace * view.point;
    vec2 line = ruled(u, pace, (is_water ? 6.0 : 2.6) * view.point, 0.42 * view.point);
    float pressure = smoothstep(-0.25, 0.2, noise.w + 0.4 * (line.y - 0.5));
    float strength = is_water ? 0.45 * smoothstep(0.8, 1.0, pressure)
                   : role == ROOF ? (0.42 + 0.25 * tone) * float(normal.y < 0.97) * mix(0.35, 1.0, pressure)
                   : role == TREE ? 0.8 * tone * pressure
                   : is_ground(role) ? 0.0 : 0.3 * tone * pressure;
    return min(city.marks * strength * line.x, 1.0);
}

void main() {
    vec3 normal = normalize(gl_FrontFacing ? face_normal : -face_normal);
    uint role = face_kind.x == UNPAINTED && normal.y > 0.3 ? ROOF : face_kind.x;
    color = vec4(face_kind.x != role ? city.roof : face_color, 1.0);
    float windows = HAS_FACADES ? window_ink() : 0.0;

    vec4 noise = IS_HANDMADE ? scene_noise(face_position, (role == TREE ? 2.5 : 11.0) * view.point) : vec4(0.0);
    float tone = tone_of(normal, role == TREE ? 0.8 * city.wash * noise.x : 0.0);
    if (IS_HANDMADE) {
        // A flat roof is zinc, and not tiles. Colour laid with a brush pools here and thins there.
        color.rgb = mix(color.rgb, ZINC, role == ROOF && normal.y > 0.97 ? 0.74 * city.flat_roofs : 0.0);
        color.rgb = pow(color.rgb, 1.0 + 0.3 * city.wash * (noise.x + vec3(0.3, 0.0, -0.3) * noise.y));
    }
    // The middle tone stays near the light one, since it is what most walls have.
    color.rgb *= pow(city.shade, vec3(tone * (0.3 + 0.7 * tone) * (is_ground(role) ? 0.5 : 1.0)));
    color.rgb = mix(color.rgb, city.ink * vec3(1.0, 1.6, 2.6), 0.92 * windows * (2.0 - windows));
    if (IS_HANDMADE) {
        color.rgb = mix(color.rgb, role == WATER ? color.rgb * color.rgb * 0.2 : city.ink, pen_marks(role, normal, tone, noise));
    }
    color.rgb *= is_ground(role) ? shadowed(face_position, normal) : vec3(1.0);
    color.rgb = mix(color.rgb, city.paper, fog_at(face_position));
    mark = surface_mark(normal, face_kind.y);
}
