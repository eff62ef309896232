// `watercolor.flow`: pigment flows unevenly within a wash, and the pigments of a mixture part.
#include "styles/watercolor/unevenness.glsl"

// How much the broad and the fine noise thicken a wash.
const float BROAD_FLOW = 0.42, FINE_FLOW = 0.16;
// The noise at which a backrun starts in the detail wash and in the ambient wash, and what frills its edge.
const vec2 BACKRUN_START = vec2(0.42, 0.46);
const float FRILL_BY_GRAIN = 0.025, FRILL_BY_NOISE = 0.25;
// The pigment that its edge gains, how fast that falls off inside and outside, and what its inside loses.
const float BACKRUN_EDGE = 0.3, INSIDE_FALLOFF = 45.0, OUTSIDE_FALLOFF = 14.0;
const float BACKRUN_LOSS = 0.2, BACKRUN_DEPTH = 0.12;
// How each channel's absorption shifts as a wash leans to warm or to cool.
const vec3 DETAIL_PARTING = vec3(0.2, -0.02, -0.16), AMBIENT_PARTING = vec3(0.3, -0.12, -0.1);

// Water that creeps into a drying wash pushes the pigment ahead of it, into a frilled line.
float backrun(float level) {
    float inside =
        BACKRUN_EDGE * exp(-INSIDE_FALLOFF * level) - BACKRUN_LOSS * smoothstep(0.0, BACKRUN_DEPTH, level);
    return level > 0.0 ? inside : BACKRUN_EDGE * exp(OUTSIDE_FALLOFF * level);
}

// The detail wash is in rgb, and the ambient wash in alpha.
vec4 flowed(vec4 washes, Unevenness noise) {
    if (!HAS_FLOW) {
        return washes;
    }
    float frill = FRILL_BY_GRAIN * noise.grain + FRILL_BY_NOISE * noise.displacement.y;
    vec2 levels = vec2(noise.fine.z, -noise.fine.z) + frill - BACKRUN_START;
    vec2 flow =
        BROAD_FLOW * noise.broad.xy + FINE_FLOW * noise.fine.zw + vec2(backrun(levels.x), backrun(levels.y));
    return washes * max(1.0 + paint.flow * flow.xxxy, 0.0);
}

// The factor on a pigment's absorption, for one of the two PARTING constants.
vec3 parted(vec3 parting, Unevenness noise) {
    return HAS_FLOW ? 1.0 + paint.flow * noise.broad.z * parting : vec3(1.0);
}
