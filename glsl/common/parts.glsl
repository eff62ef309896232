// What is known of each part: the triangles of one object that share a material.
#ifndef PARTS_GLSL
#define PARTS_GLSL

const uint PART_PLAIN = 1; // its colour replaces textures and vertex colours
const uint PART_GLYPH = 2; // an annotation, which the scene's lights leave alone

struct Part {
    vec4 color; // linear, with straight alpha
    vec3 emission;
    float metallic;
    float roughness;
    float cutoff; // the alpha below which the surface has a hole
    uint object;
    uint flags;
};

#endif
