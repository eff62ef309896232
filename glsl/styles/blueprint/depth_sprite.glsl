// For `sum.frag`: an edge map together with its layer's depth.
#include "common/view.glsl"

layout(binding = 4) uniform sampler2D edges;
layout(binding = 5) uniform sampler2D layer_depth;

struct DepthSprite {
    float edge;      // its intensity
    float depth;
    bool is_covered; // whether the layer has a surface at this sample
};

DepthSprite depth_sprite() {
    float edge = texelFetch(edges, ivec2(gl_FragCoord.xy), 0).r;
    // The block that the edge was found in. An outline belongs to the nearest surface in it.
    vec4 depths = textureGather(layer_depth, (gl_FragCoord.xy + 0.5) / view.size);
    return DepthSprite(edge, edge > 0.0 ? nearest_of(depths) : depths.w, depths.w > 0.0);
}
