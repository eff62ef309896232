// What `layers.frag` and its additions work on.
#ifndef LAYERS_GLSL
#define LAYERS_GLSL

struct Surface {
    vec3 material;        // M
    vec3 tone;            // L_T
    float intensity;      // L_I
    float relative_light; // L_I, with 1 for a well-lit surface
    float openness;       // A
    float importance;
    uint kind;
};

struct Layers {
    vec3 color;       // of the detail layer, in sRGB
    float detail;     // its opacity
    float ambient;    // the ambient layer's opacity
    float importance; // how fine a brush the place deserves
};

#endif
