#version 450

layout(location = 0) in vec3 corner;
layout(location = 0) out vec3 position;

// An orthographic view along -Z. In Vulkan, y runs down and depth from 0 to 1.
void main() {
    position = corner;
    gl_Position = vec4(corner.x, -corner.y, 0.5 - 0.25 * corner.z, 1.0);
}
