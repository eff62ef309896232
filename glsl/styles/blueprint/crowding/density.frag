// `blueprint.declutter`: the share of a cell that hidden lines cover. The cells lie on the page, so that
// tiles agree. This goes beyond the paper.
#include "styles/blueprint/crowding/cells.glsl"

// Lines this faint count in full.
const float FAINT_LINE = 0.25;

layout(binding = 4) uniform sampler2D ink;

layout(location = 0) out float density;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * CELL - ivec2(cell_offset());
    float sum = 0.0;
    // Each tap takes 2 by 2 samples.
    for (int y = 1; y < CELL; y += 2) {
        for (int x = 1; x < CELL; x += 2) {
            sum += min(textureLod(ink, (corner + ivec2(x, y)) / view.size, 0.0).g / FAINT_LINE, 2.0);
        }
    }
    density = sum * view.point / float(CELL * CELL / 4);
}
