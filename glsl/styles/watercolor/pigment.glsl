// Pigment as absorption: paper under an absorption `a` shows exp(-a) of its sRGB value.

// No wash is darker than this.
const float DARKEST_WASH = 0.06;
// Eight bits hold an absorption up to this, with the finest steps in the palest washes.
const float MOST_ABSORPTION = 3.0;

vec3 absorption_of(vec3 shown) {
    return -log(max(shown, DARKEST_WASH));
}

vec4 encode_absorption(vec4 absorption) {
    return sqrt(max(absorption, 0.0) / MOST_ABSORPTION);
}

vec4 decode_absorption(vec4 texel) {
    return MOST_ABSORPTION * texel * texel;
}
