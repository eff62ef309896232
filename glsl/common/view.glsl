// The camera, and the tile that is being drawn. Lengths on screen are in samples.
#ifndef VIEW_GLSL
#define VIEW_GLSL

layout(scalar, binding = 0) uniform View {
    mat4 to_clip;     // from an offset from the eye; subtracting the eye first keeps precision
    vec3 eye;
    vec3 right;
    vec3 up;
    vec3 forward;
    vec2 size;        // of the tile
    vec2 origin;      // of the tile, within the picture
    vec2 picture;     // the whole picture's size
    vec4 guard_band;  // the corner and the size of a viewport that reaches beyond the tile
    float focal;      // samples to a scene unit; in perspective, at distance 1
    float near;
    float range;      // from the near to the far plane, in an orthographic view
    bool is_ortho;
    float pixel;      // samples to a pixel
    float point;      // samples to a point on the page
    float snap;       // the grid that the rasteriser rounds vertices to
    float scene_size; // the diagonal of the scene's bounds
} view;

vec4 clip_position(vec3 position) {
    return view.to_clip * vec4(position - view.eye, 1.0);
}

// For a pass whose viewport is the guard band. A triangle is then clipped at the picture's border,
// and not at the tile's, where rounding the new corners would tilt it differently in each tile.
vec4 in_guard_band(vec4 clip) {
    vec2 shift = (view.size - 2.0 * view.guard_band.xy) / view.guard_band.zw - 1.0;
    return vec4(clip.xy * (view.size / view.guard_band.zw) + shift * clip.w, clip.zw);
}

// Depth is reversed: 1 at the near plane, and 0 where there is nothing.
float distance_at(float depth) {
    return view.is_ortho ? view.near + (1.0 - depth) * view.range : view.near / depth;
}

float depth_at(float distance) {
    return view.is_ortho ? 1.0 - (distance - view.near) / view.range : view.near / distance;
}

float distance_along_view(vec3 position) {
    return dot(position - view.eye, view.forward);
}

float nearest_of(vec4 depths) {
    return max(max(depths.x, depths.y), max(depths.z, depths.w));
}

float farthest_of(vec4 depths) {
    return min(min(depths.x, depths.y), min(depths.z, depths.w));
}

ivec2 within_tile(ivec2 place) {
    return clamp(place, ivec2(0), ivec2(view.size) - 1);
}

// The share of a sample that a line covers at some distance from its middle. A line thinner than a
// sample is drawn one sample wide, and fainter.
float line_coverage(float distance, float width) {
    return clamp(0.5 * max(width, 1.0) + 0.5 - distance, 0.0, 1.0) * min(width, 1.0);
}

// The width of one sample in the scene, at a distance along the view.
float footprint_at(float distance) {
    return (view.is_ortho ? 1.0 : distance) / view.focal;
}

// The change of depth for a step towards the eye of one sample's width.
float depth_per_footprint(float depth) {
    return (view.is_ortho ? 1.0 / view.range : depth) / view.focal;
}

// A place in the tile, as an offset from the picture's middle in scene units at distance 1.
vec3 across_view(vec2 place) {
    vec2 offset = (place + view.origin - 0.5 * view.picture) / view.focal;
    return offset.x * view.right - offset.y * view.up;
}

vec3 ray_start(vec2 place) {
    return view.eye + (view.is_ortho ? across_view(place) : vec3(0.0));
}

// The ray through a place in the tile. It advances by 1 along the view.
vec3 ray_through(vec2 place) {
    return view.is_ortho ? view.forward : view.forward + across_view(place);
}

vec3 position_at(vec2 place, float depth) {
    float distance = distance_at(depth);
    return view.eye + distance * view.forward + (view.is_ortho ? 1.0 : distance) * across_view(place);
}

vec3 towards_eye(vec3 position) {
    return view.is_ortho ? -view.forward : normalize(view.eye - position);
}

// For an 8-bit image. A component of 0 would lie just between two values, and round either way.
vec3 encode_direction(vec3 direction) {
    return 0.501 + 0.5 * direction;
}

vec3 decode_direction(vec4 texel) {
    return 2.0 * texel.xyz - 1.0;
}

// x runs to the right, y up, and z towards the viewer.
vec3 to_view_space(vec3 direction) {
    return vec3(dot(direction, view.right), dot(direction, view.up), -dot(direction, view.forward));
}

#endif
