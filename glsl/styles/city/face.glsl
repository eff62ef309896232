// What `face.vert` hands on. Define VARYING as `in` or `out` first.
layout(location = 0) VARYING vec3 face_position;
layout(location = 1) VARYING vec3 face_normal;
layout(location = 2) VARYING vec2 facade_place;     // in bays and storeys
layout(location = 3) flat VARYING vec2 facade_size; // see `Place` in facades.rs
layout(location = 4) flat VARYING vec3 face_color;
layout(location = 5) flat VARYING uvec3 face_kind;  // its role, its object, and whether that is a landmark
