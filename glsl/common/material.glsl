// For the fragment shaders that follow `surface.vert`.
#define VARYING in
#include "common/surface.glsl"

const uint OPAQUE = 0, CUTOUT = 1, TRANSLUCENT = 2, GLASS = 3;

layout(binding = 3) uniform sampler2D material_texture;

// `blur` is a LOD bias.
vec4 base_color(float blur) {
    vec4 texel = texture(material_texture, surface_uv, blur);
    return surface_color * ((surface_part.y & PART_PLAIN) != 0 ? vec4(1.0, 1.0, 1.0, texel.a) : texel);
}

// Either side of a face may be seen, so its normal is turned to the viewer's.
vec3 facing_normal() {
    return normalize(gl_FrontFacing ? surface_normal : -surface_normal);
}
