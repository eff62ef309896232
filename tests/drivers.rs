//! Tests that need a particular driver. `.ci/run` selects each; `docs/testing.md` says how.

#[allow(dead_code)]
#[path = "render/support.rs"]
mod support;

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;
use support::*;
use tempfile::TempDir;

fn rmse(a: &Grid, b: &Grid) -> f32 {
    mean(&a.values.iter().zip(&b.values).map(|(a, b)| (a - b).powi(2)).collect::<Vec<_>>()).sqrt()
}

#[test]
#[ignore = "needs Mesa 25"]
fn ray_queries_find_what_the_bvh_finds() {
    // The room has glass, which occludes and casts no shadow. The bearing stands on added ground.
    for scene in ["living-room", "bearing"] {
        let mut fixture = Fixture::of(scene, "style=watercolor size=160x120");
        let [own, queried] =
            ["bvh", "ray-query"].map(|tracer| fixture.dump(&format!("occlusion.tracer={tracer}")));
        for name in ["occlusion", "intensity"] {
            let error = rmse(&own(name), &queried(name));
            println!("{scene}, {name}: RMSE {error:.5}");
            assert!(error <= 0.01 && deviation(&own(name).values) > 0.03, "{scene}, {name}: {error}");
        }
        let paths = ["ray-query", "auto"].map(|tracer| {
            fixture.draw(&format!("occlusion.tracer={tracer}")).report().counters["occlusion.tracer"]
                .to_string()
        });
        assert_eq!(paths, ["ray-query", "bvh"], "auto takes ray queries only on hardware");
        fixture.renderer.close().unwrap();
    }
}

/// Between them, these frames use every shader.
const FRAMES: [&str; 17] = [
    "temple --style blueprint --set blueprint.focus=* --view top",
    "temple --style blueprint --set blueprint.strategy=dual",
    "house --style blueprint --set blueprint.strategy=peel --set blueprint.focus=gable --view top",
    "house --style blueprint --set blueprint.strategy=peel",
    "house --style blueprint --preset paper",
    "bearing --style blueprint",
    "waves.obj --style ink",
    "palace --style ink",
    "living-room --style ink",
    "house --style ink --preset paper --set ink.line_width=3",
    "house --style ink --preset paper --set ink.line_width=12 --dpi 2400",
    "house --style watercolor",
    "house --style watercolor --preset paper",
    "house --style watercolor --set occlusion.tracer=ray-query",
    "town --style city --set city.shadow=soft",
    "town --style city --preset paper",
    "house --style shaded",
];

fn shaders_in(folder: &Path, prefix: &str, names: &mut BTreeSet<String>) {
    for entry in folder.read_dir().unwrap().flatten() {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            shaders_in(&entry.path(), &format!("{name}/"), names);
        } else if !name.ends_with(".glsl") {
            names.insert(name);
        }
    }
}

#[test]
#[ignore = "needs Mesa 25 and RADV"]
fn every_shader_compiles_for_two_amd_generations_without_a_spill() {
    let (folder, mut unused) = (TempDir::new().unwrap(), BTreeSet::new());
    shaders_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("glsl"), "", &mut unused);
    // A fine mesh with saddles, which gets suggestive contours.
    let point = |[x, z]: [u32; 2]| {
        let (x, z) = (f64::from(x) / 8.0, f64::from(z) / 8.0);
        [x, 0.6 * x.sin() * z.sin(), z]
    };
    let cells = (0..64).flat_map(|x| (0..64).map(move |z| [[x, z], [x, z + 1], [x + 1, z + 1], [x + 1, z]]));
    let waves = cells.fold(Obj::default(), |obj, cell| obj.face(&cell.map(point)));
    std::fs::write(folder.path().join("waves.obj"), waves.text).unwrap();
    // Two generations with ray queries: RDNA 2 and RDNA 3.
    for (family, frame) in
        ["navi21", "gfx1100"].into_iter().flat_map(|family| FRAMES.map(|frame| (family, frame)))
    {
        let mut command =
            veduta(folder.path(), &format!("shaders {frame} --size 320x200 --target radv --json"));
        let output = command.env("RADV_FORCE_FAMILY", family).output().unwrap();
        assert!(output.status.success(), "{frame}: {}", String::from_utf8_lossy(&output.stderr));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["device"]["type"], "cpu", "a device that cannot run work is not the default");
        for shader in report["shaders"].as_array().unwrap() {
            let statistics = &shader["statistics"];
            let spills = [&statistics["Spilled VGPRs"], &statistics["Spilled SGPRs"]];
            assert!(
                spills == [0, 0] && statistics["VGPRs"].as_u64() > Some(0),
                "{family}, {frame}: {shader}"
            );
            unused.remove(shader["shader"].as_str().unwrap());
        }
    }
    // No built-in style uses these, so `src/gpu/tests.rs` compiles them.
    assert_eq!(Vec::from_iter(unused), ["passes/lines/plain.vert", "viewer/show.frag"]);
}

#[test]
#[ignore = "needs RADV"]
fn a_device_that_only_compiles_refuses_to_draw() {
    let folder = TempDir::new().unwrap();
    let mut command = veduta(folder.path(), "render prism --device radv");
    assert!(exits(1, command.env("RADV_FORCE_FAMILY", "navi21")).contains("lacks hardware to run work on"));
}
