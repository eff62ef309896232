// Averages a pixel's samples in linear light, over the background. The attachment encodes sRGB.
layout(constant_id = 0) const int SUPERSAMPLING = 1;

layout(binding = 4) uniform sampler2D layer;
layout(scalar, binding = PARAMETERS) uniform Resolve {
    vec4 background;
};

layout(location = 0) out vec4 pixel;

void main() {
    vec4 sum = vec4(0.0);
    for (int y = 0; y < SUPERSAMPLING; y++) {
        for (int x = 0; x < SUPERSAMPLING; x++) {
            sum += texelFetch(layer, SUPERSAMPLING * ivec2(gl_FragCoord.xy) + ivec2(x, y), 0);
        }
    }
    vec4 mean = sum / (SUPERSAMPLING * SUPERSAMPLING);
    pixel = mean + (1.0 - min(mean.a, 1.0)) * background;
    pixel.rgb /= max(pixel.a, 1e-4); // PNG's alpha is straight
}
