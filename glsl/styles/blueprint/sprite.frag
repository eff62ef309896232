// §2, "Composing Blueprints": an edge map as a depth sprite, blended over the layers behind it.
#include "common/color.glsl"
#include "styles/blueprint/highlight.glsl"
#include "styles/blueprint/stencil.glsl"

layout(binding = 4) uniform sampler2D edges;
layout(binding = 5) uniform sampler2D layer_depth;
layout(scalar, binding = PARAMETERS) uniform Sprite {
    vec3 line;
    vec3 surface; // the mixing colour, or that of the highlight
    float share;  // how much of it a surface adds
};

layout(location = 0) out vec4 color;

// The edge's intensity is its blending factor. Between edges a surface adds the mixing colour, so a
// line is tinted once by each layer in front of it. The result is premultiplied.
vec4 blend_sprite(float edge, bool is_covered, vec3 mixing) {
    return over(line, edge, vec4(mixing, 1.0) * share * float(is_covered));
}

// An outline beside a surface has that surface's depth.
float sprite_depth(float own, float edge) {
    return edge > 0.0 ? max(own, nearest_of(neighbor_depths(layer_depth))) : own;
}

void main() {
    float edge = texelFetch(edges, ivec2(gl_FragCoord.xy), 0).r;
    float own = texelFetch(layer_depth, ivec2(gl_FragCoord.xy), 0).r;
    gl_FragDepth = sprite_depth(own, edge);
#ifdef HAS_FOCUS
    color = blend_sprite(edge, own > 0.0, highlighted(surface).rgb);
#else
    color = blend_sprite(edge, own > 0.0, surface);
#endif
}
