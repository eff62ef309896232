// §5: the washes dry on the paper. Pigment runs, pools, gathers at the edges and settles in the grain.
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/unevenness.glsl"
#include "styles/watercolor/pigment.glsl"

layout(binding = 3) uniform sampler2D laid;
layout(binding = 9) uniform sampler2D rim;
layout(binding = 13) uniform sampler2D diffused;
layout(binding = 14) uniform sampler2D strokes;

layout(location = 0) out vec4 color;

// A backrun: water creeping into a drying wash pushes the pigment ahead of it, into a frilled line.
float bloom(float level) {
    return level > 0.0 ? 0.3 * exp(-45.0 * level) - 0.2 * smoothstep(0.0, 0.12, level) : 0.3 * exp(14.0 * level);
}

void main() {
    vec4 broad = NOISE(broad_noise), fine = NOISE(fine_noise);
    float grain = paper_height(gl_FragCoord.xy);
    vec4 sharp = HERE(laid);

    // The detail wash is in rgb, and the ambient wash in alpha.
    vec4 wetness = 0.45 * paint.diffusion * smoothstep(0.1, 0.6, vec4(vec3(broad.w), -broad.w) + 0.1 * grain);
    vec4 washes = unstored(mix(sharp, enlarged(diffused), wetness));
    // A wash's edge is where it has more pigment than its surroundings.
    vec4 excess = max(unstored(sharp) - unstored(HERE(rim)), 0.0);
    washes += paint.edge_darkening * (1.0 - 2.0 * min(wetness, 0.5)) * min(2.0 * excess, 0.55 * washes);

    float frill = 0.025 * grain + 0.25 * NOISE(strays).y;
    vec2 flow = 0.42 * broad.xy + 0.16 * fine.zw + vec2(bloom(fine.z + frill - 0.42), bloom(frill - fine.z - 0.46));
    washes *= max(1.0 + paint.flow * flow.xxxy, 0.0);
    // Pigments of a mixture part as they flow, so a wash leans now to warm and now to cool.
    vec3 parting = 1.0 + paint.flow * broad.z * vec3(0.2, -0.02, -0.16);
    vec3 shade = absorption_of(to_srgb(paint.contrast_color)) * (1.0 + paint.flow * broad.z * vec3(0.3, -0.12, -0.1));
    // The shade's heavy pigment granulates most. It takes up some of the colour that it lies on,
    // since blue over orange would be mud.
    vec3 detail = washes.rgb * parting * (1.0 - 0.15 * paint.granulation * grain / (1.0 + washes.rgb));
    vec3 ambient = washes.a * (0.62 * shade / (1.0 + washes.b * vec3(2.2, 0.6, 0.0)) + 0.4 * washes.rgb) * (1.0 - 0.24 * paint.granulation * grain);
    vec3 passed = exp(-max(detail + ambient, 0.0));

    // The pencil skips the hollows, and goes on a little beyond the paint.
    vec4 pencil = HERE(strokes) * smoothstep(0.15, 0.9, inside_border() + 0.4 * fine.x) * clamp(0.95 + 0.2 * grain + 0.5 * fine.y, 0.0, 1.0);
    passed *= 1.0 - pencil.a * (1.0 - to_srgb(paint.line_color));

    // The paper's relief, lit from the upper left.
    float relief = 1.0 - 0.012 * min(paint.granulation, 1.5) * (0.5 + paper_height(gl_FragCoord.xy - 0.5 * view.point) - grain);
    vec3 painted = paint.paper * from_srgb(passed * min(relief, 1.0));

    vec4 face = HERE(surface_faces);
    bool is_others = face.w == 0.0 && face.y == 0.0 && HERE(surface_depth).r > 0.0;
    if (face.w > 0.0 || (paint.fills_page && !is_others)) {
        color = vec4(painted, 1.0);
    } else {
        // Off our objects there is no paper, so the paint becomes the least opaque colour that looks the same on white.
        vec3 light = from_srgb(passed);
        float alpha = 1.0 - min(light.r, min(light.g, light.b));
        color = vec4(light - (1.0 - alpha), alpha);
    }
}
