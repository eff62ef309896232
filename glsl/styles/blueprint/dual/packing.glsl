// A surface in two floats, which blending by the maximum leaves as they are. 0 is no surface.
// The first is an integer of 24 bits: the normal, with its lowest bit given up for the cut flag.
// The second holds the slope's two halves without their lowest bits, in a pattern that is a normal float.

const uint NORMAL_FLOAT = 0x20000000u, CUT_FLAG = 0x800000u;

vec2 pack_surface(vec4 normal_and_cut, vec2 slope) {
    uint normal = packUnorm4x8(normal_and_cut), halves = packHalf2x16(slope);
    uint slope_bits = (halves >> 17 << 15 | (halves & 0xffffu) >> 1) + NORMAL_FLOAT;
    return vec2((normal & 0xffffffu) >> 1 | normal >> 8 & CUT_FLAG, uintBitsToFloat(slope_bits));
}

// The second and the third word of the surface's texel in the pool.
uvec2 unpack_surface(vec2 surface) {
    uint normal = uint(surface.x), slope_bits = floatBitsToUint(surface.y) - NORMAL_FLOAT;
    uint halves = slope_bits >> 15 << 17 | (slope_bits & 0x7fffu) << 1;
    return uvec2((normal & ~CUT_FLAG) << 1 | (normal & CUT_FLAG) << 8, halves);
}
