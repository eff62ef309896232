// §4.2: the colour and the opacity of the detail layer, and the opacity of the ambient layer.
#include "styles/watercolor/equations.glsl"
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/layers.glsl"
#include "styles/watercolor/additions/easing.glsl"
#include "styles/watercolor/additions/glass.glsl"
#include "styles/watercolor/additions/palette.glsl"
#include "styles/watercolor/additions/surroundings.glsl"
#include "styles/watercolor/additions/unsharp.glsl"

// The relative light from shade to fully lit, and the contrast colour's share in the shade.
const vec2 LIT = vec2(0.45, 1.0);
const float CONTRAST_IN_SHADE = 0.6;

layout(binding = 9) uniform sampler2D lighting;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 opacity;

Surface surface_here() {
    vec4 light = HERE(lighting), map = HERE(material);
    float openness = HERE(occlusion).r * unsharp_mask(), importance = importance_of(map.a);
    uint kind = kind_in(HERE(surface_faces));
    return Surface(map.rgb, light.rgb, light.a, light.a / paint.full_light, openness, importance, kind);
}

Layers layers_on(Surface surface) {
    vec3 toned = freshened(to_srgb(clamp(toned_material(surface.material, surface.tone), 0.0, 1.0)));
    float lit = ramp(LIT, surface.relative_light);
    float contrast = CONTRAST_IN_SHADE * paint.contrast * (1.0 - lit);
    vec3 shown = with_contrast(warmed(toned, surface.material, lit), to_srgb(paint.contrast_color), contrast);
    if (HAS_EASING) {
        return Layers(shown, eased_detail(surface, toned), eased_ambient(surface), surface.importance);
    }
    float detail = detail_opacity(surface.intensity, paint.abstraction * surface.openness);
    return Layers(shown, detail, ambient_opacity(surface.intensity, surface.openness), surface.importance);
}

void main() {
    Surface surface = surface_here();
    Layers layers = is_own(surface.kind) ? with_glass(layers_on(surface), surface) : background(surface);
    color = vec4(layers.color, 1.0);
    opacity = vec4(layers.detail, layers.ambient, layers.importance, 1.0);
}
