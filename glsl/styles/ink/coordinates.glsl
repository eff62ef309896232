// Where on its maps a surface lies: by the mesh's own coordinates (§3.2.1), or else by its position.
#include "common/view.glsl"
#include "common/material.glsl"
#include "common/mapping.glsl"
#include "styles/ink/form_hatching.glsl"
#include "styles/ink/ink.glsl"
#include "styles/ink/lookups.glsl"

// A surface is curved if its normal turns by this many radians over the scene's size.
const float CURVED = 0.2;

mat2x3 position_steps() {
    return mat2x3(dFdx(surface_position), dFdy(surface_position));
}

// The mesh's own coordinates are taken to span one tile of the ink map.
Spot authored_or(Spot projected) {
    vec2 to_scene = ink.tile * vec2(1.0, -1.0);
    Spot authored =
        Spot(surface_uv * to_scene, mat2(dFdx(surface_uv) * to_scene, dFdy(surface_uv) * to_scene));
    return ink.is_authored && has_flag(PART_HAS_UV) ? authored : projected;
}

Spot hatch_spot(vec3 normal) {
    mat2x3 axes = FOLLOWS_FORM && has_flag(PART_CURVED) ? section_axes() : box_axes(normal);
    return authored_or(spot_on(surface_position, position_steps(), axes));
}

Spot ink_map_spot(vec3 normal) {
    mat2x3 steps = position_steps();
    bool is_curved =
        length(fwidth(normal)) * view.scene_size > CURVED * length(abs(steps[0]) + abs(steps[1]));
    return authored_or(spot_on(surface_position, steps, face_axes(is_curved ? faceted(normal) : normal)));
}
