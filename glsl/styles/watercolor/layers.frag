// §4.2: the colour and the opacity of the detail layer, and the opacity of the ambient layer.
#include "styles/watercolor/maps.glsl"
#include "styles/watercolor/unevenness.glsl"

layout(binding = 9) uniform sampler2D lighting;
layout(binding = 13) uniform sampler2D soft_depth;

layout(location = 0) out vec4 color; // sRGB
layout(location = 1) out vec4 opacity;

// A painter has no grey paint. Greys are left to the paper and the shade, and hues are kept clean.
vec3 freshened(vec3 shown) {
    float grey = max(shown.r, max(shown.g, shown.b));
    vec3 hue = shown / max(grey, 0.02);
    float lifted = mix(grey, mix(0.2 + 0.95 * grey, 1.0, smoothstep(0.55, 0.85, grey)), min(paint.freshness, 1.0));
    hue = mix(vec3(1.0), pow(hue, vec3(1.0 + 0.05 * paint.freshness)), smoothstep(0.02, 0.1, grey));
    // What is left of a grey is mixed from blue and brown, and leans to the blue.
    float dullness = paint.freshness * min(hue.r, min(hue.g, hue.b));
    return hue * pow(vec3(min(lifted, 1.0)), 1.0 + dullness * dullness * vec3(0.1, 0.02, -0.2));
}

// Diagonal bands where glass and mirrors catch the light. They lie on the pane.
float glint(vec3 position, vec3 normal) {
    vec3 across = normalize(vec3(-0.62, 0.5, 0.62));
    vec2 band = ruled(dot(position, across), pace_of(across, position, normal), 30.0 * view.point, 7.0 * view.point);
    return paint.glass * band.x * step(0.3, band.y);
}

// The sky and the ground around a model, as one loose wash behind it.
void paint_surroundings(float depth, float light, vec4 broad) {
    vec2 page = (gl_FragCoord.xy + view.origin) / view.picture;
    float low = smoothstep(0.5, 0.62, page.y + 0.06 * broad.x);
    vec3 earth = mix(vec3(0.8, 0.85, 0.56), vec3(0.95, 0.84, 0.6), smoothstep(-0.4, 0.4, broad.z));
    float spread = 1.0 - smoothstep(0.55, 1.15, length((page - 0.5) * vec2(1.75, 1.9)) - 0.3 * broad.y);
    color = vec4(mix(vec3(0.62, 0.79, 0.93), earth, low), 1.0);
    float clouds = mix(0.3 + 0.7 * smoothstep(-0.45, 0.3, broad.x + 0.5 * NOISE(fine_noise).x), 1.0, low);
    opacity = vec4(paint.has_surroundings ? 0.8 * spread * clouds : 0.0, depth > 0.0 ? max(0.95 - light, 0.0) * 1.25 : 0.0, 0.3, 1.0);
}

void main() {
    float depth = HERE(surface_depth).r;
    vec4 face = HERE(surface_faces), light = HERE(lighting), map = HERE(material), broad = NOISE(broad_noise);
    float intensity = light.a / paint.full_light;
    if (face.w == 0.0) {
        // Another style's object stays blank.
        paint_surroundings(depth, intensity, broad);
        opacity.xy *= float(depth == 0.0 || face.y > 0.0);
        return;
    }
    float importance = importance_of(map.a);

    // Unsharp masking: a place where depth differs from its surroundings counts as occluded.
    float contrast = nearness_of(depth) - enlarged(soft_depth).r;
    float open = HERE(occlusion).r * (1.0 - paint.unsharp * (0.5 * smoothstep(0.0, 0.12, -contrast) + 0.35 * smoothstep(0.12, 0.5, contrast)));

    vec3 shown = freshened(to_srgb(clamp(map.rgb * (1.0 + light.rgb), 0.0, 1.0))); // equation 3
    float lit = smoothstep(0.45, 1.0, intensity), pale = min(shown.r, min(shown.g, shown.b));
    float darkness = 1.0 - smoothstep(0.25, 0.9, pale);
    // Figure 3b: warm in the light, and the contrast colour away from it.
    vec3 warm = mix(vec3(1.0, 0.9, 0.68), vec3(1.0, 0.85, 0.74), smoothstep(-0.3, 0.5, broad.z));
    // What is truly white is left as bare paper, the brightest thing in the picture.
    float whiteness = smoothstep(0.6, 0.8, min(map.r, min(map.g, map.b)));
    shown *= pow(warm, vec3(paint.warmth * (1.0 - 0.7 * whiteness) * smoothstep(0.4, 0.9, pale) * mix(0.1, 1.15, lit * lit)));
    shown *= pow(to_srgb(paint.contrast_color), vec3(0.6 * paint.contrast * (1.0 - lit)));

    // The intensity is the detail layer's opacity, and 1 - A restricts it. The restriction spares
    // strong colours and important objects, whose loss would leave the picture washed out.
    float accent = smoothstep(0.0, 0.45, 1.0 - open);
    float strictness = paint.abstraction * mix(1.0, mix(1.1, 0.85, darkness) * (1.5 - importance * 0.75), 1.0 - paint.abstraction);
    float detail = mix(1.0, accent, min(strictness, 1.0)) * mix(0.8, 1.0, min(intensity, 1.0)) * mix(0.8, 1.05, importance);
    // Where the light is fullest on an open, coloured surface, the paper shines through.
    detail *= 1.0 - 0.45 * min(paint.freshness, 1.0) * darkness * (1.0 - accent) * smoothstep(0.8, 1.3, intensity);
    // A·L_I is how light the ambient layer leaves a place, so its opacity is the rest.
    float ambient = pow(1.0 - open * smoothstep(-0.3, 0.88, intensity), 1.15) * mix(0.75, 1.05, importance);

    ambient *= float(abs(face.w - 0.8) > 0.1);
    if (face.w < 0.6) {
        float streak = glint(position_at(gl_FragCoord.xy, depth), normalize(2.0 * face.xyz - 1.0));
        shown *= mix(vec3(1.0), vec3(0.7, 0.85, 0.95), paint.glass);
        detail = mix(detail, 0.9, paint.glass) * (1.0 - 0.8 * streak);
        ambient *= (1.0 - 0.65 * paint.glass) * (1.0 - streak);
    }
    color = vec4(shown, 1.0);
    opacity = vec4(detail, ambient, importance, 1.0);
}
