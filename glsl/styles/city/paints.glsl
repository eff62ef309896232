// The paint of every part, by its number.
#include "styles/city/city.glsl"

layout(scalar, binding = 5) readonly buffer Paints {
    Paint paints[];
};
