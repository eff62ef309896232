// `ink.exposure`: an illustrator leaves the lightest planes in view white, even where all is in shade.

layout(binding = 7) uniform sampler2D exposure;

float exposed(float darkness) {
#ifdef HAS_EXPOSURE
    // Two straight pieces: where each starts, and their slopes.
    vec4 curve = texelFetch(exposure, ivec2(0), 0);
    return (clamp(darkness, curve.x, curve.y) - curve.x) * curve.z + max(darkness - curve.y, 0.0) * curve.w;
#else
    return darkness;
#endif
}
