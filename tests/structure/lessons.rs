//! The lessons stay short, and `unsafe` stays where it belongs.

use crate::{sources, words};

#[test]
fn a_lesson_with_its_shaders_can_be_read_in_one_sitting() {
    for lesson in 1..=6 {
        let files = sources("examples")
            .into_iter()
            .filter(|(file, _)| file.starts_with(&format!("examples/lesson{lesson}_")));
        let lines: usize = files.map(|(_, text)| text.lines().count()).sum();
        assert!(
            (50..if lesson == 1 { 600 } else { 200 }).contains(&lines),
            "lesson {lesson} has {lines} lines"
        );
    }
}

#[test]
fn only_the_gpu_layer_and_lesson_1_allow_unsafe_code() {
    for (file, text) in [sources("src"), sources("examples")].concat() {
        let is_lesson = file.starts_with("examples/lesson1_");
        assert!(
            is_lesson || file.starts_with("src/gpu/") || words(&text).all(|word| word != "unsafe_code"),
            "{file}"
        );
        assert!(!is_lesson || !text.contains("veduta::"), "{file} uses Veduta");
    }
}
