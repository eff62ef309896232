//! How Veduta's time and memory grow with the work.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::city;
use crate::run::{Outcome, PRESETS, Process, Workspace, frame_ms, in_turns, profile, veduta};

pub const CITY_CAMERA: &str = "--eye=500,450,700 --target=0,0,0 --fov=40";
const STYLES: [(&str, &str); 4] =
    [("temple", "blueprint"), ("palace", "ink"), ("living-room", "watercolor"), ("town", "city")];

/// What the additions to each paper cost.
pub fn presets(workspace: &Workspace) -> Outcome<()> {
    for (scene, style) in STYLES {
        let flags = format!(
            "--style {style} --size 1280x720 --set output.samples=1 --frames 7 --warmup 1 --sweep preset={}",
            PRESETS.join(",")
        );
        let (report, _) = workspace.report("bench", scene.as_ref(), &flags)?;
        for (preset, case) in PRESETS.iter().zip(report["cases"].as_array().into_iter().flatten()) {
            println!("{style}, {preset}: {:.0} ms\n    {}", frame_ms(case), profile(case));
        }
    }
    Ok(())
}

/// Each style's default frame, against the `veduta` binary that `VEDUTA_BASELINE` names.
pub fn baseline(workspace: &Workspace) -> Outcome<()> {
    let Some(baseline) = std::env::var_os("VEDUTA_BASELINE").filter(|name| !name.is_empty()) else {
        println!("skipped: VEDUTA_BASELINE names no other binary");
        return Ok(());
    };
    let baseline = std::path::absolute(baseline)?;
    for (scene, style) in STYLES {
        let flags = format!(
            "--style {style} --size 1280x720 --set output.samples=1 --frames 5 --warmup 1 --timing free"
        );
        let ([theirs, ours], range) = in_turns(|| {
            let ours = veduta("bench", scene.as_ref(), &flags);
            let mut theirs = std::process::Command::new(&baseline);
            theirs.args(ours.get_args());
            let times = [frame_ms(&workspace.report_of(theirs)?.0), frame_ms(&workspace.report_of(ours)?.0)];
            Ok((times[0] / times[1], times))
        })?;
        println!("{style}: {ours:.0} ms, the baseline {theirs:.0} ms: {range}");
    }
    Ok(())
}

/// Ten times the buildings, from the same camera.
pub fn cities(workspace: &Workspace) -> Outcome<()> {
    let write =
        |buildings: usize| workspace.write(&format!("city-{buildings}.geojson"), city::geojson(buildings));
    let inputs = [write(10_000)?, write(100_000)?];
    compare_loads(workspace, &inputs)?;
    let flags = format!("{CITY_CAMERA} --style city --size 1280x720 --frames 7 --warmup 1 --timing free");
    let [small, large] =
        [workspace.report("bench", &inputs[0], &flags)?, workspace.report("bench", &inputs[1], &flags)?]
            .map(|(report, process)| (frame_ms(&report), process.megabytes));
    println!("frame {:.0} and {:.0} ms: {:.1}x", small.0, large.0, large.0 / small.0);
    println!("peak {:.0} and {:.0} MB", small.1, large.1);
    Ok(())
}

/// Ten times the triangles to read and prepare.
pub fn import(workspace: &Workspace) -> Outcome<()> {
    let write = |triangles: usize| workspace.write(&format!("hills-{triangles}.obj"), hills(triangles)?);
    let [small, large] =
        compare_loads(workspace, &[write(500_000)?, write(5_000_000)?])?.map(|run| run.megabytes);
    println!("memory {small:.0} and {large:.0} MB: {:.1}x", large / small);
    Ok(())
}

/// Ten times the buildings, in each format of architects and mappers.
pub fn readers(workspace: &Workspace) -> Outcome<()> {
    for (ending, generate) in crate::formats::ALL {
        let write = |count: usize| workspace.write(&format!("{count}.{ending}"), generate(count));
        print!("{ending}: ");
        let [small, large] =
            compare_loads(workspace, &[write(3_000)?, write(30_000)?])?.map(|run| run.megabytes);
        println!("    memory {small:.0} and {large:.0} MB: {:.1}x", large / small);
    }
    Ok(())
}

