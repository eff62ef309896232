// The main light's view.
layout(scalar, binding = 14) uniform Shadow {
    mat4 to_clip;
    float texel; // the width of one texel in the scene; for a lamp, at distance 1
} shadow;
