// `watercolor.freshness` and `watercolor.clean_shade`: what real pigments absorb.
#include "styles/watercolor/paint.glsl"

// No pigment is as pure as a screen's primaries. Each absorbs this share of what it should pass, and
// greens shift by this, which turns a CAD file's neon into sap green.
const float IMPURITY = 0.05;
const vec3 SAP_GREEN_SHIFT = vec3(-0.55, 0.16, -0.15);
// Even the strongest colour lets much of the paper through: its absorption is compressed by this.
const float TRANSPARENCY = 0.24;
// The shade is so much of its own pigment and so much of the colour beneath. Over a colour that absorbs
// blue, its own absorbs this much less in each channel.
const float OWN_SHADE = 0.62, COLOR_IN_SHADE = 0.4;
const vec3 SHADE_OVER_WARM = vec3(2.2, 0.6, 0.0);

vec3 as_pigment(vec3 absorption) {
    if (!HAS_FRESHNESS) {
        return absorption;
    }
    float green = max(min(absorption.r, absorption.b) - absorption.g, 0.0);
    vec3 impure = absorption + green * SAP_GREEN_SHIFT + IMPURITY * (largest(absorption) - absorption);
    absorption = mix(absorption, impure, min(paint.freshness, 1.0));
    return absorption / (1.0 + TRANSPARENCY * paint.freshness * largest(absorption));
}

// The ambient wash takes up some of the colour that it lies on, since blue over orange would be mud.
vec3 shade_over(vec3 shade, vec3 detail) {
    vec3 clean = OWN_SHADE * shade / (1.0 + detail.b * SHADE_OVER_WARM) + COLOR_IN_SHADE * detail;
    return HAS_CLEAN_SHADE ? clean : OWN_SHADE * shade;
}
