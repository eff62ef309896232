// How layers tell their depth: by the mixing colour (§2), and beyond the paper by relief and fading.
#include "common/view.glsl"

layout(scalar, binding = 11) uniform DepthCues {
    float mixing; // how much of the mixing colour each layer adds
    float relief; // and how much more the first does where it faces the light
    float hidden; // the strength of the nearest hidden lines
    float fade;   // the layers over which that halves; 0 is never
} cues;

// In view space.
const vec3 RELIEF_LIGHT = vec3(-0.5, 0.8, 0.35);
// The back of a wall and what the wall hides. The fading starts behind them.
const float UNFADED_LAYERS = 2.0;

// How much of the mixing colour the first layer adds. A face that a section has cut is filled with it.
float first_layer_mixing(vec3 normal, bool is_cut) {
    float light = max(dot(normal, normalize(RELIEF_LIGHT)), 0.0);
    return max(cues.mixing + cues.relief * light, float(is_cut));
}

// The strength of the lines in a hidden layer.
float hidden_strength(uint layer) {
    float halvings = cues.fade > 0.0 ? max(float(layer) - UNFADED_LAYERS, 0.0) / cues.fade : 0.0;
    return cues.hidden * exp2(-halvings);
}
