// This frame's edges. Those for quads fill the list from its front, and the small ones from its back.
// Define ACCESS as `readonly`, or as nothing, first.
layout(binding = 10) ACCESS buffer Chosen {
    uint chosen[];
};

layout(scalar, binding = 18) ACCESS buffer Counts {
    uint vertices; // a VkDrawIndirectCommand
    uvec3 rest_of_draw;
    uvec3 groups;  // a VkDispatchIndirectCommand
    uint small;
} counts;

const uint GROUP = 64;
