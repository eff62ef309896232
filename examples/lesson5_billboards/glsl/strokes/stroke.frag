// §5: the stroke on a billboard. It is full in the middle and tapers to both ends, as a brush's does.
layout(location = 0) noperspective in vec2 place;

layout(location = 0) out vec4 color;

void main() {
    float squared = place.x * place.x;
    float half_width = 1.0 - squared * squared;
    // The border is smoothed over one sample.
    float coverage = clamp((half_width - abs(place.y)) / max(fwidth(place.y), 1e-6) + 0.5, 0.0, 1.0);
    color = vec4(0.0, 0.0, 0.0, coverage);
}
