// Walks the lists of neighbouring samples, and adds up the edge maps of all layers in one pass. This goes
// beyond the paper.
#include "styles/blueprint/discontinuity.glsl"
#define BAND_BLOCK readonly buffer
#include "styles/blueprint/lists/block.glsl"
#include "styles/blueprint/depth_cues.glsl"

layout(constant_id = 0) const bool IS_STRONGEST = true;

// Samples that lie off one plane by less than this are on it. Two such errors stay below ALLOWED_JUMP.
const float ON_PLANE = 0.14;

layout(location = 0) out vec4 ink;

uint limit = band.limit;

// Whether the block plainly lies on one plane. Most do, and this is much cheaper than the real test.
bool is_plain() {
    vec2 slope = unpackHalf2x16(slopes.x);
    vec3 rise = (depths.yzw - depths.x) / unit_at(depths.x) - vec3(slope, slope.x + slope.y);
    return depths.x > 0.0 && normals == normals.xxxx && all(lessThan(abs(rise), vec3(ON_PLANE)));
}

Sample sample_of(int i) {
    vec3 normal = normalize(decode_direction(unpackUnorm4x8(normals[i])));
    return Sample(depths[i], normal, unpackHalf2x16(slopes[i]));
}

// The mixing colour of all layers in front of the solids.
float total_mixing() {
    uvec2 first_layer = texelFetch(firsts, ivec2(gl_FragCoord.xy), 0).xy;
    uint word = texelFetch(fragments, texel_of(first_layer.x), 0).y, in_front = first_layer.y;
    float nearest = first_layer_mixing(decode_direction(unpackUnorm4x8(word)), word >= CUT_BIT);
    float passed_by_the_rest = pow(max(1.0 - cues.mixing, 1e-6), max(float(in_front) - 1.0, 0.0));
    return in_front == 0 ? 0.0 : 1.0 - max(1.0 - nearest, 0.0) * passed_by_the_rest;
}

// Hidden lines only fade with depth, so the walk can end at the first that is drawn in full.
bool can_add_to(float hidden_ink, uint layer) {
    return layer < limit && !(IS_STRONGEST && hidden_ink >= hidden_strength(layer) && layer > 0);
}

// The ink of visible and of hidden lines.
vec2 walk_layers() {
    float solid = texelFetch(solids, ivec2(gl_FragCoord.xy), 0).r;
    vec2 lines = vec2(0.0);
    start_block();
    for (uint layer = 0; upcoming != uvec4(0) && can_add_to(lines.y, layer); layer++) {
        for (next_layer(); is_plain() && upcoming != uvec4(0); layer++) {
            next_layer();
        }
        bool shows = layer < limit && nearest_of(depths) >= solid;
        float edge = shows ? edge_intensity(sample_of(0), sample_of(1), sample_of(2), sample_of(3)) : 0.0;
        float hidden = layer == 0 ? 0.0 : edge * hidden_strength(layer);
        lines.x = layer == 0 ? edge : lines.x;
        lines.y = IS_STRONGEST ? max(lines.y, hidden) : mix(lines.y, 1.0, hidden);
    }
    return lines;
}

void main() {
    ink = vec4(walk_layers(), 0.0, total_mixing());
}
