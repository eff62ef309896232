//! Lesson 4, on a wall that faces the viewer. Both lights meet it with a cosine of 0.6.

use crate::support::Obj;

/// Two sums in half precision.
const ROUNDING: f32 = 2.0 / 1024.0;

/// The middle texel of the tone with the intensity, and of the paint.
fn wall(settings: &str) -> [[f32; 4]; 2] {
    let mut fixture = crate::fixture(Obj::default().cuboid("wall", [-1.0; 3], [1.0; 3]), "style=tone");
    let dump = fixture.plan([0.0, 0.0, 5.0], [0.0; 3], 1.0).dump(settings);
    let [tone, intensity, paint] =
        ["tone", "intensity", "paint"].map(|name| dump(name).texel(100, 75).to_vec());
    [[tone, intensity].concat(), paint].map(|texel| texel.try_into().unwrap())
}

fn assert_near(values: [f32; 4], expected: [f32; 4]) {
    assert!(
        values.iter().zip(expected).all(|(a, b)| (a - b).abs() <= ROUNDING),
        "{values:?}, not {expected:?}"
    );
}

#[test]
fn exercise_4_1_a_red_light_has_a_tone_that_sums_to_zero() {
    assert_near(wall("tone.key=#ff0000 tone.fill=#000000")[0], [0.4, -0.2, -0.2, 0.2]);
}

#[test]
fn exercise_4_2_complementary_lights_cancel_in_tone_and_add_in_intensity() {
    assert_near(wall("tone.key=#ff0000 tone.fill=#00ffff")[0], [0.0, 0.0, 0.0, 0.6]);
}

#[test]
fn exercise_4_3_without_light_the_standard_model_is_black_and_watercolor_is_bare_paper() {
    let dark = "tone.key=#000000 tone.fill=#000000";
    assert_near(wall(&format!("{dark} tone.model=standard"))[1], [0.0, 0.0, 0.0, 1.0]);
    assert_near(wall(dark)[1], [0.0; 4]);
}
