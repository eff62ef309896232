// Shade that the hatching itself carries. The paper names this as future work (§5).
#include "styles/ink/hatch.glsl"

// The part of a tone over which its lines come in. It is short, so that they are seldom grey.
const vec2 TONE_FADE = vec2(0.25, 0.75);
// The darkness over which the first lines appear.
const vec2 FIRST_LINES = vec2(0.03, 0.12);
// The tones at no darkness, and those gained for each unit of it, up to the third.
const float FIRST_TONES = 1.2, TONES_PER_DARKNESS = 5.5, THIRD_TONE = 3.0;
// From this darkness on, the fourth tone comes in at this rate.
const float FOURTH_TONE_START = 0.6, FOURTH_TONE_RATE = 4.0;
// And the lines across the others.
const float CROSSING_START = 0.46, CROSSING_RATE = 5.0;

// The ink of `amount` tones, from 0 to 4.
float ink_of_tones(vec4 tones, float amount) {
    vec4 reached = smoothstep(TONE_FADE.x, TONE_FADE.y, amount - vec4(0.0, 1.0, 2.0, 3.0));
    return dot(tones, reached - vec4(reached.yzw, 0.0));
}

// Hatching for a darkness from 0 to 1: first closer lines, then lines across them.
float hatched_shade(Spot spot, Hatch lines, float darkness) {
    float tones = min(FIRST_TONES + TONES_PER_DARKNESS * darkness, THIRD_TONE);
    tones *= smoothstep(FIRST_LINES.x, FIRST_LINES.y, darkness);
    float first =
        ink_of_tones(lines.tones, tones + FOURTH_TONE_RATE * max(darkness - FOURTH_TONE_START, 0.0));
    float crossing = 1.0 + CROSSING_RATE * (darkness - CROSSING_START);
    // A sampler's own derivatives need the neighbouring samples to read the map too.
    if (crossing <= 1.0 + TONE_FADE.x && HATCH_LOOKUP != HARDWARE) {
        return first;
    }
    vec4 across = hatch(spot, vec2(ink.slant.y, -ink.slant.x)).tones;
    return 1.0 - (1.0 - first) * (1.0 - ink_of_tones(vec4(0.0, across.yzw), crossing));
}
