// The edge maps of all layers, composed at once.
#include "styles/blueprint/discontinuity.glsl"
#include "styles/blueprint/lists/block.glsl"
#include "styles/blueprint/veil.glsl"

layout(constant_id = 0) const bool IS_STRONGEST = true;

layout(location = 0) out vec4 ink;

// Whether the block plainly lies on one plane. Most do, and this is much cheaper than the real test.
bool is_plain() {
    vec2 slope = unpackHalf2x16(slopes.x);
    vec3 rise = (depths.yzw - depths.x) / unit_at(depths.x) - vec3(slope, slope.x + slope.y);
    return depths.x > 0.0 && normals == normals.xxxx && all(lessThan(abs(rise), vec3(0.14)));
}

Sample sample_of(int i) {
    return Sample(depths[i], normalize(2.0 * unpackUnorm4x8(normals[i]).xyz - 1.0), unpackHalf2x16(slopes[i]));
}

float veil() {
    uint first = texelFetch(firsts, ivec2(gl_FragCoord.xy), 0).r, in_front = first >> 24;
    uint normal = texelFetch(fragments, texel_of(first & NUMBER_BITS), 0).y;
    float nearest = first_veil(vec4(unpackUnorm4x8(normal).xyz, normal >> 31), band.mixing, band.relief);
    return in_front == 0 ? 0.0 : 1.0 - max(1.0 - nearest, 0.0) * pow(max(1.0 - band.mixing, 1e-6), float(in_front - 1));
}

void main() {
    float solid = texelFetch(solids, ivec2(gl_FragCoord.xy), 0).r;
    vec2 lines = vec2(0.0);
    start_block();
    // Hidden lines only fade with depth, so the walk can end at the first that is drawn in full.
    for (uint layer = 0; upcoming != uvec4(0) && !(IS_STRONGEST && lines.y >= hidden_strength(layer) && layer > 0); layer++) {
        for (next_layer(); is_plain() && upcoming != uvec4(0); layer++) {
            next_layer();
        }
        bool is_in_front = max(max(depths.x, depths.y), max(depths.z, depths.w)) >= solid;
        float edge = is_in_front ? edge_intensity(sample_of(0), sample_of(1), sample_of(2), sample_of(3)) : 0.0;
        float hidden = layer == 0 ? 0.0 : edge * hidden_strength(layer);
        lines = vec2(layer == 0 ? edge : lines.x, IS_STRONGEST ? max(lines.y, hidden) : mix(lines.y, 1.0, hidden));
    }
    ink = vec4(lines, 0.0, veil());
}
