// For the fragment shaders that follow `surface.vert`.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL
#define VARYING in
#include "common/surface.glsl"

layout(binding = 3) uniform sampler2D material_texture;

// Whether the surface's part has one of the PART flags.
bool has_flag(uint flag) {
    return (surface_part.y & flag) != 0;
}

uint surface_object() {
    return surface_part.z;
}

// The material's colour with its texture. `blur` is a LOD bias.
vec4 base_color(float blur) {
    vec4 texel = texture(material_texture, surface_uv, blur);
    return surface_color * (has_flag(PART_PLAIN) ? vec4(1.0, 1.0, 1.0, texel.a) : texel);
}

// Whether the material has a hole where its colour is `base`.
bool is_cut_out(vec4 base) {
    return base.a < surface_emission.a;
}

// Either side of a face may be seen, so its normal is turned to the viewer's.
vec3 facing_normal() {
    return normalize(gl_FrontFacing ? surface_normal : -surface_normal);
}

#endif
