// What `billboard.glsl` hands to `stroke.frag`: the fields of `Stroke`.
// Define VARYING as `in` or `out` first.
layout(location = 0) flat VARYING vec3 edge_start;
layout(location = 1) flat VARYING vec3 edge_end;
layout(location = 2) flat VARYING vec4 stroke_ends;
layout(location = 3) flat VARYING vec4 stroke_look; // width, has_ends, repeats and phase
layout(location = 4) flat VARYING vec2 stroke_kept;
layout(location = 5) VARYING vec4 stroke_coverage;
layout(location = 6) flat VARYING float stroke_seams;
