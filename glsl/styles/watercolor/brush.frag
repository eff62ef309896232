// Simplifies the layers to shapes that a brush can paint. After Kuwahara: each sample takes the
// mean of the most even of four quadrants around it, which flattens detail and keeps outlines.
#include "styles/watercolor/unevenness.glsl"

layout(binding = 4) uniform sampler2D layer_color;
layout(binding = 5) uniform sampler2D layer_opacity;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 opacity;

void main() {
    vec2 middle = gl_FragCoord.xy;
    vec4 own_color = texelFetch(layer_color, ivec2(middle), 0), own_opacity = texelFetch(layer_opacity, ivec2(middle), 0);
    // The background gets a broader brush, and the brush turns as it goes.
    float radius = paint.brush * mix(1.7, 0.7, own_opacity.z), angle = 4.0 * NOISE(strays).x;
    vec2 arm = radius * vec2(cos(angle), sin(angle));

    color = opacity = vec4(0.0);
    float total = 0.0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        arm = vec2(-arm.y, arm.x);
        vec4 colors = 0.5 * own_color, opacities = 0.5 * own_opacity;
        float squares = 0.5 * (dot(own_color.rgb, own_color.rgb) + 0.3 * dot(own_opacity.xy, own_opacity.xy));
        for (int tap = 0; tap < 3; tap++) {
            vec2 offset = tap == 0 ? 0.5 * arm : 0.85 * arm + (tap == 1 ? 0.5 : -0.5) * vec2(-arm.y, arm.x);
            vec4 c = bilinear(layer_color, middle, offset), o = bilinear(layer_opacity, middle, offset);
            colors += c;
            opacities += o;
            squares += dot(c.rgb, c.rgb) + 0.3 * dot(o.xy, o.xy);
        }
        colors /= 3.5;
        opacities /= 3.5;
        float variance = max(squares / 3.5 - dot(colors.rgb, colors.rgb) - 0.3 * dot(opacities.xy, opacities.xy), 0.0);
        float weight = 1.0 / ((variance + 4e-4) * (variance + 4e-4));
        color += weight * colors;
        opacity += weight * opacities;
        total += weight;
    }
    color /= total;
    opacity /= total;
}
