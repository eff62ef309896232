// §5, "shape simplification due to a paint brush". After Kuwahara: each sample takes the mean of the
// most even of four quadrants around it, which flattens detail and keeps outlines.
#include "styles/watercolor/unevenness.glsl"

// The factor on the brush's radius, from the background to the most important objects.
const vec2 RADIUS_BY_IMPORTANCE = vec2(1.7, 0.7);
// How far the brush turns as it goes, in radians.
const float TURNING = 4.0;
// A quadrant's three taps, along and across its diagonal. The sample itself has this weight among them.
const vec2 TAPS[3] = vec2[](vec2(0.5, 0.0), vec2(0.85, 0.5), vec2(0.85, -0.5));
const float OWN_WEIGHT = 0.5;
// How much the opacities count in a quadrant's variance, and the variance below which all count alike.
const float OPACITY_WEIGHT = 0.3, EVEN = 4e-4;

layout(binding = 4) uniform sampler2D layer_color;
layout(binding = 5) uniform sampler2D layer_opacity;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 opacity;

float squared(mat2x4 layers) {
    return dot(layers[0].rgb, layers[0].rgb) + OPACITY_WEIGHT * dot(layers[1].xy, layers[1].xy);
}

// The mean colour and opacities of the quadrant around `diagonal`, and their variance.
mat2x4 quadrant_mean(mat2x4 own, vec2 diagonal, out float variance) {
    mat2x4 sum = OWN_WEIGHT * own;
    float squares = OWN_WEIGHT * squared(own), total = OWN_WEIGHT + TAPS.length();
    for (int tap = 0; tap < TAPS.length(); tap++) {
        vec2 offset = TAPS[tap].x * diagonal + TAPS[tap].y * vec2(-diagonal.y, diagonal.x);
        vec2 middle = gl_FragCoord.xy;
        mat2x4 layers =
            mat2x4(bilinear(layer_color, middle, offset), bilinear(layer_opacity, middle, offset));
        sum += layers;
        squares += squared(layers);
    }
    variance = max(squares / total - squared(sum / total), 0.0);
    return sum / total;
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    mat2x4 own = mat2x4(texelFetch(layer_color, place, 0), texelFetch(layer_opacity, place, 0));
    float angle = TURNING * displacement_noise_here().x;
    vec2 diagonal = paint.brush * between(RADIUS_BY_IMPORTANCE, own[1].z) * vec2(cos(angle), sin(angle));

    mat2x4 sum = mat2x4(0.0);
    float total = 0.0, variance;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        diagonal = vec2(-diagonal.y, diagonal.x);
        mat2x4 mean = quadrant_mean(own, diagonal, variance);
        float weight = 1.0 / ((variance + EVEN) * (variance + EVEN));
        sum += weight * mean;
        total += weight;
    }
    color = sum[0] / total;
    opacity = sum[1] / total;
}
