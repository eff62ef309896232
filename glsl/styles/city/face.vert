// A face with its colour and its place on a facade.
#include "common/vertex.glsl"
#include "styles/city/parts.glsl"
#define VARYING out
#include "styles/city/face.glsl"

layout(binding = 7) readonly buffer Facades {
    uvec2 facades[];
};

void main() {
    uvec2 facade = uvec2(0);
#ifdef HAS_FACADES
    facade = facades[gl_VertexIndex];
#endif
    CityPart part = city_parts[vertex_part];
    face_position = vertex_position;
    face_normal = vertex_normal;
    facade_place = unpackHalf2x16(facade.x);
    facade_size = unpackHalf2x16(facade.y);
    bool is_flat_roof = (part.role == ROOF || part.role == UNPAINTED) && abs(vertex_normal.y) > FLAT
                     && vertex_curved < 0.5 && city.flat_roofs > 0.0;
    face_color = mix(part.color, part.flat_roof, float(is_flat_roof) * city.flat_roofs);
    face_kind = uvec3(is_flat_roof ? ROOF : part.role, part.object, part.is_landmark);
    gl_Position = clip_position(vertex_position);
}
