// §3.1.3: a quad of constant width on screen around each edge, with room for round ends.
#include "common/part_table.glsl"
#include "passes/lines/quad.glsl"
#include "styles/ink/ink.glsl"

layout(location = 0) flat out vec3 start;
layout(location = 1) flat out vec3 end;
layout(location = 2) out float width;
layout(location = 3) out vec3 color;
layout(location = 4) flat out float seams;

void main() {
    Edge edge = edges[edge_number()];
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width, segment);
    vec2 corner = quad_corner();
    vec3 here = corner.x == 0.0 ? segment.a : segment.b;
    start = segment.a;
    end = segment.b;
    seams = edge.kind == MARKED ? 1.0 : pen.seams;

    // A crease widens gradually as it turns into a silhouette, so that nothing pops.
    vec2 faces = facing(edge);
    float outlining = edge.kind == SHARP ? 1.0 - smoothstep(0.0, 0.04, faces.x * faces.y) : edge.kind == CANDIDATE ? 0.6 : 0.0;
    float share = thinned(edge.detail, distance_at(0.5 * (start.z + end.z)));
    width = pen.width * share * mix(1.0, ink.silhouette, outlining * share);

    Part part = parts[edge.parts.x];
    vec3 position = mix(edge.ends[0], edge.ends[1], corner.x == 0.0 ? segment.kept.x : segment.kept.y);
    color = lightened((part.flags & PART_PLAIN) != 0 ? part.color.rgb : pen.color, position.y, fading_at(part, position));

    vec2 along = start.xy == end.xy ? vec2(1.0, 0.0) : normalize(end.xy - start.xy);
    float radius = 0.5 * max(width, 1.0) + 0.5;
    gl_Position = at_sample(here.xy + radius * ((2.0 * corner.x - 1.0) * along + corner.y * vec2(-along.y, along.x)));
}
