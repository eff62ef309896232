// The same test as in `bvh.glsl`, by the device's own acceleration structure. Include this file first.
#extension GL_EXT_ray_query : require

layout(binding = 6) uniform accelerationStructureEXT scene;

// The masks of the structure's two instances.
const uint SOLID_MASK = 1, GLASS_MASK = 2;

// Whether anything lies within `reach` along the ray.
bool is_blocked(vec3 start, vec3 direction, float reach, bool passes_glass) {
    uint mask = passes_glass ? SOLID_MASK : SOLID_MASK | GLASS_MASK;
    uint flags = gl_RayFlagsOpaqueEXT | gl_RayFlagsTerminateOnFirstHitEXT;
    rayQueryEXT query;
    rayQueryInitializeEXT(query, scene, flags, mask, start, 0.0, direction, reach);
    while (rayQueryProceedEXT(query)) {
    }
    return rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT;
}