/// Loads a small and a large input in turns, so that the machine's drift cancels in each pair's
/// ratio. Prints and returns the pair with the median ratio.
fn compare_loads(workspace: &Workspace, inputs: &[PathBuf; 2]) -> Outcome<[Process; 2]> {
    const PAIRS: usize = 9;
    let load = |input: &Path| workspace.run(&veduta("info", input, ""));
    let mut pairs =
        (0..PAIRS).map(|_| Ok([load(&inputs[0])?, load(&inputs[1])?])).collect::<Outcome<Vec<_>>>()?;
    let ratio = |[small, large]: &[Process; 2]| large.seconds / small.seconds;
    pairs.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let (least, most) = (ratio(&pairs[0]), ratio(&pairs[PAIRS - 1]));
    let median = pairs.swap_remove(PAIRS / 2);
    let [small, large] = [median[0].seconds, median[1].seconds];
    println!(
        "load {small:.2} and {large:.2} s: {:.1}x, of pairs from {least:.1}x to {most:.1}x",
        ratio(&median)
    );
    Ok(median)
}

/// Each style's frame by pass, and against its pixels, triangles and layers.
pub fn sweeps(workspace: &Workspace) -> Outcome<()> {
    let bench = |input: &Path, flags: &str| -> Outcome<_> {
        let flags = format!("{flags} --set output.samples=1 --frames 5 --warmup 1 --timing free");
        Ok(workspace.report("bench", input, &flags)?.0)
    };
    let sweep = |input: &Path, flags: &str| -> Outcome<_> {
        let cases = bench(input, flags)?["cases"].as_array().cloned().unwrap_or_default();
        let times: Vec<String> = cases.iter().map(|case| format!("{:.0}", frame_ms(case))).collect();
        println!("{} {flags}: {} ms", input.file_name().unwrap_or_default().display(), times.join(", "));
        Ok(cases)
    };
    for (scene, style) in STYLES {
        let cases = sweep(scene.as_ref(), &format!("--style {style} --sweep size=320x180,640x360,1280x720"))?;
        println!("    {}", profile(&cases[2]));
        if style == "watercolor" {
            let still = frame_ms(&bench(scene.as_ref(), "--style watercolor --size 1280x720 --still")?);
            println!("    restyled {still:.0} ms: {:.2} of a traced frame", still / frame_ms(&cases[2]));
        }
    }
    for strategy in ["peel", "dual", "single-pass"] {
        let flags = format!("--size 640x360 --set blueprint.strategy={strategy}");
        sweep("temple".as_ref(), &format!("{flags} --sweep blueprint.layers=2,4,8,16,32"))?;
    }
    for triangles in [5_000, 50_000, 500_000] {
        let path = workspace.write(&format!("hills-{triangles}.obj"), hills(triangles)?)?;
        sweep(&path, "--size 640x360 --sweep style=blueprint,ink,watercolor,city")?;
    }
    Ok(())
}

/// The peak memory of an A0 sheet at 300 dpi.
pub fn print(workspace: &Workspace) -> Outcome<()> {
    for (scene, style) in STYLES {
        let flags = format!("--style {style} --size A0 --dpi 300 -o sheet.png");
        let process = workspace.run(&veduta("render", scene.as_ref(), &flags))?;
        println!("{scene} in {style}: {:.0} s, peak {:.0} MB", process.seconds, process.megabytes);
    }
    Ok(())
}

/// The same rolling ground as an OBJ of about so many triangles.
fn hills(triangles: usize) -> Outcome<String> {
    let (side, mut text) = ((triangles / 2).isqrt(), String::new());
    for point in 0..(side + 1).pow(2) {
        let [x, z] = [point % (side + 1), point / (side + 1)].map(|step| 100.0 * step as f64 / side as f64);
        writeln!(text, "v {x:.4} {:.4} {z:.4}", 5.0 * (0.2 * x).sin() * (0.17 * z).cos())?;
    }
    for cell in 0..side * side {
        let corner = cell / side * (side + 1) + cell % side + 1;
        let (right, below) = (corner + 1, corner + side + 1);
        writeln!(text, "f {corner} {below} {right}\nf {right} {below} {}", below + 1)?;
    }
    Ok(text)
}
