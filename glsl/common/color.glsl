// Colour conversions. The numbers are those of the sRGB standard.
#ifndef COLOR_GLSL
#define COLOR_GLSL

vec3 from_srgb(vec3 stored) {
    return mix(stored / 12.92, pow((stored + 0.055) / 1.055, vec3(2.4)), greaterThan(stored, vec3(0.04045)));
}

vec3 to_srgb(vec3 light) {
    bvec3 is_curved = greaterThan(light, vec3(0.0031308));
    return mix(12.92 * light, 1.055 * pow(max(light, 0.0), vec3(1.0 / 2.4)) - 0.055, is_curved);
}

float luminance(vec3 light) {
    return dot(light, vec3(0.2126, 0.7152, 0.0722));
}

// About as even in steps as the eye sees it.
float lightness(vec3 light) {
    return sqrt(max(luminance(light), 0.0));
}

float largest(vec3 values) {
    return max(values.x, max(values.y, values.z));
}

float smallest(vec3 values) {
    return min(values.x, min(values.y, values.z));
}

// `pow` for a colour that may be black. Vulkan leaves pow(0, 0) undefined.
vec3 power(vec3 color, vec3 exponent) {
    return pow(max(color, 1e-12), exponent);
}

// Lays a colour with coverage `alpha` over a premultiplied one.
vec4 over(vec3 color, float alpha, vec4 below) {
    return mix(below, vec4(color, 1.0), alpha);
}

// The most transparent premultiplied colour that looks like `tint` on white.
vec4 as_glaze(vec3 tint) {
    float passed = smallest(tint);
    return vec4(tint - passed, 1.0 - passed);
}

#endif
