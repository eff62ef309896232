// An outline whose width depends on its edge: thinner on narrow features, and wider on silhouettes.
// This goes beyond the paper.
#include "passes/lines/line.glsl"
#include "passes/lines/thinning.glsl"
#include "styles/ink/outline_color.glsl"

// A smooth surface's silhouette gains this share of the width that a sharp one does.
const float SMOOTH_SILHOUETTE = 0.6;

float outline_width(Edge edge, Segment segment) {
    float outlining = edge.kind == SHARP ? silhouette_weight(edge)
                    : edge.kind == CANDIDATE ? SMOOTH_SILHOUETTE : 0.0;
    float share = width_share(edge, segment);
    return pen.width * share * mix(1.0, ink.silhouette, outlining * share);
}

// The outline of an edge, in the colour that it has at `along`, from 0 at its start to 1 at its end.
Line outline_of(uint number, float along) {
    Edge edge = edges[number];
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width, segment);
    vec3 position = mix(edge.ends[0], edge.ends[1], mix(segment.kept.x, segment.kept.y, along));
    vec4 ends = vec4(segment.a.xy, segment.b.xy), coverage = as_coverage(outline_color(edge, position), 1.0);
    float seams = strength_on_flat(edge, pen.seams);
    return Line(segment.a, segment.b, ends, outline_width(edge, segment), 0.0, seams, coverage);
}
