// Hatch lines that waver and vary in pressure, as a hand's do. This goes beyond the paper.
#include "common/noise.glsl"
#include "styles/ink/ink.glsl"

layout(constant_id = 3) const bool WOBBLES = false;

// The size of the noise across and along the lines, and how far it shifts them, in line spacings.
const vec2 WOBBLE_SIZE = vec2(2.0, 9.0);
const float WOBBLE_SHIFT = 0.42;
// How much it changes the pressure, and the most pressure.
const float WOBBLE_PRESSURE = 0.7, MOST_PRESSURE = 1.3;

struct Wobble {
    float shift; // in pixels
    float pressure;
};

// Noise of two sizes is blended as the levels are, so it stays on the surface, and still has the same
// size on the page at any distance.
Wobble wobble_at(vec2 texels, float level) {
    if (!WOBBLES) {
        return Wobble(0.0, 1.0);
    }
    vec2 place = texels * exp2(-floor(level)) / (ink.spacing * WOBBLE_SIZE);
    vec2 noise = ink.wobble * (mix(noise4(place).xy, noise4(0.5 * place).xy, fract(level)) - 0.5);
    float pressure = clamp(1.0 + WOBBLE_PRESSURE * noise.y, 0.0, MOST_PRESSURE);
    return Wobble(WOBBLE_SHIFT * noise.x * ink.spacing, pressure);
}
