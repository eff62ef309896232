// What the city's shaders share.
#ifndef CITY_GLSL
#define CITY_GLSL
#include "common/view.glsl"

const uint ROOF = 0, WALL = 1, GROUND = 2, ROAD = 3, WATER = 4, GREEN = 5, TREE = 6, STRUCTURE = 7;
const uint PLAIN = 8;     // part of a mesh without semantics
const uint UNPAINTED = 9; // and without a colour, so its slopes are taken for roofs

// Without semantics, a face is a roof if its normal's y is above this.
const float LEAST_ROOF_SLOPE = 0.3;
// A roof is flat if its normal's y is above this.
const float FLAT = 0.97;

layout(constant_id = 6) const bool HAS_FOG = true;

layout(scalar, binding = 4) uniform City {
    vec3 sun;         // the direction towards it
    vec3 paper;
    vec3 shade;
    vec3 ink;
    vec3 roof;
    vec3 fog;         // where it starts, where it is thickest, and how thick that is
    vec2 stroke_fade; // the distances between which strokes fade out
    float ground;     // its level, where there is no terrain
    float lowest;     // the least height in the scene
    float wash;
    float pen_marks;
    float flat_roofs; // how much of a colour of their own they have
    float ground_edge; // 1 if the border of the terrain is drawn firmly
    bool shows_edges;
} city;

// Whether it belongs to the reference surface, which receives shadows and casts none.
bool is_ground(uint role) {
    return role >= GROUND && role <= GREEN;
}

// §2, "Depth Cues": how far a point has faded into the paper.
float fog_at(vec3 position) {
    return HAS_FOG ? city.fog.z * smoothstep(city.fog.x, city.fog.y, distance_along_view(position)) : 0.0;
}

#endif
