// Pigment as absorption: paper under an absorption `a` shows exp(-a) of its sRGB value.

vec3 absorption_of(vec3 shown) {
    return -log(max(shown, 0.06));
}

// Eight bits hold an absorption up to 3, with the finest steps in the palest washes.
vec4 stored(vec4 absorption) {
    return sqrt(absorption / 3.0);
}

vec4 unstored(vec4 texel) {
    return 3.0 * texel * texel;
}
