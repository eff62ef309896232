//! What a glTF file leaves in meshes, materials, cameras and lights, which the public interface
//! does not show.

use glam::{DVec3, Vec2, Vec3, Vec4};
use serde_json::{Value, json};

use super::*;
use crate::scene::light::LightKind;
use crate::scene::material::Alpha;

fn load(bytes: &[u8]) -> Content {
    read(Path::new("hut.gltf"), bytes, &Settings::default()).unwrap()
}

fn hut(change: impl FnOnce(&mut Value)) -> Content {
    let mut hut = serde_json::from_str(include_str!("../../../tests/files/samples/hut.gltf")).unwrap();
    change(&mut hut);
    load(hut.to_string().as_bytes())
}

#[test]
fn compressed_colours_stay_with_their_vertices() {
    for bytes in [
        &include_bytes!("../../../tests/files/samples/hut.gltf")[..],
        include_bytes!("../../../tests/files/samples/hut-draco.glb"),
        include_bytes!("../../../tests/files/samples/hut-meshopt-ext.glb"),
        include_bytes!("../../../tests/files/samples/hut-meshopt-khr.glb"),
    ] {
        let content = load(bytes);
        let mesh = &content.objects[0].mesh;
        assert_eq!(mesh.colors.len(), 10);
        // The hut turns from yellow to red with height.
        for (position, color) in mesh.positions.iter().zip(&mesh.colors) {
            let expected = Vec4::new(1.0, 1.0 - position.y * 50.0 / 255.0, 0.0, 1.0);
            assert!(color.abs_diff_eq(expected, 0.01), "{color} at {position}");
        }
    }
}

#[test]
fn a_texture_transform_scales_then_turns_then_shifts() {
    let content = hut(|hut| {
        // The positions' x and y serve as the second set of texture coordinates.
        let uvs = json!({"bufferView": 0, "componentType": 5126, "count": 10, "type": "VEC2"});
        hut["accessors"].as_array_mut().unwrap().push(uvs);
        hut["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_1"] = json!(3);
        let transform = json!({"scale": [2, 1], "rotation": std::f64::consts::FRAC_PI_2, "offset": [10, 20], "texCoord": 1});
        hut["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] =
            json!({"index": 0, "extensions": {"KHR_texture_transform": transform}});
    });
    // (4.5, 3) is scaled to (9, 3), and turned to (3, −9).
    assert!(content.objects[0].mesh.uvs[2].abs_diff_eq(Vec2::new(13.0, 11.0), 1e-5));
}

#[test]
fn alpha_modes_are_kept() {
    let content = hut(|hut| {
        hut["materials"] = json!([{}, {"alphaMode": "MASK"}, {"alphaMode": "MASK", "alphaCutoff": 0.25}, {"alphaMode": "BLEND"}]);
    });
    let modes: Vec<_> = content.materials.iter().take(4).map(|material| material.alpha).collect();
    assert_eq!(modes, [Alpha::Opaque, Alpha::Mask(0.5), Alpha::Mask(0.25), Alpha::Blend]);
}

#[test]
fn a_webp_texture_is_read_once_for_all_materials() {
    use base64::Engine;
    let mut webp = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(2, 2).write_to(&mut webp, image::ImageFormat::WebP).unwrap();
    let encoded = base64::engine::general_purpose::STANDARD.encode(webp.get_ref());
    let content = hut(|hut| {
        hut["extensionsRequired"] = json!(["EXT_texture_webp"]);
        hut["images"] = json!([{"uri": format!("data:image/webp;base64,{encoded}")}]);
        hut["textures"] = vec![json!({"extensions": {"EXT_texture_webp": {"source": 0}}}); 2].into();
        hut["materials"] =
            (0..2).map(|i| json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": i}}})).collect();
    });
    let [first, second] = [0, 1].map(|i| content.materials[i].texture.clone().unwrap());
    assert_eq!(image::guess_format(&first.bytes).unwrap(), image::ImageFormat::WebP);
    assert!(std::sync::Arc::ptr_eq(&first, &second));
}

#[test]
fn cameras_and_lights_look_along_their_negative_z_at_any_scale() {
    let content = hut(|hut| {
        // A quarter turn about Y takes −Z to −X.
        hut["nodes"][2]["rotation"] = json!([0, 1, 0, 1]);
        hut["nodes"][2]["scale"] = json!([5, 5, 5]);
    });
    let (name, camera) = &content.cameras[0];
    assert_eq!((name.as_str(), camera.eye), ("gate", Some([2.5, 2.0, 20.0])));
    assert!(DVec3::from(camera.target.unwrap()).abs_diff_eq(DVec3::new(1.5, 2.0, 20.0), 1e-9));
    assert!((camera.fov.unwrap() - 34.377).abs() < 1e-3);
    let light = &content.lights[0];
    assert_eq!((light.kind, light.reach, light.color), (LightKind::Spot, Some(10.0), Vec3::splat(0.8)));
    assert!(light.direction.abs_diff_eq(DVec3::NEG_X, 1e-9));
}

#[test]
fn a_primitive_keeps_only_the_vertices_that_it_uses() {
    let content = hut(|hut| {
        hut["accessors"][1]["byteOffset"] = json!(18);
        hut["accessors"][1]["count"] = json!(3);
    });
    let mesh = &content.objects[0].mesh;
    assert_eq!(mesh.positions.len(), 3);
    assert_eq!(
        mesh.corners(&mesh.triangles[0]).map(<[f32; 3]>::from),
        [[0.5, 3., 0.], [2.5, 5., 0.], [4.5, 3., 0.]]
    );
}
