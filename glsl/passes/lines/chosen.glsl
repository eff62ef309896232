// This frame's edges. Those for quads fill the list from its front, and the small ones from its back.
// Define ACCESS as `readonly`, or as nothing, first.
layout(binding = 10) ACCESS buffer Chosen {
    uint chosen[];
};

layout(scalar, binding = 18) ACCESS buffer Counts {
    uint vertices;      // with the next, a draw command for the lines, indexed or not
    uvec4 rest_of_draw;
    uvec3 groups;       // a VkDispatchIndirectCommand for the small lines
    uint small;         // their number
} counts;

const uint QUAD_VERTICES = 6;
// The invocations in a workgroup of the line passes.
const uint GROUP = 64;
