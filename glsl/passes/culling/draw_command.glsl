// A VkDrawIndexedIndirectCommand.
struct DrawCommand {
    uint count;
    uint instances; // 0 if it is culled
    uint first;
    uvec2 offsets;  // of the vertices and the instances; always 0
};
