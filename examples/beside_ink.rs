//! Builds a scene in code, and times the toon style beside `ink` on it.

#[path = "own_style/toon.rs"]
mod toon;

use veduta::{BenchOptions, Case, MaterialOptions, MeshSlices, Renderer, Scene, SceneBuilder};

fn main() -> veduta::Result<()> {
    veduta::register_style(&toon::STYLE)?;
    let scene = pyramids()?;
    let mut cases = Vec::new();
    for style in ["toon", "ink"] {
        let mut case = Case::new(style, &scene);
        case.shot.settings.set("style", style)?.set("size", "640x360")?;
        cases.push(case);
    }
    println!("{}", Renderer::new()?.bench(&cases, &BenchOptions::default())?);
    Ok(())
}

/// A hundred instances of one mesh.
fn pyramids() -> veduta::Result<Scene> {
    let corners = [[-1.0, 0.0, -1.0], [1.0, 0.0, -1.0], [1.0, 0.0, 1.0], [-1.0, 0.0, 1.0], [0.0, 1.5, 0.0]];
    let faces = [[1, 0, 4], [2, 1, 4], [3, 2, 4], [0, 3, 4], [0, 1, 2], [0, 2, 3]];

    let mut builder = SceneBuilder::new();
    let stone = builder.material("stone", &MaterialOptions::color([0.8, 0.6, 0.35]))?;
    let pyramid = builder.mesh("pyramid", MeshSlices::new(&corners, &faces).material(stone))?;
    for number in 0..100 {
        let place = [number % 10, 0, number / 10].map(|step| 3.0 * f64::from(step));
        builder.instance(&format!("pyramid {number}"), pyramid)?.translate(place)?;
    }
    builder.build()
}
