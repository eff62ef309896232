// Work whose cost is known: each step depends on the one before it, so the compiler can leave none out.
layout(scalar, binding = PARAMETERS) uniform Work {
    uint steps;
};

layout(location = 0) out vec4 color;

void main() {
    vec2 value = 0.01 * gl_FragCoord.xy;
    for (uint step = 0; step < steps; step++) {
        value += 0.05 * sin(value.yx);
    }
    color = vec4(fract(value), 0.5, 1.0);
}
