// Noise of three sizes, which makes the washes uneven for the effects of §5.
#include "styles/watercolor/additions/unsharp.glsl"

// In points.
const float LARGE = 110.0, MEDIUM = 30.0, SMALL = 7.0;
// How much of each size goes into each image.
const vec3 BROAD_MIX = vec3(0.85, 0.16, 0.0), FINE_MIX = vec3(0.55, 0.45, 0.09);
const vec3 DISPLACEMENT_MIX = vec3(0.0, 0.7, 0.4);
// Noise on the page has one octave, so it is scaled to the spread of the scene's two.
const float PAGE_NOISE = 0.8;

layout(location = 0) out vec4 broad;        // the flow of each wash, the shift of hue, and wetness
layout(location = 1) out vec4 fine;         // where each wash's glazes end, backruns, and gaps
layout(location = 2) out vec4 displacement; // of each wash, and the brush's angle

#ifdef HAS_UNSHARP
layout(location = 3) out float nearness;
#endif

ivec2 sample_here() {
    return ivec2(min(floor(paint.reduction * gl_FragCoord.xy), view.size - 1.0));
}

bool is_on_object() {
    return is_own(kind_in(texelFetch(surface_faces, sample_here(), 0)));
}

#ifdef IS_TIED_TO_SCENE
// `watercolor.noise=scene`, which goes beyond the paper: the noise lies on the surfaces, so it moves with
// them and not with the camera. The surroundings are painted on a backdrop through the subject.
vec3 position = position_at(sample_here() + 0.5,
                            is_on_object() ? texelFetch(surface_depth, sample_here(), 0).r
                                           : depth_at(paint.focus));

vec4 noise_of(float points) {
    return scene_noise(position, points * view.point);
}
#else
vec4 noise_of(float points) {
    return PAGE_NOISE * (noise4(vec3(on_page(paint.reduction * gl_FragCoord.xy) / points, 0.5)) - 0.5);
}
#endif

void main() {
    vec4 large = noise_of(LARGE), medium = noise_of(MEDIUM), small = noise_of(SMALL);
    broad = 0.5 + mat3x4(large, medium.yzwx, small) * BROAD_MIX;
    fine = 0.5 + mat3x4(large.wxyz, medium, small.zwxy) * FINE_MIX;
    displacement = 0.5 + mat3x4(large, medium.zwxy, small) * DISPLACEMENT_MIX;
#ifdef HAS_UNSHARP
    nearness = is_on_object() ? nearness_of(texelFetch(surface_depth, sample_here(), 0).r) : 0.0;
#endif
}
