// `city.ground`: a ground with a drawn edge, under a city whose data has none. This goes beyond the paper.
#include "common/color.glsl"
#include "common/patterns.glsl"
#include "styles/city/city.glsl"

const int SIDES = 24;

// The edge wanders by this share of the margin, over this many margins.
const float EDGE_WANDER = 0.5, WANDER_LENGTH = 3.0;
// The size of the wash's unevenness in points, and its strength.
const float PLATE_BRUSH = 26.0, PLATE_POOLING = 0.3;

layout(scalar, binding = 8) uniform GroundPlate {
    float reaches[SIDES]; // how far the city reaches in each of some evenly spaced directions
    float margin;
    vec3 color;
    float line_width;     // in samples
} plate;

// How far outside the edge a point of the ground lies. Summing over the sides rounds the corners.
float beyond_edge(vec2 place) {
    float sum = 0.0;
    for (int side = 0; side < SIDES; side++) {
        float angle = radians(360.0) * side / SIDES;
        float beyond = max(dot(place, vec2(cos(angle), sin(angle))) - plate.reaches[side], 0.0);
        sum += beyond * beyond;
    }
    float wander = EDGE_WANDER * (noise4(place / (WANDER_LENGTH * plate.margin)).x - 0.5);
    return sqrt(0.5 * sum) - plate.margin * (1.0 + wander);
}

// What the ground and its edge multiply the paper by.
vec3 ground_plate(vec3 position) {
    float beyond = beyond_edge(position.xz);
    float samples = beyond / max(length(vec2(dFdx(beyond), dFdy(beyond))), 1e-3 * footprint_at(view.near));
    float pooling = PLATE_POOLING * city.wash * scene_noise(position, PLATE_BRUSH * view.point).x;
    vec3 ground = power(min(plate.color / max(city.paper, 1e-3), 1.0), vec3(1.0 + pooling));
    vec3 inside = mix(vec3(1.0), ground, clamp(0.5 - samples, 0.0, 1.0));
    return mix(inside, city.ink, line_coverage(abs(samples), plate.line_width));
}
