// A fillet or the outline of an edge-on face, as strong as the layers in front of it leave it. This goes
// beyond the paper.
#include "styles/blueprint/tolerance.glsl"
#define BAND_BLOCK readonly buffer
#include "styles/blueprint/lists/block.glsl"
#include "styles/blueprint/depth_cues.glsl"

layout(location = 0) in float strength;

layout(location = 0) out vec4 ink;

void main() {
    uint layer = 0;
    for (start_block(); upcoming != uvec4(0); layer++) {
        next_layer();
        float farthest = farthest_of(depths);
        if (gl_FragCoord.z >= farthest - depth_slack(farthest, vec2(0.0))) {
            break;
        }
    }
    bool shows = layer < band.limit && gl_FragCoord.z >= texelFetch(solids, ivec2(gl_FragCoord.xy), 0).r;
    ink = float(shows) * strength * vec4(layer == 0, layer == 0 ? 0.0 : hidden_strength(layer), 0.0, 0.0);
}
