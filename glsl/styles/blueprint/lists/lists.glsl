// The lists of fragments, which go beyond the paper. A fragment is one texel of the pool, and number 0
// is none:
//   x  its depth
//   y  its normal in three bytes, 7 bits for the rasteriser's rounding, and 1 for a cut face
//   z  its slope, as two halves
//   w  the fragment of the same sample that was drawn before it
#include "common/view.glsl"

// The texels in a row of the pool.
const uint ROW = 4096;
// Regions of the screen take their fragments from different shards of the pool. The shards' counters
// lie a cache line apart, so they do not queue for one. Two histograms of layers follow them.
const uint SHARDS = 8, COUNTER_STRIDE = 32, BINS = 257;
const uint LOW_THREE_BYTES = 0xffffffu, CUT_BIT = 0x80000000u;
// The rounding is stored in this many steps on either side of zero.
const float ROUNDING_STEPS = 63.0;

// A shader that has three other uniform blocks defines this as `readonly buffer`.
#ifndef BAND_BLOCK
#define BAND_BLOCK uniform
#endif
layout(scalar, binding = 4) BAND_BLOCK Band {
    uvec4 counted; // the samples that belong to the picture
    uint shard_size;
    uint limit;    // the most layers
} band;

ivec2 texel_of(uint fragment) {
    return ivec2(fragment & (ROW - 1), fragment >> findMSB(ROW));
}

uint sample_number() {
    return uint(gl_FragCoord.y) * uint(view.size.x) + uint(gl_FragCoord.x);
}

// The most that rounding the vertices can change a depth.
float most_rounding(vec2 slope) {
    return view.snap * (abs(slope.x) + abs(slope.y)) + 1e-30;
}

// `rounding` is how far the true depth lies from the rasteriser's.
uint pack_rounding(float rounding, vec2 slope) {
    float steps = ROUNDING_STEPS + 1.5 + ROUNDING_STEPS * rounding / most_rounding(slope);
    return uint(clamp(steps, 1.0, 2.0 * ROUNDING_STEPS + 1.0)) << 24;
}

float unpack_rounding(uint word, vec2 slope) {
    return most_rounding(slope) * (float((word & ~CUT_BIT) >> 24) - (ROUNDING_STEPS + 1.0)) / ROUNDING_STEPS;
}
