// §4 and §5: classifies an edge by the faces that meet in it, and draws it by its importance.
#include "passes/lines/stroke.glsl"
#include "styles/city/parts.glsl"

const uint EAVES = 0, RIDGE = 1, CORNER = 2, GROUND_LINE = 3, LANDSCAPE = 4;
// For each class: its share of the stroke's width, and its colour with `city.show_edges`.
const float IMPORTANCE[5] = float[](1.0, 0.9, 0.85, 0.7, 0.55);
const vec3 CLASS_COLORS[5] =
    vec3[](vec3(0.9, 0.0, 0.0), vec3(1.0, 0.4, 0.0), vec3(0.0, 0.1, 0.9), vec3(0.0, 0.5, 0.0), vec3(0.3));
const float LANDMARK_WEIGHT = 1.2, GROUND_EDGE_WEIGHT = 1.3;
// Without semantics, a face is an underside if its normal's y is below this.
const float UNDERSIDE = -0.9;
// An edge lies on the ground within this share of its building's height.
const float AT_FOOT = 0.02;

uint role_of(uint role, vec3 normal) {
    return role < PLAIN ? role : normal.y > LEAST_ROOF_SLOPE ? ROOF : normal.y < UNDERSIDE ? GROUND : WALL;
}

// §4: the edge's class.
uint class_of(Edge edge, CityPart part) {
    mat2x3 normals = face_normals(edge);
    uint a = role_of(part.role, normals[0]), b = role_of(city_parts[edge.parts.y].role, normals[1]);
    bool is_at_foot = max(edge.ends[0].y, edge.ends[1].y) < part.foot + AT_FOOT * part.height;
    if (is_ground(a) && is_ground(b)) {
        return LANDSCAPE;
    }
    if (is_ground(a) || is_ground(b) || is_at_foot) {
        return GROUND_LINE;
    }
    return a == ROOF && b == ROOF && edge.kind != BORDER ? RIDGE : a == ROOF || b == ROOF ? EAVES : CORNER;
}

// §5, the level of detail: how much is left of a stroke at its distance from the camera.
float stroke_presence(vec3 position) {
    float faded = smoothstep(city.stroke_fade.x, city.stroke_fade.y, distance(position, view.eye));
    return (1.0 - fog_at(position)) * (1.0 - faded);
}

// The stroke of an edge, as faded as it is at `along`, from 0 at its start to 1 at its end.
Stroke city_stroke(uint number, float along) {
    Edge edge = edges[number];
    CityPart part = city_parts[edge.parts.x];
    uint kind = class_of(edge, part);
    float presence = stroke_presence(mix(edge.ends[0], edge.ends[1], along));
    vec4 color = vec4(city.shows_edges ? CLASS_COLORS[kind] : pen.color, presence);
    bool is_ground_edge = kind == LANDSCAPE && part.role == GROUND && edge.kind == BORDER;
    float weight = mix(IMPORTANCE[kind], GROUND_EDGE_WEIGHT, city.ground_edge * float(is_ground_edge));
    return stroke_on(edge, number, weight * (part.is_landmark ? LANDMARK_WEIGHT : 1.0), color);
}
