// §3.1.3: an outline has a constant width on screen.
#include "common/part_table.glsl"
#include "passes/lines/edge.glsl"
#include "passes/lines/line.glsl"
#include "styles/ink/ink.glsl"

// The outline of an edge, in the colour that it has at `along`, from 0 at its start to 1 at its end.
Line outline_of(uint number, float along) {
    Edge edge = edges[number];
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width, segment);

    // A crease widens gradually as it turns into a silhouette, so that nothing pops.
    vec2 faces = facing(edge);
    float outlining = edge.kind == SHARP ? 1.0 - smoothstep(0.0, 0.04, faces.x * faces.y) : edge.kind == CANDIDATE ? 0.6 : 0.0;
    float share = thinned(edge.detail, distance_to(segment));
    float width = pen.width * share * mix(1.0, ink.silhouette, outlining * share);

    Part part = parts[edge.parts.x];
    vec3 position = mix(edge.ends[0], edge.ends[1], mix(segment.kept.x, segment.kept.y, along));
    vec3 color = lightened((part.flags & PART_PLAIN) != 0 ? part.color.rgb : pen.color, position.y, fading_at(part, position));
    return Line(segment.a, segment.b, vec4(segment.a.xy, segment.b.xy), width, 0.0, edge.kind == MARKED ? 1.0 : pen.seams, as_coverage(color, 1.0));
}
