// A face with its paint and its place on a facade.
#include "common/vertex.glsl"
#include "styles/city/paints.glsl"
#define VARYING out
#include "styles/city/face.glsl"

layout(binding = 7) readonly buffer Facades {
    uvec2 facades[];
};

void main() {
    Paint paint = paints[vertex_part];
    uvec2 facade = HAS_FACADES ? facades[gl_VertexIndex] : uvec2(0);
    face_position = vertex_position;
    face_normal = vertex_normal;
    facade_place = unpackHalf2x16(facade.x);
    facade_size = unpackHalf2x16(facade.y);
    face_color = paint.color;
    face_kind = uvec3(paint.role, paint.object, paint.is_landmark);
    gl_Position = clip_position(vertex_position);
}
