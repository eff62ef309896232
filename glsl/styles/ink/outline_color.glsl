// §3.3: the colour of an outline at one of its points.
#include "common/part_table.glsl"
#include "passes/lines/edge.glsl"
#include "styles/ink/ink.glsl"

vec3 outline_color(Edge edge, vec3 position) {
    Part part = parts[edge.parts.x];
    vec3 color = (part.flags & PART_PLAIN) != 0 ? part.color.rgb : ink.color;
    return lightened(color, position.y, fading_at(part, position));
}
