// A surface with its material. The part is read here, once a vertex and not once a fragment.
#include "common/view.glsl"
#include "common/vertex.glsl"
#include "common/part_table.glsl"
#include "common/color.glsl"
#define VARYING out
#include "common/surface.glsl"

void main() {
    Part part = parts[vertex_part];
    bool is_plain = (part.flags & PART_PLAIN) != 0;
    surface_position = vertex_position;
    surface_normal = vertex_normal;
    surface_uv = vertex_uv;
    surface_color = part.color * vec4(is_plain ? vec3(1.0) : from_srgb(vertex_color.rgb), vertex_color.a);
    surface_emission = vec4(part.emission, part.cutoff);
    surface_finish = vec3(part.metallic, part.roughness, part.importance);
    surface_part = uvec3(vertex_part, part.flags | (vertex_curved > 0.5 ? PART_CURVED : 0), part.object);
    surface_fading = fading_at(part, vertex_position);
    gl_Position = clip_position(vertex_position);
}
