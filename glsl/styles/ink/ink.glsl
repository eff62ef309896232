// The ink, and its colour as a free variable (§3.3).
#ifndef INK_GLSL
#define INK_GLSL
#include "common/color.glsl"

layout(constant_id = 27) const bool LIGHTENS = true;

layout(scalar, binding = 4) uniform Ink {
    vec3 color;
    vec3 paper;
    float tint;
    vec3 fading;      // how much the ink lightens, and between which heights
    vec2 slant;       // the direction across the hatch lines
    float texels;     // of the hatch map's finest level, in a scene unit
    float spacing;    // of its lines, in texels
    float bias;       // scales the derivatives: 2 to the power of the LOD bias
    vec2 levels;      // the first and the last level that may be used
    float wobble;
    float darkness;
    float material_tone;
    float full_light; // the light that leaves the paper white
    float silhouette; // how much wider a silhouette is
    bool is_authored; // whether a mesh's own texture coordinates are used
    vec2 tile;        // the ink map's size on the surface
    float map_bias;   // scales its derivatives
    float anisotropy;
    vec2 stroke;      // the hatching's spacing and width, in points
    vec3 ahead;       // a level direction away from the viewer
    vec3 sections[2]; // the normals of the planes that hatch and cross-hatch a curved surface
    float glass;      // its darkness
    float glints;
    float roofs;
    float roof_level; // the height above which a face can be a roof
} ink;

// §3.3, figure 13: lightens `color` with height, for the scene and for the object's own `fading`.
vec3 lightened(vec3 color, float height, float fading) {
    if (!LIGHTENS) {
        return color;
    }
    float in_scene = ink.fading.x * (height - ink.fading.y) / max(ink.fading.z - ink.fading.y, 1e-30);
    float share = clamp(max(in_scene, fading), 0.0, 1.0);
    // Squaring makes the steps look even.
    vec3 root = mix(sqrt(max(color, 0.0)), sqrt(ink.paper), share);
    return root * root;
}

#endif
