// Reads the noise, and knows the paper and where the painting ends.
#include "common/patterns.glsl"
#include "styles/watercolor/paint.glsl"

layout(binding = 10) uniform sampler2D broad_noise;
layout(binding = 11) uniform sampler2D fine_noise;
layout(binding = 12) uniform sampler2D strays;

// This sample's value in one of the smooth images.
vec4 enlarged(sampler2D image) {
    return bilinear(image, gl_FragCoord.xy / paint.reduction, vec2(0.0));
}

#define NOISE(image) (2.0 * enlarged(image) - 1.0)

// The height of the paper, from about -1 to 1. It belongs to the page, whatever the dpi.
float paper_height(vec2 place) {
    vec2 grains = mat2(0.87, 0.5, -0.5, 0.87) * on_page(place) / paint.grain;
    return 1.5 * (noise4(grains).x - 0.5) + 1.1 * (noise4(0.43 * grains.yx + 7.0).y - 0.5);
}

// How far inside the loose edge this sample is: 0 at the page's border, and 1 a border's width in.
float inside_border() {
    vec2 half_page = 0.5 * view.picture;
    float width = max(2.0 * paint.border * min(half_page.x, half_page.y), 1e-3), rounding = 2.5 * width;
    vec2 corner = abs(gl_FragCoord.xy + view.origin - half_page) - half_page + rounding;
    return paint.border > 0.0 ? (rounding - length(max(corner, 0.0)) - min(max(corner.x, corner.y), 0.0)) / width : 100.0;
}
