// Shrinks an image that has been blurred enough for that.
#include "styles/watercolor/paint.glsl"

layout(binding = 4) uniform sampler2D source;

layout(location = 0) out vec4 small;

void main() {
    small = bilinear(source, paint.reduction * gl_FragCoord.xy, vec2(0.0));
}
