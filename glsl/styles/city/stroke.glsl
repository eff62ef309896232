// §4 and §5: classifies an edge by the faces that meet in it, and draws it by its importance.
#include "passes/lines/stroke.glsl"
#include "styles/city/paints.glsl"

const uint EAVES = 0, RIDGE = 1, CORNER = 2, GROUND_LINE = 3, LANDSCAPE = 4;
const float IMPORTANCE[5] = float[](1.0, 0.9, 0.85, 0.7, 0.55);
const vec3 CLASS_COLORS[5] = vec3[](vec3(0.9, 0.0, 0.0), vec3(1.0, 0.4, 0.0), vec3(0.0, 0.1, 0.9), vec3(0.0, 0.5, 0.0), vec3(0.3));

// Without semantics, a face is what its normal suggests.
uint role_of(uint role, vec3 normal) {
    return role < PLAIN ? role : normal.y > 0.3 ? ROOF : normal.y < -0.9 ? GROUND : WALL;
}

uint class_of(Edge edge, Paint paint) {
    mat2x3 normals = face_normals(edge);
    uint a = role_of(paint.role, normals[0]), b = role_of(paints[edge.parts.y].role, normals[1]);
    bool is_at_foot = max(edge.ends[0].y, edge.ends[1].y) < paint.foot + 0.02 * paint.height;
    if (is_ground(a) && is_ground(b)) {
        return LANDSCAPE;
    }
    if (is_ground(a) || is_ground(b) || is_at_foot) {
        return GROUND_LINE;
    }
    return a == ROOF && b == ROOF && edge.kind != BORDER ? RIDGE : a == ROOF || b == ROOF ? EAVES : CORNER;
}

// The stroke of an edge, as faded as it is at `along`, from 0 at its start to 1 at its end.
Stroke city_stroke(uint number, float along) {
    Edge edge = edges[number];
    Paint paint = paints[edge.parts.x];
    uint kind = class_of(edge, paint);
    vec3 position = mix(edge.ends[0], edge.ends[1], along);
    float faded = smoothstep(city.stroke_fade.x, city.stroke_fade.y, distance(position, view.eye));
    vec4 color = vec4(city.shows_edges ? CLASS_COLORS[kind] : pen.color, (1.0 - fog_at(position)) * (1.0 - faded));
    return stroke_on(edge, number, IMPORTANCE[kind] * (paint.is_landmark ? 1.2 : 1.0), color);
}
