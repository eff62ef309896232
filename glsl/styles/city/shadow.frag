// Writes the shadow's strength.
layout(location = 0) in float strength;
layout(location = 0) out float shadow;

void main() {
    shadow = strength;
}
