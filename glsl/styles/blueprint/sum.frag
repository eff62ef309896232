// One edge map as a depth sprite, added from front to back to amounts of ink: of visible lines,
// hidden lines, the focus's lines and the mixing colour. This goes beyond the paper.
#include "styles/blueprint/depth_cues.glsl"
#include "styles/blueprint/depth_sprite.glsl"

layout(binding = 6) uniform sampler2D layer_normals;
layout(scalar, binding = PARAMETERS) uniform Sprite {
    uint layer; // counted from the front
    bool is_focus;
};

layout(location = 0) out vec4 ink;

void main() {
    DepthSprite sprite = depth_sprite();
    gl_FragDepth = sprite.depth;
    if (is_focus) {
        ink = vec4(0.0, 0.0, sprite.edge, 0.0);
    } else if (layer == 0) {
        vec4 normal = texelFetch(layer_normals, ivec2(gl_FragCoord.xy), 0);
        float mixing = first_layer_mixing(decode_direction(normal), normal.w > 0.5);
        ink = vec4(sprite.edge, 0.0, 0.0, sprite.is_covered ? mixing : 0.0);
    } else {
        ink = vec4(0.0, sprite.edge * hidden_strength(layer), 0.0, sprite.is_covered ? cues.mixing : 0.0);
    }
}
