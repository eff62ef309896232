// The farthest depth in each square of samples. Whatever lies behind that is hidden there.
layout(constant_id = 0) const int SIDE = 16;

layout(binding = 4) uniform sampler2D depth;

layout(location = 0) out float farthest;

void main() {
    vec4 least = vec4(1.0);
    for (int y = 1; y < SIDE; y += 2) {
        for (int x = 1; x < SIDE; x += 2) {
            least = min(least, textureGather(depth, (SIDE * floor(gl_FragCoord.xy) + vec2(x, y)) / textureSize(depth, 0)));
        }
    }
    farthest = min(min(least.x, least.y), min(least.z, least.w));
}
