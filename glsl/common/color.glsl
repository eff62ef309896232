// Colour conversions.
#ifndef COLOR_GLSL
#define COLOR_GLSL

vec3 from_srgb(vec3 stored) {
    return mix(stored / 12.92, pow((stored + 0.055) / 1.055, vec3(2.4)), greaterThan(stored, vec3(0.04045)));
}

vec3 to_srgb(vec3 light) {
    return mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, greaterThan(light, vec3(0.0031308)));
}

float luminance(vec3 light) {
    return dot(light, vec3(0.2126, 0.7152, 0.0722));
}

// Lays a colour with coverage `alpha` over a premultiplied one.
vec4 over(vec3 color, float alpha, vec4 below) {
    return mix(below, vec4(color, 1.0), alpha);
}

#endif
