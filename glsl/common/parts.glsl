// What is known of each part: the triangles of one object that share a material.
#ifndef PARTS_GLSL
#define PARTS_GLSL

const uint PART_PLAIN = 1; // its colour replaces textures and vertex colours
const uint PART_GLYPH = 2; // an annotation, which the scene's lights leave alone
const uint PART_CUT = 4;   // the face that closes a section
const uint PART_GLASS = 8;
const uint PART_HAS_UV = 16;
const uint PART_OPENING = 64; // of a window or a door
const uint PART_CURVED = 32; // of the surface, and not of the whole part: `surface.vert` adds it

// The importance of an object whose scene does not say.
const float USUAL_IMPORTANCE = 0.7;

struct Part {
    vec4 color; // linear, with straight alpha
    vec3 emission;
    float metallic;
    float roughness;
    float cutoff; // the alpha below which the surface has a hole
    uint object;
    uint flags;
    vec3 fading; // how much its ink lightens, and between which heights
    float importance;
    float certainty;
};

float fading_at(Part part, vec3 position) {
    return part.fading.x * (position.y - part.fading.y) / max(part.fading.z - part.fading.y, 1e-30);
}

#endif
