//! The lessons in `examples/`, and the answers to their exercises. Everything runs under validation.
// Each lesson's `main` and part of the shared helpers are not called from here.
#![allow(dead_code)]

#[path = "../../examples/lesson1_bare_peeling/main.rs"]
mod lesson1;
#[path = "../../examples/lesson2_peeling/main.rs"]
mod lesson2;
#[path = "../../examples/lesson3_hatch_map/main.rs"]
mod lesson3;
#[path = "../../examples/lesson4_tone/main.rs"]
mod lesson4;
#[path = "../../examples/lesson5_billboards/main.rs"]
mod lesson5;
#[path = "../../examples/lesson6_timing/main.rs"]
mod lesson6;
#[path = "../render/support.rs"]
mod support;

mod billboards;
mod hatching;
mod peeling;
mod timing;
mod tone;

fn register_styles() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    let styles = [&lesson2::STYLE, &lesson3::STYLE, &lesson4::STYLE, &lesson5::STYLE, &lesson6::STYLE];
    ONCE.call_once(|| styles.into_iter().for_each(|style| veduta::register_style(style).unwrap()));
}

fn fixture(model: support::Obj, settings: &str) -> support::Fixture {
    register_styles();
    support::Fixture::obj(model, &format!("output.samples=1 {settings}"))
}
