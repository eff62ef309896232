// Texture coordinates from the surface itself, in scene units. They do not move with the camera.
#ifndef MAPPING_GLSL
#define MAPPING_GLSL

// The axes of the side of a box that `normal` faces most. They are the same across a curved
// surface, so lines follow its form. The odd weights keep a roof of 45 degrees from dithering.
mat2x3 box_axes(vec3 normal) {
    vec3 facing = abs(normal) * vec3(1.0, 0.93, 1.03);
    if (facing.y > max(facing.x, facing.z)) {
        return mat2x3(1.0, 0.0, 0.0, 0.0, 0.0, -1.0);
    }
    // The level axis runs to the right on every side, so slanted lines spiral around a column.
    return mat2x3(facing.x > facing.z ? vec3(0.0, 0.0, -sign(normal.x)) : vec3(sign(normal.z), 0.0, 0.0), vec3(0.0, 1.0, 0.0));
}

// One axis level along the face, and one up its slope, so that courses of bricks or tiles lie true.
mat2x3 face_axes(vec3 normal) {
    if (abs(normal.y) > 0.995) {
        return box_axes(normal);
    }
    vec3 along = normalize(vec3(normal.z, 0.0, -normal.x));
    return mat2x3(along, vec3(0.0, 1.0 / length(normal.xz), 0.0));
}

// A curved surface's normal, held still over each of 24 sectors and a few slopes.
vec3 faceted(vec3 normal) {
    const float STEP = radians(15.0);
    float azimuth = round(atan(normal.x, normal.z + 1e-6) / STEP) * STEP;
    float tilt = round(asin(clamp(normal.y, -1.0, 1.0)) / STEP + 0.13) * STEP;
    return vec3(sin(azimuth) * cos(tilt), sin(tilt), cos(azimuth) * cos(tilt));
}

#endif
