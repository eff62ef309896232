//! Veduta beside VTK, Blender and IfcOpenShell, on the same triangles, camera and size.

use std::path::{Path, PathBuf};
use std::process::Command;

use veduta::{Scene, Settings};

use crate::models::{self, Model};
use crate::run::{Outcome, PRESETS, ROOT, Workspace, frame_ms, in_turns, profile, veduta};

/// VTK's work, and Veduta's flags for work of that kind.
type Contest = (&'static str, &'static [&'static str]);

const BUILDING: &[Contest] = &[
    (
        "peel",
        &[
            "--style blueprint --set blueprint.layers=16 --preset paper",
            "--style blueprint --set blueprint.layers=16 --set blueprint.strategy=dual",
            "--style blueprint --set blueprint.layers=16 --set blueprint.strategy=single-pass",
        ],
    ),
    ("silhouette", &["--style ink --preset paper", "--style ink"]),
];
const CITY: &[Contest] = &[(
    "silhouette",
    &["--style city --preset paper --set city.shadow=none --set city.facades=false", "--style city"],
)];

/// One frame against VTK's.
pub fn frames(workspace: &Workspace) -> Outcome<()> {
    let buildings = models::buildings()?.into_iter().map(|model| (model, BUILDING));
    for (model, contests) in
        buildings.chain(models::cities(workspace)?.into_iter().map(|model| (model, CITY)))
    {
        let triangles = Scene::load(&model.input)?.triangles(&Settings::default())?;
        let camera = model.camera.map_or_else(|| from_outside(&triangles), str::to_owned);
        let (mesh, common) =
            (workspace.write("mesh.stl", stl(&triangles))?, format!("{camera} --size=1280x720 --frames=7"));
        println!("{}, {} triangles", model.name(), triangles.len());
        for (work, variants) in contests {
            let mut vtk = Command::new(Path::new(ROOT).join("target/peers/bin/python"));
            vtk.arg(script("vtk_frames.py")).arg(&mesh).arg(work).args(common.split(' '));
            for variant in *variants {
                let flags = format!("{common} {variant} --set output.samples=1 --warmup 1 --timing free");
                let (pair, range) = in_turns(|| {
                    let theirs: f64 = workspace.run(&vtk)?.output.trim().parse()?;
                    let (report, _) = workspace.report("bench", &model.input, &flags)?;
                    Ok((theirs / frame_ms(&report), (theirs, report)))
                })?;
                let (theirs, report) = pair;
                println!("  {variant}: {:.0} ms, VTK {theirs:.0} ms: {range}", frame_ms(&report));
                println!("    {}", profile(&report));
            }
        }
    }
    Ok(())
}

/// The whole process, from the file to a PNG, against Blender's.
pub fn processes(workspace: &Workspace) -> Outcome<()> {
    for (model, size, style, work) in [
        (models::building()?, "1280x720", "ink", "freestyle"),
        (models::room()?, "800x600", "watercolor", "occlusion"),
    ] {
        let (path, camera) = for_blender(workspace, &model)?;
        let common = format!("{camera} --size={size}");
        // Debian's Blender finds its Python on the path, which therefore starts with the system's.
        let mut blender = Command::new("env");
        blender.args(["PATH=/usr/bin:/bin", "blender", "-b", "--factory-startup", "--python-exit-code", "1"]);
        blender
            .arg("-P")
            .arg(script("blender_render.py"))
            .arg("--")
            .arg(&path)
            .arg(work)
            .args(common.split(' '));
        for preset in PRESETS {
            let render =
                veduta("render", &path, &format!("{common} --style {style} --preset {preset} -o ours.png"));
            // This fills the caches of shaders.
            workspace.run(&render)?;
            let ([theirs, ours], range) = in_turns(|| {
                let seconds = [workspace.run(&blender)?.seconds, workspace.run(&render)?.seconds];
                Ok((seconds[0] / seconds[1], seconds))
            })?;
            println!(
                "{} in {style}, {preset}: {ours:.2} s, Blender's {work} {theirs:.2} s: {range}",
                model.name()
            );
        }
    }
    Ok(())
}

/// The whole process, from an IFC file to its triangles, against IfcOpenShell's.
pub fn ifc(workspace: &Workspace) -> Outcome<()> {
    let model = models::ifc(workspace)?;
    let mut peer = Command::new(Path::new(ROOT).join("target/peers/bin/python"));
    peer.arg(script("ifcopenshell_load.py")).arg(&model.input);
    let ([theirs, ours], range) = in_turns(|| {
        let seconds =
            [workspace.run(&peer)?.seconds, workspace.run(&veduta("info", &model.input, ""))?.seconds];
        Ok((seconds[0] / seconds[1], seconds))
    })?;
    println!("{}: {ours:.2} s, IfcOpenShell {theirs:.2} s: {range}", model.name());
    Ok(())
}

/// A file that both programs read, and a camera. A bundled scene is written as STL.
fn for_blender(workspace: &Workspace, model: &Model) -> Outcome<(PathBuf, String)> {
    if let Some(camera) = model.camera {
        return Ok((model.input.clone(), camera.into()));
    }
    let (report, _) =
        workspace.report("render", &model.input, "--style shaded --size 64x48 -o camera.png")?;
    let flag =
        |name: &str| format!("--{name}={}", report["camera"][name].to_string().trim_matches(['[', ']']));
    let triangles = Scene::load(&model.input)?.triangles(&Settings::default())?;
    Ok((
        workspace.write("mesh.stl", stl(&triangles))?,
        ["eye", "target", "fov"].map(flag).join(" ") + " --up=y",
    ))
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
