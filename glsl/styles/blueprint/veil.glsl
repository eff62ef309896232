// How much of the mixing colour the first layer adds: more where it faces the light, and all of
// it where a section has cut it.
float first_veil(vec4 encoded_normal, float mixing, float relief) {
    float light = max(dot(2.0 * encoded_normal.xyz - 1.0, normalize(vec3(-0.5, 0.8, 0.35))), 0.0);
    return max(mixing + relief * light, encoded_normal.w);
}
