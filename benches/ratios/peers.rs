//! Veduta beside VTK and Blender, on the same triangles, camera and size.

use std::path::{Path, PathBuf};
use std::process::Command;

use veduta::{Scene, Settings};

use crate::run::{Outcome, PRESETS, ROOT, Workspace, frame_ms, model, profile, veduta};
use crate::{city, growth};

const DUPLEX: &str = "duplex/duplex.glb";
const DUPLEX_CAMERA: &str = "--eye=26.7,18.1,31.2 --target=4.4,2.5,8.9 --fov=40";
const ROOM_CAMERA: &str = "--eye=2.25,1.31,6.18 --target=0.08,1.13,1.68 --fov=58.7";
/// One frame against VTK's.
pub fn frames(workspace: &Workspace) -> Outcome<()> {
    let large = workspace.write("large.geojson", city::geojson(100_000))?;
    let house = [("peel", "--style blueprint --set blueprint.layers=16"), ("silhouette", "--style ink")];
    let town = [("silhouette", "--style city")];
    for (path, camera, contests, frames) in [
        (model(DUPLEX)?, Some(DUPLEX_CAMERA), &house[..], 21),
        (model("staircase/staircase.glb")?, None, &house, 15),
        (model("city/den-haag/DenHaag_01.json")?, None, &town, 21),
        (large, Some(growth::CITY_CAMERA), &town, 9),
    ] {
        let triangles = Scene::load(&path)?.triangles(&Settings::default())?;
        let camera = camera.map_or_else(|| from_outside(&triangles), str::to_owned);
        let (mesh, common) = (
            workspace.write("mesh.stl", stl(&triangles))?,
            format!("{camera} --size=1280x720 --frames={frames}"),
        );
        println!("{}, {} triangles", path.file_name().unwrap_or_default().display(), triangles.len());
        for (work, style) in contests {
            let mut vtk = Command::new(Path::new(ROOT).join("target/peers/bin/python"));
            vtk.arg(script("vtk_frames.py")).arg(&mesh).arg(work).args(common.split(' '));
            let theirs: f64 = workspace.run(&vtk)?.output.trim().parse()?;
            for preset in PRESETS {
                let flags = format!("{common} {style} --preset {preset} --set output.samples=1 --warmup 1");
                let (report, _) = workspace.report("bench", &path, &flags)?;
                let ours = frame_ms(&report);
                println!(
                    "  {style}, {preset}: {ours:.0} ms, VTK {theirs:.0} ms: {:.2}x as fast",
                    theirs / ours
                );
                println!("    {}", profile(&report));
            }
        }
    }
    Ok(())
}

/// The whole process, from the file to a PNG, against Blender's.
pub fn processes(workspace: &Workspace) -> Outcome<()> {
    for (path, camera, size, style, work) in [
        (model(DUPLEX)?, DUPLEX_CAMERA, "1280x720", "ink", "freestyle"),
        (model("white-room/white-room.glb")?, ROOM_CAMERA, "800x600", "watercolor", "occlusion"),
    ] {
        let common = format!("{camera} --size={size}");
        // Debian's Blender finds its Python on the path, which therefore starts with the system's.
        let mut blender = Command::new("env");
        blender.args(["PATH=/usr/bin:/bin", "blender", "-b", "--factory-startup", "--python-exit-code", "1"]);
        blender.arg("-P").arg(script("blender_render.py")).arg("--").arg(&path).arg(work);
        let theirs = workspace.run_thrice(blender.args(common.split(' ')))?.seconds;
        for preset in PRESETS {
            let render =
                veduta("render", &path, &format!("{common} --style {style} --preset {preset} -o ours.png"));
            // The first run fills the caches, and the median leaves it out.
            let ours = workspace.run_thrice(&render)?.seconds;
            println!(
                "{style}, {preset}: {ours:.2} s, Blender's {work} {theirs:.2} s: {:.2}x as fast",
                theirs / ours
            );
        }
    }
    Ok(())
}

fn script(name: &str) -> PathBuf {
    Path::new(ROOT).join("benches/peers").join(name)
}

/// An oblique camera that sees all of a model.
fn from_outside(triangles: &[[[f64; 3]; 3]]) -> String {
    let corners = || triangles.as_flattened().iter().copied().map(glam::DVec3::from);
    let [min, max] =
        [glam::DVec3::min, glam::DVec3::max].map(|pick| corners().reduce(pick).unwrap_or_default());
    let target = min.midpoint(max);
    let eye = target + min.distance(max) * glam::dvec3(0.76, 0.53, 0.76);
    format!("--eye={},{},{} --target={},{},{} --fov=40", eye.x, eye.y, eye.z, target.x, target.y, target.z)
}

fn stl(triangles: &[[[f64; 3]; 3]]) -> Vec<u8> {
    let mut bytes = [&[0; 80][..], &(triangles.len() as u32).to_le_bytes()].concat();
    for corners in triangles {
        bytes.extend([0; 12]);
        bytes.extend(corners.as_flattened().iter().flat_map(|&value| (value as f32).to_le_bytes()));
        bytes.extend([0; 2]);
    }
    bytes
}
