// Texture coordinates from the surface itself, in scene units. They do not move with the camera.
#ifndef MAPPING_GLSL
#define MAPPING_GLSL

// Unequal, so that a roof of 45 degrees does not dither between two sides of the box.
const vec3 SIDE_WEIGHTS = vec3(1.0, 0.93, 1.03);
// The normal's y above which a face is level.
const float LEVEL_FACE = 0.995;

// The axes of the side of a box that `normal` faces most. They are the same across a curved
// surface, so lines follow its form.
mat2x3 box_axes(vec3 normal) {
    vec3 facing = abs(normal) * SIDE_WEIGHTS;
    if (facing.y > max(facing.x, facing.z)) {
        return mat2x3(1.0, 0.0, 0.0, 0.0, 0.0, -1.0);
    }
    // The level axis runs to the right on every side, so slanted lines spiral around a column.
    vec3 level = facing.x > facing.z ? vec3(0.0, 0.0, -sign(normal.x)) : vec3(sign(normal.z), 0.0, 0.0);
    return mat2x3(level, vec3(0.0, 1.0, 0.0));
}

// One axis level along the face, and one up its slope, so that courses of bricks or tiles lie true.
mat2x3 face_axes(vec3 normal) {
    if (abs(normal.y) > LEVEL_FACE) {
        return box_axes(normal);
    }
    vec3 along = normalize(vec3(normal.z, 0.0, -normal.x));
    return mat2x3(along, vec3(0.0, 1.0 / length(normal.xz), 0.0));
}

// A curved surface's normal, held still over each of 24 sectors and a few slopes.
vec3 faceted(vec3 normal) {
    const float STEP = radians(15.0);
    const float OFF_COMMON_SLOPES = 0.13; // in steps, so that no usual roof lies between two
    float azimuth = round(atan(normal.x, normal.z + 1e-6) / STEP) * STEP;
    float tilt = round(asin(clamp(normal.y, -1.0, 1.0)) / STEP + OFF_COMMON_SLOPES) * STEP;
    return vec3(sin(azimuth) * cos(tilt), sin(tilt), cos(azimuth) * cos(tilt));
}

#endif
