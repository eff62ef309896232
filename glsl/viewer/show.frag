// Shows a picture in a rectangle of the window, over a chequerboard where it is transparent.
#include "common/color.glsl"

layout(constant_id = 0) const bool TARGET_ENCODES = false;

// The chequerboard's squares, in pixels.
const int SQUARE = 8;
const vec2 GREYS = vec2(0.5, 0.7);

layout(binding = 4) uniform sampler2D picture;
layout(scalar, binding = PARAMETERS) uniform Placement {
    vec2 corner;
    vec2 size;
};

layout(location = 0) out vec4 pixel;

void main() {
    vec4 texel = textureLod(picture, (gl_FragCoord.xy - corner) / size, 0.0);
    ivec2 square = ivec2(gl_FragCoord.xy) / SQUARE;
    vec3 light = mix(vec3(GREYS[(square.x + square.y) & 1]), texel.rgb, texel.a);
    pixel = vec4(TARGET_ENCODES ? light : to_srgb(light), 1.0);
}
