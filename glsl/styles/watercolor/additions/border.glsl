// `watercolor.border`: the painting ends loosely, short of the page's edge.
#include "styles/watercolor/unevenness.glsl"

// In widths of the border: the radius of its corners, where the washes end, and how far that wanders.
const float CORNER_RADIUS = 2.5, WASH_END = 0.8, END_WANDER = 0.75;
// How much of that wandering comes from the broad, the fine and the displacement noise.
const vec3 WANDER_WEIGHTS = vec3(0.3, 0.6, 0.35);
// The ambient wash ends a little further in.
const float AMBIENT_INSET = 0.1;
// The brush runs dry over this width, later on the paper's ridges, and is this thin just inside.
const float DRY_EDGE = 0.03, DRY_GRAIN = 0.09, THINNEST_WASH = 0.55, FULL_WASH = 1.3;
// The pencil goes on a little beyond the paint.
const vec2 PENCIL_END = vec2(0.15, 0.9);
const float PENCIL_WANDER = 0.4;

// How far inside this sample is: 0 at the page's edge, and 1 a border's width in.
float inside_border() {
    vec2 half_page = 0.5 * view.picture;
    float width = max(2.0 * paint.border * min(half_page.x, half_page.y), 1e-3);
    float radius = CORNER_RADIUS * width;
    vec2 corner = abs(gl_FragCoord.xy + view.origin - half_page) - half_page + radius;
    return (radius - length(max(corner, 0.0)) - min(max(corner.x, corner.y), 0.0)) / width;
}

// The factors on the opacity of the detail wash and of the ambient wash.
vec2 washes_within_border(Unevenness noise) {
    if (!HAS_BORDER) {
        return vec2(1.0);
    }
    vec2 wander = mat3x2(noise.broad.yx, noise.fine.xy, noise.displacement.xz) * WANDER_WEIGHTS;
    vec2 inside = inside_border() - WASH_END + END_WANDER * (wander - vec2(0.0, AMBIENT_INSET));
    return smoothstep(-DRY_EDGE, DRY_EDGE, inside + DRY_GRAIN * noise.grain)
         * mix(vec2(THINNEST_WASH), vec2(1.0), smoothstep(0.0, FULL_WASH, inside));
}

float pencil_within_border(Unevenness noise) {
    return HAS_BORDER ? ramp(PENCIL_END, inside_border() + PENCIL_WANDER * noise.fine.x) : 1.0;
}
