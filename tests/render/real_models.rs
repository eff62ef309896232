//! Third-party models, against ray-cast references. They lie outside the project.

use std::path::{Path, PathBuf};

use veduta::Scene;

use crate::support::*;

#[test]
#[ignore = "needs ../shared"]
fn the_duplex_has_the_layers_that_rays_find() {
    let reference = std::fs::read_to_string(shared("reference/README.md")).unwrap();
    let line = reference.lines().find(|line| line.matches(", ").count() == 15).unwrap();
    let truth: Vec<f64> = line.split(", ").map(|count| count.trim().parse().unwrap()).collect();
    for file in ["duplex.glb", "duplex.obj"] {
        let mut fixture = Fixture::of(
            shared("data/duplex").join(file),
            "style=blueprint size=640x360 output.samples=1 blueprint.layers=16",
        );
        fixture.look([26.7, 18.1, 31.2], [4.4, 2.5, 8.9], 40.0);
        let pictures =
            ["peel", "single-pass"].map(|strategy| fixture.draw(&format!("blueprint.strategy={strategy}")));
        for found in pictures.iter().map(layer_pixels) {
            let worst = found
                .iter()
                .zip(&truth)
                .map(|(found, truth)| (*found as f64 / truth - 1.0).abs())
                .fold(0.0, f64::max);
            println!("{file}: off by {:.2}% at the most", 100.0 * worst);
            assert!(found.len() == 16 && worst <= 0.02, "{found:?}");
        }
        println!("{file}: the strategies agree on {:.5}", agreement(&pictures[0], &pictures[1], 4));
        assert!(agreement(&pictures[0], &pictures[1], 4) >= 0.995);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_white_rooms_occlusion_is_near_the_reference() {
    let truth = image::open(shared("reference/white-room-occlusion.png")).unwrap().into_luma16();
    let mut fixture = Fixture::of(
        shared("data/white-room/white-room.glb"),
        "style=watercolor size=400x300 occlusion.radius=0.5",
    );
    fixture.look([2.25, 1.31, 6.18], [0.08, 1.13, 1.68], 58.7);
    for (rays, allowed) in [("auto", 0.06), ("256", 0.03)] {
        let found = fixture.dump(&format!("occlusion.rays={rays}"))("occlusion");
        let squares: Vec<f32> = found
            .values
            .iter()
            .zip(truth.iter())
            .map(|(found, &truth)| (found - f32::from(truth) / 65_535.0).powi(2))
            .collect();
        println!("{rays} rays: RMSE {:.4}", mean(&squares).sqrt());
        assert!(squares.len() == 400 * 300 && mean(&squares).sqrt() <= allowed);
    }
}

fn models_under(folder: &Path) -> Vec<PathBuf> {
    let is_model = |path: &Path| {
        path.extension().is_some_and(|ending| {
            ["obj", "gltf", "glb", "json", "jsonl", "geojson"].iter().any(|known| ending == *known)
        })
    };
    let paths = names_in(folder).into_iter().map(|name| folder.join(name));
    paths
        .flat_map(|path| {
            if path.is_dir() { models_under(&path) } else { Vec::from_iter(is_model(&path).then_some(path)) }
        })
        .collect()
}

#[test]
#[ignore = "needs ../shared"]
fn every_model_draws_in_every_style_or_is_refused_by_name() {
    let mut fixture = Fixture::of("prism", "");
    let (mut drawn, mut refused) = (0, 0);
    for path in models_under(&shared("data")) {
        match Scene::load(&path) {
            Ok(scene) => (fixture.shot, fixture.scene) = (scene.shot(), scene),
            Err(error) => {
                println!("refused: {error}");
                assert!(error.to_string().contains(path.file_name().unwrap().to_str().unwrap()));
                refused += 1;
                continue;
            }
        }
        for style in ["shaded", "blueprint", "ink", "watercolor", "city"] {
            let picture = fixture.draw(&format!(
                "style={style} size=64x48 shadow.size=128 output.samples=1 output.transparent=true"
            ));
            assert!(
                picture.rgba().chunks(4).any(|pixel| pixel[3] > 0),
                "{} is blank in {style}",
                path.display()
            );
        }
        drawn += 1;
    }
    println!("{drawn} models drawn, {refused} refused");
    assert!(drawn > 55 && refused < 10);
    fixture.renderer.close().unwrap();
}

#[test]
#[ignore = "needs ../shared"]
fn dual_peeling_draws_the_duplex_as_peeling_does() {
    let mut fixture = Fixture::of(shared("data/duplex/duplex.glb"), "style=blueprint size=400x250");
    crate::blueprint::dual_peeling_agrees_with_peeling(&mut fixture);
}
