// Stores the two layers that a pass has peeled, and writes the depth that the next pass tests against.
#include "styles/blueprint/lists/append.glsl"
#include "styles/blueprint/dual/packing.glsl"

layout(binding = 8) uniform sampler2D depths;
layout(binding = 9) uniform sampler2D previous_depths;
layout(binding = 10) uniform sampler2D surfaces;

void store(float depth, vec2 surface) {
    if (surface.y != 0.0) {
        append_fragment(uvec3(floatBitsToUint(depth), unpack_surface(surface)));
    }
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
#ifdef HAS_PREVIOUS
    vec2 peeled = texelFetch(previous_depths, place, 0).xy;
    vec4 both = texelFetch(surfaces, place, 0);
    store(peeled.x, both.xy);
    store(-peeled.y, both.zw);
#endif
    // The farthest layer that is left, or 1 if there is none.
    gl_FragDepth = -texelFetch(depths, place, 0).y;
}
