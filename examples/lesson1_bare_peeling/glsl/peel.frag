#version 450

layout(binding = 0) uniform sampler2D previous_depth;
layout(push_constant) uniform Layer { bool is_first, keeps_equal; };

layout(location = 0) in vec3 position;
layout(location = 0) out vec4 color;

void main() {
    vec3 normal = normalize(cross(dFdy(position), dFdx(position)));
    color = vec4(pow(0.5 + 0.5 * normal, vec3(2.2)), 1.0);

    // The first depth test: only what lies behind the previous layer goes on to the second.
    float previous = texelFetch(previous_depth, ivec2(gl_FragCoord.xy), 0).r;
    bool is_behind = keeps_equal ? gl_FragCoord.z >= previous : gl_FragCoord.z > previous;
    if (!is_first && !is_behind) {
        discard;
    }
}
