// The nearest and the farthest depth in each block of samples, and just right of and below it.
layout(binding = 29) uniform sampler2D coarse_depth;

// The depth of a sample that needs no more work.
layout(constant_id = 61) const float EMPTY_DEPTH = 0.0;

// The samples along a side of one block.
const int BLOCK = 16;

bool is_empty_block(ivec2 block) {
    return texelFetch(coarse_depth, block, 0).xy == vec2(EMPTY_DEPTH);
}
