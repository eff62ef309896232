// How strokes are drawn, and what their vertex shader hands on. Define VARYING as `in` or `out` first.
layout(scalar, binding = 12) readonly buffer Hand {
    float opacity;
    float overshoot; // how far a stroke runs past its edge's ends; negative falls short
    float tilt;      // the tangent of the most that it leans from its edge
    float variation; // how much strokes differ from each other
    float doubt;     // how much an uncertain object adds to all of these
    vec2 lengths;    // on screen: below x there is no stroke, and below y only its middle
} hand;

layout(location = 0) flat VARYING vec3 edge_start;
layout(location = 1) flat VARYING vec3 edge_end;
layout(location = 2) flat VARYING vec4 stroke_ends;  // where it starts, and where it ends
layout(location = 3) flat VARYING vec4 stroke_shape; // width, end segments' weight, repeats and phase
layout(location = 4) flat VARYING vec4 stroke_span;  // the kept part of the edge, and which ends are real
layout(location = 5) VARYING vec4 stroke_color;
