//! What an OBJ file leaves in meshes and materials, which the public interface does not show.

use glam::Vec4;

use super::*;
use crate::scene::material::{Alpha, Wrap};

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0.25 0.25\n";

/// Reads `obj`, beside `a.mtl` and the image `Maps/old wall.png`.
fn load(obj: &str, mtl: &str) -> Content {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mtl"), mtl).unwrap();
    std::fs::create_dir(folder.path().join("Maps")).unwrap();
    image::RgbImage::new(1, 1).save(folder.path().join("Maps/old wall.png")).unwrap();
    read(&folder.path().join("a.obj"), obj.as_bytes(), &Settings::default()).unwrap()
}

/// The material of the first triangle.
fn material(content: &Content) -> &Material {
    &content.materials[content.objects[0].mesh.triangles[0].material as usize]
}

#[test]
fn vertex_colours_are_srgb_on_either_scale_and_show_undimmed() {
    for color in ["1 0.7373 0", "255 188 0", "255 188 0 255"] {
        let content = load(&format!("v 0 0 0 {color}\nv 1 0 0\nv 0 1 0 1\nf 1 2 3"), "");
        let colors = &content.objects[0].mesh.colors;
        assert!(colors[0].abs_diff_eq(Vec4::new(1.0, 0.503, 0.0, 1.0), 1e-3), "{colors:?}");
        assert_eq!([colors[1], colors[2], material(&content).color], [Vec4::ONE; 3]);
    }
}

#[test]
fn attributes_that_only_some_corners_have_stay_with_them() {
    let content = load(&format!("{CORNERS}vn 0 0 2\nf 1 2/1 3//1"), "");
    let mesh = &content.objects[0].mesh;
    assert_eq!(mesh.normals, [Vec3::ZERO, Vec3::ZERO, Vec3::Z]);
    assert_eq!(mesh.uvs[1], Vec2::new(0.25, 0.75));
}

#[test]
fn libraries_may_be_several_late_and_in_the_wrong_case() {
    for libraries in ["mtllib A.MTL", "mtllib gone.mtl a.mtl", "mtllib C:\\Models\\a.mtl\nmtllib \"a.mtl\""] {
        let content =
            load(&format!("{CORNERS}usemtl a b\nf 1 2 3\n{libraries}"), "newmtl a b\nKD 1 0.5 0\nTr 0.25");
        let material = material(&content);
        assert_eq!(
            (material.color, material.alpha),
            (Vec4::new(1.0, 0.5, 0.0, 0.75), Alpha::Blend),
            "{libraries}"
        );
    }
}

#[test]
fn texture_options_come_before_a_name_with_spaces() {
    let mtl =
        "newmtl a\nKd 0 0 0\nmap_Kd -clamp on -s 2 3 1 -o 0.25 -bm 1 maps\\OLD wall.png\nnewmtl b\nKd 1";
    let content =
        load(&format!("mtllib a.mtl\n{CORNERS}usemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 1/1 3/1 4/1"), mtl);
    assert_eq!(content.warnings, [""; 0]);
    let material = material(&content);
    assert_eq!((material.color, material.texture.as_ref().unwrap().wrap), (Vec4::ONE, [Wrap::Clamp; 2]));

    // The two faces share their first corner, but not its mapping.
    let mesh = &content.objects[0].mesh;
    let uvs = [0, 1].map(|face| mesh.uvs[mesh.triangles[face].corners[0] as usize]);
    assert_eq!(uvs, [Vec2::new(0.75, 0.25), Vec2::new(0.25, 0.75)]);
}

#[test]
fn a_faulty_line_in_a_library_costs_only_itself() {
    let content = load(&format!("mtllib a.mtl\n{CORNERS}usemtl a\nf 1 2 3"), "newmtl a\nNs 9,5\nKd 0 1 0");
    assert_eq!(material(&content).color, Vec4::new(0.0, 1.0, 0.0, 1.0));
    assert!(content.warnings[0].contains("line 2 is left out: `9,5` has a decimal comma"));
}
