// Where a stroke lies on its edge, and how it looks (Döllner and Walther, §5).
#include "common/noise.glsl"
#include "common/part_table.glsl"
#include "passes/lines/edge.glsl"

layout(scalar, binding = 12) readonly buffer Hand {
    float opacity;
    float overshoot; // how far a stroke runs past its edge's ends; negative falls short
    float tilt;      // the tangent of the most that it leans from its edge
    float variation; // how much strokes differ from each other
    float doubt;     // how much an uncertain object adds to all of these
    vec2 lengths;    // on screen: below x there is no stroke, and below y only its middle
} hand;

struct Stroke {
    vec3 a, b;      // its edge on screen
    vec2 kept;      // the part of the edge that this is
    vec4 ends;      // where it starts, and where it ends
    float width;
    float has_ends; // the weight of the textures of its start and its end
    float repeats;  // of the middle texture, along the whole edge
    float phase;
    vec4 coverage;
};

// The middle texture covers this many widths.
const float MIDDLE_LENGTH = 70.0;

// `weight` scales its width, and `color` may be translucent.
Stroke stroke_on(Edge edge, uint number, float weight, vec4 color) {
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width + pen.overshoot, segment);
    vec2 is_real_end = vec2(equal(segment.kept, vec2(0.0, 1.0)));
    float on_screen = max(distance(segment.a.xy, segment.b.xy), 1e-3);
    vec2 along = (segment.b.xy - segment.a.xy) / on_screen, across = vec2(-along.y, along.x);

    // The edge's number seeds its stroke, so the stroke is the same in every frame.
    vec4 chance = 2.0 * random4(2 * number) - 1.0, more = random4(2 * number + 1);
    float doubt = hand.doubt * (1.0 - parts[edge.parts.x].certainty);
    float variation = hand.variation + doubt;
    float share = thinned(edge.detail, distance_to(segment));
    float width = pen.width * weight * share * (1.0 + 0.25 * min(variation, 2.0) * (2.0 * more.x - 1.0));

    // The level of detail: three segments, the middle alone, then nothing. A silhouette is a
    // chain of short edges, and only its middles join up.
    bool is_chained = edge.kind == CANDIDATE;
    float has_ends = is_chained ? 0.0 : smoothstep(hand.lengths.y, 2.0 * hand.lengths.y + 1e-3, on_screen) * share;
    float presence = is_chained ? 1.0 : smoothstep(hand.lengths.x, 2.0 * hand.lengths.x + 1e-3, on_screen);

    // Figure 6: the ends move along the edge by the length, and across it by the tilt.
    float most = 0.45 * pen.overshoot;
    vec2 beyond = (hand.overshoot + 4.0 * view.point * doubt) * (1.0 + variation * chance.xy);
    beyond = clamp(beyond, -min(0.3 * on_screen, most), min(0.2 * on_screen * (1.0 + doubt), most));
    vec2 aside = 0.5 * (hand.tilt + 0.07 * doubt) * min(on_screen, 60.0 * view.point) * mix(vec2(-1.0, 1.0), chance.zw, min(2.0 * variation, 1.0));
    beyond = is_real_end * (has_ends * beyond + 0.4 * width);
    aside = is_real_end * has_ends * clamp(aside, -0.5 * most, 0.5 * most);
    vec2 start = segment.a.xy - beyond.x * along + aside.x * across, end = segment.b.xy + beyond.y * along + aside.y * across;

    float repeats = on_screen / (MIDDLE_LENGTH * pen.width * (segment.kept.y - segment.kept.x));
    vec4 coverage = as_coverage(color.rgb, color.a * hand.opacity * presence * (1.0 - 0.2 * min(variation, 2.0) * more.z));
    return Stroke(segment.a, segment.b, segment.kept, vec4(start, end), width, has_ends, repeats, is_chained ? 0.0 : more.y, coverage);
}
