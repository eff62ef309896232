// §2, "Composing Blueprints": one edge map as a depth sprite.
#include "common/view.glsl"
#include "styles/blueprint/veil.glsl"

layout(binding = 4) uniform sampler2D edges;
layout(binding = 5) uniform sampler2D layer_depth;
layout(binding = 6) uniform sampler2D layer_normals;
layout(scalar, binding = PARAMETERS) uniform Sprite {
    vec3 strengths; // as visible lines, as hidden lines and as the focus's lines
    float mixing;   // how much of the mixing colour the layer adds
    float relief;   // and how much more where it faces the light
};

layout(location = 0) out vec4 ink;

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    float edge = texelFetch(edges, place, 0).r;
    // The block that the edge was found in. An outline belongs to the nearest surface in it.
    vec4 depths = textureGather(layer_depth, (gl_FragCoord.xy + 0.5) / view.size);
    gl_FragDepth = edge > 0.0 ? max(max(depths.x, depths.y), max(depths.z, depths.w)) : depths.w;

    float veil = strengths.x > 0.0 ? first_veil(texelFetch(layer_normals, place, 0), mixing, relief) : mixing;
    ink = vec4(edge * strengths, depths.w > 0.0 ? veil : 0.0);
}
