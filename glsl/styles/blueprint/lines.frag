// Keeps the part of a line that belongs to this layer: behind the previous one, and not behind this.
#include "styles/blueprint/tolerance.glsl"

layout(constant_id = 0) const bool IS_FIRST = false;

layout(binding = 4) uniform sampler2D previous_depth;
layout(binding = 5) uniform sampler2D layer_depth;

layout(location = 0) in float strength;

layout(location = 0) out float edge;

// Whether a layer is in front on both sides of the line.
bool is_under(vec4 depths) {
    float farthest = farthest_of(depths);
    return gl_FragCoord.z < farthest - depth_slack(farthest, vec2(0.0));
}

void main() {
    vec2 corner = (gl_FragCoord.xy + 0.5) / view.size;
    bool is_behind_previous = IS_FIRST || is_under(textureGather(previous_depth, corner));
    if (!is_behind_previous || is_under(textureGather(layer_depth, corner))) {
        discard;
    }
    edge = strength;
}
