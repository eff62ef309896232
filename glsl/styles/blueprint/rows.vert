// For each row of blocks, a quad from the first block that is not empty to the last. It takes the place
// of the full-screen triangle, so that passes skip what earlier layers have finished.
#include "common/view.glsl"
#include "passes/culling/coarse_depth.glsl"

const ivec2 CORNERS[6] =
    ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(0, 1), ivec2(1, 0), ivec2(1, 1));

void main() {
    int row = gl_VertexIndex / CORNERS.length(), columns = textureSize(coarse_depth, 0).x;
    ivec2 corner = CORNERS[gl_VertexIndex % CORNERS.length()];
    // The left corners search from the left, and the right ones from the right.
    int skipped = 0;
    while (skipped < columns && is_empty_block(ivec2(corner.x == 0 ? skipped : columns - 1 - skipped, row))) {
        skipped++;
    }
    int column = corner.x == 0 || skipped == columns ? skipped : columns - skipped;
    vec2 place = min(BLOCK * vec2(column, row + corner.y), view.size);
    gl_Position = vec4(2.0 * place / view.size - 1.0, 0.0, 1.0);
}
