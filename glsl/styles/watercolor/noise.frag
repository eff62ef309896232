// The unevenness of the washes. It lies on the surfaces, so it moves with them and not with the
// camera, and it has the same size on the page at any distance.
#include "common/patterns.glsl"
#include "styles/watercolor/maps.glsl"

layout(constant_id = 0) const bool IS_TIED_TO_SCENE = true;

layout(location = 0) out vec4 broad;  // the flow of each wash, the shift of hue, and wetness
layout(location = 1) out vec4 fine;   // where each wash's glazes end, blooms, and gaps
layout(location = 2) out vec4 strays; // how each wash is displaced
layout(location = 3) out float nearness;

vec3 position;

vec4 noise_of(float points) {
    vec2 place = paint.reduction * gl_FragCoord.xy;
    return IS_TIED_TO_SCENE ? scene_noise(position, points * view.point) : 0.8 * (noise4(vec3(on_page(place) / points, 0.5)) - 0.5);
}

void main() {
    vec2 place = min(floor(paint.reduction * gl_FragCoord.xy), view.size - 1.0);
    float depth = texelFetch(surface_depth, ivec2(place), 0).r;
    bool is_surface = texelFetch(surface_faces, ivec2(place), 0).w > 0.0;
    // The surroundings are painted on a backdrop through the subject.
    position = position_at(place + 0.5, is_surface ? depth : depth_at(paint.focus));
    nearness = is_surface ? nearness_of(depth) : 0.0;

    vec4 large = noise_of(110.0), medium = noise_of(30.0), small = noise_of(7.0);
    broad = 0.5 + 0.85 * large + 0.16 * medium.yzwx;
    fine = 0.5 + 0.55 * large.wxyz + 0.45 * medium + 0.09 * small.zwxy;
    strays = 0.5 + 0.7 * medium.zwxy + 0.4 * small;
}
