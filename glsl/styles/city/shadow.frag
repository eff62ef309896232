// §7: draws the buildings' shadows into a mask, as their strength.
layout(location = 0) in float strength;
layout(location = 0) out float shadow;

void main() {
    shadow = strength;
}
