// Hands one layer to the blending unit, which puts it under the layers before it.
layout(binding = 4) uniform sampler2D layer;

layout(location = 0) out vec4 color;

void main() {
    color = texelFetch(layer, ivec2(gl_FragCoord.xy), 0);
}
