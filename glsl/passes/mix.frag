// Mixes styles in one picture (Freudenberg et al., §2.1). It adds one style's layer: either where the
// style owns the pixel's solid, or where it does not.
layout(constant_id = 0) const bool IS_OWNER = true;

layout(binding = 4) uniform sampler2D layer;
layout(binding = 5) uniform usampler2D owners;
layout(binding = 6) readonly buffer Weights {
    float weights[];
};
layout(scalar, binding = PARAMETERS) uniform Mix {
    float reach;
};

layout(location = 0) out vec4 color;

float weight_at(vec2 place) {
    uint owner = texelFetch(owners, clamp(ivec2(place), ivec2(0), textureSize(owners, 0) - 1), 0).r;
    return owner == 0 ? 0.0 : weights[owner - 1];
}

void main() {
    vec2 place = gl_FragCoord.xy;
    float weight = weight_at(place);
    if (!IS_OWNER) {
        // A stroke that overhangs its object fades with that object.
        vec2 crossed = vec2(reach, -reach);
        float beside = max(max(weight_at(place + reach), weight_at(place - reach)),
                           max(weight_at(place + crossed), weight_at(place - crossed)));
        weight = weight > 0.0 ? 0.0 : beside > 0.0 ? beside : 1.0;
    }
    color = weight * texelFetch(layer, ivec2(place), 0);
}
