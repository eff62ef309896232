//! The Vulkan layer, and the only module with `unsafe` code.
//!
//! A [`Frame`] records passes. Each pass declares its attachments and what it reads; from that
//! the frame derives the pipeline, the descriptors, the barriers, a debug label and a pair of
//! timestamps. Every Vulkan object frees itself on drop, and a frame keeps what it uses alive
//! until the GPU is done with it. `docs/architecture.md` follows one frame through.
#![allow(unsafe_code)]

mod acceleration;
mod adapter;
mod barrier;
mod bindings;
mod buffer;
mod cache;
mod capabilities;
mod capture;
mod commands;
mod compute;
mod describe;
mod device;
mod draws;
mod executables;
mod fill;
mod finish;
mod frame;
mod image;
mod instance;
mod layout;
#[cfg(feature = "viewer")]
mod overlay;
mod pipeline;
mod pixels;
#[cfg(feature = "viewer")]
mod present;
mod queries;
mod raster;
mod recorder;
mod reflect;
#[cfg(feature = "viewer")]
mod reload;
mod sampler;
mod shader;
mod state;
#[cfg(feature = "viewer")]
mod surface;
#[cfg(feature = "viewer")]
mod swapchain;
#[cfg(test)]
mod tests;
mod timings;
mod transfer;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

pub use acceleration::AccelerationStructure;
pub use adapter::{DeviceInfo, devices};
pub use ash::vk::Format;
pub use bindings::{Bind, Inputs};
pub use buffer::Buffer;
pub use capture::{CapturedPass, CapturedResource, MOST_PICTURED_RUNS};
pub use compute::Compute;
pub use draws::{Call, Draws, Rect};
pub use finish::{Finished, Readback};
pub use frame::{Frame, Mode};
pub use recorder::VulkanCall;

pub use image::Image;
pub use layout::{Layout, ShaderStruct, shader_struct};
#[cfg(feature = "viewer")]
pub use overlay::Panels;
pub use pixels::Pixels;
#[cfg(feature = "viewer")]
pub use present::Presenter;
pub use queries::{Query, STATISTICS};
pub use raster::{Load, Raster};
#[cfg(feature = "viewer")]
pub use reload::Revisions;
pub use sampler::Sampler;
pub use shader::is_built_in_shader;
pub use state::{Blend, Depth, VertexLayout};
#[cfg(feature = "viewer")]
pub use surface::{Surface, is_srgb};
#[cfg(test)]
pub use timings::Clock;
pub use timings::{Timings, milliseconds_since};

use ash::vk::QueryType;
use queries::QueryPools;

use crate::{Error, Result};

/// Which device to render on, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeviceOptions {
    /// An index, or part of a name, from [`devices`]. The default prefers a discrete GPU.
    pub device: Option<String>,
    /// Runs the Khronos validation layer with synchronization checks. Any message is an error.
    pub validate: bool,
    /// A folder like `glsl/`, whose files replace the built-in shaders of the same name.
    pub shaders: Option<PathBuf>,
}

/// A device, with the pipelines and samplers made for it so far.
pub struct Gpu {
    pipelines: RefCell<pipeline::Pipelines>,
    samplers: sampler::Samplers,
    timestamps: Rc<QueryPools>,
    occlusion: Rc<QueryPools>,
    statistics: Rc<QueryPools>,
    device: Rc<device::Device>,
}

impl Gpu {
    pub fn new(options: &DeviceOptions) -> Result<Rc<Self>> {
        Self::open(instance::Instance::new(options.validate, &[])?, options, |_| ())
    }

    /// Another device, with the same shaders, that only has to compile them.
    pub fn compiler(&self, device: &str) -> Result<Rc<Self>> {
        let options = DeviceOptions { device: Some(device.into()), ..DeviceOptions::default() };
        let need_not_run =
            |adapter: &mut adapter::Adapter| adapter.info.missing.retain(|need| need != adapter::HARDWARE);
        let compiler = Self::open(self.device.instance.clone(), &options, need_not_run)?;
        compiler.pipelines.borrow_mut().sources = self.pipelines.borrow().sources.clone();
        Ok(compiler)
    }

