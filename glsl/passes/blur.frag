// One direction of a Gaussian blur. A bilinear sample between two texels weighs both at once.
#include "common/bilinear.glsl"

layout(constant_id = 0) const int PAIRS = 1;

layout(binding = 4) uniform sampler2D source;
layout(scalar, binding = PARAMETERS) uniform Blur {
    vec2 direction;
    float sigma;
};

layout(location = 0) out vec4 blurred;

vec2 gaussian(vec2 offsets) {
    return exp(-0.5 * offsets * offsets / (sigma * sigma));
}

void main() {
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int pair = 0; pair < PAIRS; pair++) {
        vec2 offsets = vec2(2 * pair, 2 * pair + 1);
        // The two sides share the middle texel.
        vec2 weights = gaussian(offsets) * vec2(pair == 0 ? 0.5 : 1.0, 1.0) + 1e-9;
        float weight = weights.x + weights.y;
        vec2 step = direction * dot(offsets, weights) / weight;
        sum += weight * (bilinear(source, gl_FragCoord.xy, -step) + bilinear(source, gl_FragCoord.xy, step));
        total += 2.0 * weight;
    }
    blurred = sum / total;
}
