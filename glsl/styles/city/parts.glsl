// What the city style knows of every part, by its number.
#include "styles/city/city.glsl"

struct CityPart {
    vec3 color;  // the light tone
    vec3 flat_roof; // and that of its flat roofs
    uint role;
    vec3 ground; // the plane that its shadow falls on: y is its dot product with (x, z, 1)
    float foot;  // the level that its object starts at
    float height;
    uint object;
    bool is_landmark;
};

layout(scalar, binding = 5) readonly buffer CityParts {
    CityPart city_parts[];
};
