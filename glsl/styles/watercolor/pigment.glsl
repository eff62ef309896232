// Pigment as absorption: paper under an absorption `a` shows exp(-a) of its sRGB value.

vec3 absorption_of(vec3 shown) {
    return -log(max(shown, 0.06));
}

// No pigment is as pure as a screen's primaries. Each absorbs some of what it should pass, and
// greens most, which turns a CAD file's neon into sap green.
vec3 as_pigment(vec3 absorption) {
    float green = max(min(absorption.r, absorption.b) - absorption.g, 0.0);
    return absorption + green * vec3(-0.55, 0.16, -0.15) + 0.05 * (max(absorption.r, max(absorption.g, absorption.b)) - absorption);
}

// Eight bits hold an absorption up to 3, with the finest steps in the palest washes.
vec4 stored(vec4 absorption) {
    return sqrt(absorption / 3.0);
}

vec4 unstored(vec4 texel) {
    return 3.0 * texel * texel;
}
