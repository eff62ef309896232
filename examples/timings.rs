//! Draws a scene as a blueprint, saves it, and prints what each pass took.
//!
//! `cargo run --release --example timings [INPUT]`

use veduta::{Renderer, Scene};

fn main() -> veduta::Result<()> {
    let scene = Scene::load(std::env::args().nth(1).unwrap_or("temple".into()))?;
    let mut shot = scene.shot();
    shot.settings.set("style", "blueprint")?.set("size", "1280x800")?;

    let picture = Renderer::new()?.render(&scene, &shot)?;
    picture.save("blueprint.png")?;

    let report = picture.report();
    println!("{}x{} on {}", picture.width(), picture.height(), report.device);
    for pass in &report.passes {
        println!("{:24} {:9.3} ms", pass.name, pass.ms.median);
    }
    Ok(())
}
