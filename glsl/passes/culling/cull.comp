// One workgroup tests one bounding box against the coarse depth, and writes its draw command.
#include "passes/culling/coarse_depth.glsl"
#include "passes/culling/draw_command.glsl"

layout(local_size_x = 8, local_size_y = 4) in;

layout(constant_id = 0) const bool CULLS_BEHIND = true;

struct ScreenBox {
    uvec4 blocks; // from xy up to zw
    float depth;  // of its nearest point if what lies behind is culled, and otherwise of its farthest
    uint first;
    uint count;
};

layout(scalar, binding = 4) readonly buffer Boxes {
    ScreenBox boxes[];
};
layout(scalar, binding = 5) writeonly buffer Commands {
    DrawCommand commands[];
};
layout(scalar, binding = PARAMETERS) uniform Chunk {
    uint first_command;
};

shared uint is_kept;

// Whether any of this invocation's share of the blocks needs the box drawn.
bool is_needed(ScreenBox box) {
    uvec2 start = box.blocks.xy + gl_LocalInvocationID.xy;
    for (uint y = start.y; y < box.blocks.w; y += gl_WorkGroupSize.y) {
        for (uint x = start.x; x < box.blocks.z; x += gl_WorkGroupSize.x) {
            vec2 range = texelFetch(coarse_depth, ivec2(x, y), 0).xy;
            if (CULLS_BEHIND ? box.depth >= range.y : box.depth < range.x) {
                return true;
            }
        }
    }
    return false;
}

void main() {
    ScreenBox box = boxes[gl_WorkGroupID.x];
    if (gl_LocalInvocationIndex == 0) {
        // What is just outside the tile may still reach into it with a stroke.
        is_kept = uint(CULLS_BEHIND && box.blocks == uvec4(0));
    }
    barrier();
    if (is_needed(box)) {
        atomicOr(is_kept, 1);
    }
    barrier();
    if (gl_LocalInvocationIndex == 0) {
        commands[first_command + gl_WorkGroupID.x] = DrawCommand(box.count, is_kept, box.first, uvec2(0));
    }
}
