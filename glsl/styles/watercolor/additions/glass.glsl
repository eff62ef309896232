// `watercolor.glass`: a cool wash on glass and mirrors, with diagonal bands where they catch the light.
// The paper names this as future work (§6).
#include "common/patterns.glsl"
#include "styles/watercolor/layers.glsl"
#include "styles/watercolor/maps.glsl"

const vec3 ACROSS_BANDS = vec3(-0.62, 0.5, 0.62);
// The bands' spacing and width in points, and the share of them that is left out.
const float BAND_SPACING = 30.0, BAND_WIDTH = 7.0, MISSING_BANDS = 0.3;
const vec3 GLASS_TINT = vec3(0.7, 0.85, 0.95);
// The detail layer's opacity on glass, how much a band takes of it, and how much glass takes of the ambient.
const float GLASS_DETAIL = 0.9, BAND_LIGHTENING = 0.8, GLASS_LIGHTENING = 0.65;

Layers with_glass(Layers layers, Surface surface) {
    if (HAS_GLASS && surface.kind == GLOSSY) {
        vec3 normal = normalize(decode_direction(HERE(surface_faces)));
        vec2 ruling = ruled_on(position_here(), normal, normalize(ACROSS_BANDS), BAND_SPACING, BAND_WIDTH);
        float band = paint.glass * ruling.x * step(MISSING_BANDS, ruling.y);
        layers.color *= mix(vec3(1.0), GLASS_TINT, paint.glass);
        layers.detail = mix(layers.detail, GLASS_DETAIL, paint.glass) * (1.0 - BAND_LIGHTENING * band);
        layers.ambient *= (1.0 - GLASS_LIGHTENING * paint.glass) * (1.0 - band);
    }
    return layers;
}
