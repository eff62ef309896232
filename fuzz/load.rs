//! Loads libFuzzer's input as the file that `FUZZ_FILE` names, through `FUZZ_INPUT` if that refers to it.
#![no_main]

use std::env::var;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = var("FUZZ_FILE").expect("`fuzz/run` sets FUZZ_FILE");
    std::fs::write(&file, bytes).expect("the folder can be written to");
    if let Ok(scene) = veduta::Scene::load(var("FUZZ_INPUT").unwrap_or(file)) {
        _ = scene.info(&scene.shot().settings);
    }
});
