// The lists of fragments. A fragment is one texel of the pool, and number 0 is none:
//   x  its depth
//   y  its normal in three bytes, 1 bit for a cut face, and 7 for the rasteriser's rounding
//   z  its slope, as two halves
//   w  the fragment of the same sample that was drawn before it
#include "common/view.glsl"

const uint SHARDS = 8, COUNTER_STRIDE = 32, BINS = 257;

layout(scalar, binding = 4) uniform Band {
    uvec4 counted; // the samples that belong to the picture
    uint shard_size;
    uint limit;    // the most layers
    float mixing;
    float relief;
    float hidden;
    float fade;
} band;

ivec2 texel_of(uint fragment) {
    return ivec2(fragment & 4095u, fragment >> 12);
}

uint sample_number() {
    return uint(gl_FragCoord.y) * uint(view.size.x) + uint(gl_FragCoord.x);
}

// The most that rounding the vertices can change a depth.
float rounding_of(vec2 slope) {
    return view.snap * (abs(slope.x) + abs(slope.y)) + 1e-30;
}

// The strength of the lines of a hidden layer, as in `sheet.rs`.
float hidden_strength(uint layer) {
    return band.hidden * exp2(-max(float(layer) - 2.0, 0.0) / band.fade);
}
