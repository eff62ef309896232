// Finds out whether this driver blends mip levels under anisotropic filtering. It takes one sample, whose
// footprint is 1 to 4 and half-way between levels 1 and 2.
const float LEVEL = 1.5, ELONGATION = 4.0;

layout(binding = 4) uniform sampler2D levels;

layout(location = 0) out float answer;

void main() {
    float side = exp2(LEVEL) / textureSize(levels, 0).x;
    answer = textureGrad(levels, vec2(0.5), vec2(side, 0.0), vec2(0.0, ELONGATION * side)).r;
}
