// A plain line with round ends, which close the joints as the paper's points do.
#ifndef LINE_GLSL
#define LINE_GLSL

struct Line {
    vec3 a, b;     // its edge, which decides where it is hidden
    vec4 ends;     // where it is drawn from, and where to
    float width;
    float inset;   // the share at either end of the edge that has no say in that
    float seams;
    vec4 coverage;
};

// The share of the sample at `place` that the line covers.
float covered(Line line, vec2 place) {
    vec2 span = line.ends.zw - line.ends.xy, offset = place - line.ends.xy;
    float t = clamp(dot(offset, span) / max(dot(span, span), 1e-9), 0.0, 1.0);
    // A line thinner than a sample is drawn one sample wide, and fainter.
    return clamp(0.5 * max(line.width, 1.0) + 0.5 - length(offset - t * span), 0.0, 1.0) * min(line.width, 1.0);
}

#endif
