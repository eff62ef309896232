//! What a driver's compiler made of the shaders of a frame.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::report::SCHEMA;
use crate::draw::log::FrameLog;
use crate::gpu::{Frame, Gpu, Mode};
use crate::render::tile_renderer::TileRenderer;
use crate::{DeviceInfo, Renderer, Result, Scene, Shot};

/// The columns of a table, where the driver has them: registers, spills, code size and waves.
const HEADLINES: [&str; 7] =
    ["gpr", "register", "spill", "code size", "binary size", "instruction", "subgroups per"];

/// One stage of one pipeline. A pass with several pipelines has an entry for each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShaderReport {
    pub pass: String,
    pub stage: String,
    /// The GLSL file.
    pub shader: String,
    /// The macros and the specialization constants of its pipeline.
    pub variant: String,
    /// By the driver's own names.
    pub statistics: Map<String, Value>,
}

/// The shaders of a frame. It displays as a table.
pub struct Shaders {
    /// The device that ran the frame, and the one that compiled its pipelines.
    device: DeviceInfo,
    target: DeviceInfo,
    shaders: Vec<ShaderReport>,
}

impl Renderer {
    /// Draws a frame, and compiles its pipelines on `target`, or else on this device.
    pub(crate) fn shaders(&self, scene: &Scene, shot: &Shot, target: Option<&str>) -> Result<Shaders> {
        let target = target.map_or(Ok(self.gpu.clone()), |target| self.gpu.compiler(target))?;
        target.check_shader_statistics()?;
        // A new renderer has cached nothing, so it runs every pass.
        let mut tiles = TileRenderer::new(&self.gpu)?;
        let plan = tiles.plan(scene, shot)?;
        tiles.draw(&plan, Mode::Counting, &mut FrameLog::default(), None)?;
        let shaders = of_frame(&tiles.frame, &target)?;
        Ok(Shaders { device: self.device().clone(), target: target.info().clone(), shaders })
    }
}

/// Of all the pipelines that `frame` has used.
pub fn of_frame(frame: &Frame, target: &Gpu) -> Result<Vec<ShaderReport>> {
    let mut shaders = Vec::<ShaderReport>::new();
    for (pass, key) in &frame.pipelines_used {
        let constants = key.constants.iter().map(|(name, value)| format!("{name}={value}"));
        let variant: Vec<String> = key.defines.iter().map(|name| name.to_string()).chain(constants).collect();
        for executable in target.executables(key)? {
            let (pass, shader, variant) =
                (pass.to_string(), executable.shader.to_string(), variant.join(" "));
            let is_listed = |known: &ShaderReport| {
                (&known.pass, &known.shader, &known.statistics) == (&pass, &shader, &executable.statistics)
            };
            if !shaders.iter().any(is_listed) {
                shaders.push(ShaderReport {
                    pass,
                    stage: executable.stage,
                    shader,
                    variant,
                    statistics: executable.statistics,
                });
            }
        }
    }
    Ok(shaders)
}

/// A heading, and then a row for each shader.
pub fn table(shaders: &[ShaderReport]) -> Vec<Vec<String>> {
    let all: Vec<&String> = shaders.iter().take(1).flat_map(|shader| shader.statistics.keys()).collect();
    let is_headline = |name: &&String| {
        let name = name.to_lowercase();
        HEADLINES.iter().any(|word| name.contains(word)) && !name.starts_with("pre-")
    };
    let names = if all.iter().any(is_headline) { all.into_iter().filter(is_headline).collect() } else { all };
    let heading =
        ["pass", "shader"].map(String::from).into_iter().chain(names.iter().map(|name| name.to_string()));
    let row = |shader: &ShaderReport| {
        let values =
            names.iter().map(|name| shader.statistics.get(*name).map(Value::to_string).unwrap_or_default());
        let name = if shader.shader.is_empty() { &shader.stage } else { &shader.shader };
        [shader.pass.clone(), name.clone()].into_iter().chain(values).collect()
    };
    [heading.collect()].into_iter().chain(shaders.iter().map(row)).collect()
}

impl Shaders {
    pub fn to_json(&self) -> String {
        let Self { device, target, shaders } = self;
        format!("{:#}\n", json!({ "schema": SCHEMA, "device": device, "target": target, "shaders": shaders }))
    }
}

impl fmt::Display for Shaders {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "compiled for {}\n", self.target)?;
        let rows = table(&self.shaders);
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(0, usize::max);
        for row in &rows {
            write!(f, "{:pass$}  {:shader$}", row[0], row[1], pass = width(0), shader = width(1))?;
            (2..row.len()).try_for_each(|column| write!(f, "  {:>1$}", row[column], width(column)))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
