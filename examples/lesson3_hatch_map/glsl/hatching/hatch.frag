// §3.2.1: a hatch map on every surface. The shader is ordinary texturing; the technique is in the mip levels.
#include "common/material.glsl"
#include "common/view.glsl"

layout(binding = 4) uniform sampler2D hatch_map;
layout(scalar, binding = PARAMETERS) uniform Mapping {
    float repeats;
    float bias;
};

layout(location = 0) out vec4 color;

// Projects a position along the axis that its surface faces most.
vec2 projected(vec3 position, vec3 normal) {
    vec3 facing = abs(normal);
    vec2 on_wall = facing.x > facing.z ? position.zy : position.xy;
    return facing.y >= max(facing.x, facing.z) ? position.xz : on_wall;
}

void main() {
    vec2 uv = projected(surface_position, surface_normal) * repeats / view.scene_size;
    float ink = texture(hatch_map, uv, bias).r;
    color = vec4(vec3(1.0 - ink), 1.0);
}
