// Shadows where the data has no ground: they fall on the paper.
#include "styles/city/shadowed.glsl"

layout(location = 0) out vec4 color;

void main() {
    vec3 start = view.eye + (view.is_ortho ? across_view(gl_FragCoord.xy) : vec3(0.0));
    vec3 ray = ray_through(gl_FragCoord.xy);
    vec3 position = start + ray * max(start.y - city.ground, 1e-3 * view.scene_size) / max(-ray.y, 1e-3);
    vec3 tone = mix(shadowed(position, vec3(0.0, 1.0, 0.0)), vec3(1.0), fog_at(position));
    // The least opaque colour that does this to the paper, so that it also suits a transparent picture.
    float alpha = 1.0 - min(tone.r, min(tone.g, tone.b));
    color = vec4(city.paper * (tone - (1.0 - alpha)), alpha);
}