    fn open(
        instance: Arc<instance::Instance>,
        options: &DeviceOptions,
        examine: impl Fn(&mut adapter::Adapter),
    ) -> Result<Rc<Self>> {
        let adapter = adapter::choose(&instance, options.device.as_deref(), examine)?;
        let device = Rc::new(device::Device::new(instance, adapter)?);
        let sources = shader::Sources::new(options.shaders.as_deref())?;
        Ok(Rc::new(Self {
            pipelines: RefCell::new(pipeline::Pipelines::new(&device, sources)?),
            samplers: sampler::Samplers::new(&device),
            timestamps: QueryPools::new(&device, QueryType::TIMESTAMP),
            occlusion: QueryPools::new(&device, QueryType::OCCLUSION),
            statistics: QueryPools::new(&device, QueryType::PIPELINE_STATISTICS),
            device,
        }))
    }

    /// Adds shaders by their names and texts. A file of the same name in the shader folder wins.
    pub fn add_shaders(&self, shaders: &[(&'static str, &'static str)]) {
        self.pipelines.borrow().sources.embed(shaders);
    }

    /// A shader's name and text, and then those of each file that it includes.
    pub fn shader_files(&self, name: &str) -> Vec<(String, String)> {
        let pipelines = self.pipelines.borrow();
        pipelines.sources.files_of(name).into_iter().map(|(name, text)| (name.into(), text.into())).collect()
    }

    pub fn info(&self) -> &DeviceInfo {
        &self.device.adapter.info
    }

    pub fn limits(&self) -> &ash::vk::PhysicalDeviceLimits {
        &self.device.adapter.properties.limits
    }

    pub fn has_ray_query(&self) -> bool {
        self.device.acceleration.is_some()
    }

    /// The longest side that an image to render into can have.
    pub fn longest_side(&self) -> u32 {
        let limits = self.limits();
        let sides =
            [limits.max_image_dimension2_d, limits.max_framebuffer_width, limits.max_framebuffer_height];
        sides.into_iter().chain(limits.max_viewport_dimensions).min().unwrap_or_default()
    }

    /// The device memory in use, in bytes.
    pub fn allocated_bytes(&self) -> u64 {
        self.device.allocator().generate_report().total_allocated_bytes
    }

    pub fn is_validating(&self) -> bool {
        self.device.instance.is_validating()
    }

    /// Fails if the validation layer has said anything since the last call.
    pub fn check_validation(&self) -> Result<()> {
        let messages = self.device.instance.take_messages();
        if messages.is_empty() { Ok(()) } else { Err(Error::Validation(messages)) }
    }

    /// Destroys the device, and reports what the validation layer says of that too.
    pub fn close(self: Rc<Self>) -> Result<()> {
        let instance = self.device.instance.clone();
        drop(self);
        let messages = instance.take_messages();
        if messages.is_empty() { Ok(()) } else { Err(Error::Validation(messages)) }
    }
}

/// Turns a Vulkan result into an error that says what was being done.
trait During<T> {
    fn during(self, action: &str) -> Result<T>;
}

impl<T> During<T> for ash::prelude::VkResult<T> {
    fn during(self, action: &str) -> Result<T> {
        use ash::vk::Result as Vk;
        self.map_err(|result| match result {
            Vk::ERROR_OUT_OF_DEVICE_MEMORY | Vk::ERROR_OUT_OF_HOST_MEMORY => out_of_memory(action),
            Vk::ERROR_DEVICE_LOST => Error::Device(format!(
                "the device was lost while {action}; the driver may have reset it for taking too long, which a \
                 smaller output.tile avoids"
            )),
            other => Error::Device(format!("Vulkan failed while {action}: {other} ({other:?})")),
        })
    }
}

/// Refuses a pass or a resource that a style has described wrongly.
fn require(holds: bool, name: &str, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Shader(format!("{name} {fault}"))) }
}

fn out_of_memory(action: &str) -> Error {
    Error::Device(format!(
        "the device ran out of memory while {action}; try a smaller output.tile or fewer output.samples"
    ))
}
