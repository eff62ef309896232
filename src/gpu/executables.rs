//! What a driver's compiler made of a pipeline, from `VK_KHR_pipeline_executable_properties`.

use ash::vk::{self, PipelineExecutableStatisticFormatKHR as Format, ShaderStageFlags as Stage};
use serde_json::{Map, Value};

use super::pipeline::Key;
use super::{During, Gpu};
use crate::{Error, Result};

/// The machine code of one shader stage.
pub struct Executable {
    /// `vertex`, `fragment` or `compute`, or the driver's name for code that is none of them.
    pub stage: String,
    /// The GLSL file.
    pub shader: &'static str,
    /// By the driver's own names.
    pub statistics: Map<String, Value>,
}

impl Gpu {
    pub fn check_shader_statistics(&self) -> Result<()> {
        self.executable_functions().map(drop)
    }

    fn executable_functions(&self) -> Result<&ash::khr::pipeline_executable_properties::Device> {
        self.device.executables.as_ref().ok_or_else(|| {
            Error::Device(format!(
                "{} gives no statistics of its shaders; name another device with --target. With \
                 RADV_FORCE_FAMILY=navi21, Mesa lists an AMD device without the card",
                self.info()
            ))
        })
    }

    /// Compiles a pipeline for this device, which need not be the one that ran it.
    pub fn executables(&self, key: &Key) -> Result<Vec<Executable>> {
        let functions = self.executable_functions()?;
        let pipelines = self.pipelines.borrow();
        let pipeline =
            pipelines.build(key, &pipelines.sources, vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR)?;
        let info = vk::PipelineInfoKHR::default().pipeline(*pipeline.raw);
        // SAFETY: the feature is enabled, and the pipeline is alive.
        let properties =
            unsafe { functions.get_pipeline_executable_properties(&info) }.during("listing shaders")?;
        let describe = |(properties, index): (&vk::PipelineExecutablePropertiesKHR, u32)| {
            let info =
                vk::PipelineExecutableInfoKHR::default().pipeline(*pipeline.raw).executable_index(index);
            // SAFETY: the pipeline has captured its statistics, and has an executable with this index.
            let statistics = unsafe { functions.get_pipeline_executable_statistics(&info) };
            let (stage, shader) = match properties.stages {
                Stage::VERTEX => ("vertex".into(), key.shaders.first()),
                Stage::FRAGMENT => ("fragment".into(), key.shaders.get(1)),
                Stage::COMPUTE => ("compute".into(), key.shaders.first()),
                _ => (properties.name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(), None),
            };
            let statistics = statistics.during("reading a shader's statistics")?.iter().map(entry).collect();
            Ok(Executable { stage, shader: shader.copied().unwrap_or_default(), statistics })
        };
        properties.iter().zip(0..).map(describe).collect()
    }
}

fn entry(statistic: &vk::PipelineExecutableStatisticKHR) -> (String, Value) {
    // SAFETY: the format says which field of the union the driver has written.
    let value = unsafe {
        match statistic.format {
            Format::BOOL32 => (statistic.value.b32 == vk::TRUE).into(),
            Format::INT64 => statistic.value.i64.into(),
            Format::UINT64 => statistic.value.u64.into(),
            Format::FLOAT64 => statistic.value.f64.into(),
            _ => Value::Null,
        }
    };
    (statistic.name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(), value)
}
