// The attributes of the scene's vertices, which are already in world space.
layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec2 vertex_uv;
layout(location = 3) in vec4 vertex_color; // sRGB
layout(location = 4) in uint vertex_part;
layout(location = 5) in float vertex_curved; // 1 on a curved surface, and 0 on a plane

// Passes that draw the same triangle must agree on its depth to the last bit.
invariant gl_Position;
