//! Models from other programs.

use std::path::{Path, PathBuf};

use crate::support::*;

fn models(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_model = |path: &Path| {
        path.extension().is_some_and(|own| {
            ["obj", "gltf", "glb", "json", "jsonl", "geojson", "ifc", "fbx", "gml", "pbf"]
                .iter()
                .any(|known| own == *known)
        })
    };
    paths
        .flat_map(
            |path| {
                if path.is_dir() { models(&path) } else { Vec::from_iter(is_model(&path).then_some(path)) }
            },
        )
        .collect()
}

#[test]
#[ignore = "needs ../shared"]
fn every_model_with_surfaces_opens() {
    let mut refused = Vec::new();
    for path in models(&shared("")) {
        if let Err(error) = try_info(&[&path], &[]) {
            assert!(error.to_string().contains("there are no surfaces to draw"), "{error}");
            refused.push(path.file_name().unwrap().to_owned());
        }
    }
    refused.sort();
    assert_eq!(refused, ["issue-356-leading-spaces-newmtl.obj", "line-prim.obj", "points-prim.obj"]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_duplex_is_the_same_from_obj_and_glb() {
    for name in ["duplex/duplex.obj", "duplex/duplex.glb"] {
        let info = info(&[shared(name)], &[]);
        assert_eq!((info.triangles, info.objects), (26_348, 215));
        assert_bounds(&info, [[-0.2415, -1.55, -4.3827], [9.0415, 6.6348, 22.1827]]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_khronos_samples_have_their_shapes() {
    for (name, triangles, bounds) in [
        ("Box-Draco/Box.gltf", 12, [[-0.5; 3], [0.5; 3]]),
        ("BoxInterleaved/BoxInterleaved.glb", 12, [[-0.5; 3], [0.5; 3]]),
        ("Box With Spaces/Box With Spaces.gltf", 12, [[-1.0; 3], [1.0; 3]]),
        ("AnimatedMorphCube-Quantized/AnimatedMorphCube.gltf", 12, [[-1.0; 3], [1.0; 3]]),
        ("SimpleSparseAccessor/SimpleSparseAccessor.gltf", 12, [[0.0; 3], [6.0, 4.0, 0.0]]),
        ("MeshPrimitiveModes/MeshPrimitiveModes.gltf", 16, [[-2.866, -4.0, 0.0], [2.866, 1.0, 0.0]]),
    ] {
        let info = info(&[shared("gltf").join(name)], &[]);
        assert_eq!(info.triangles, triangles, "{name}");
        assert_bounds(&info, bounds);
    }
}
