//! Pipelines, made on first use from what a pass declares.

use std::collections::HashMap;
use std::rc::Rc;

use ash::vk::{self, ShaderStageFlags};
use shaderc::ShaderKind;

use super::device::{Device, Owned};
use super::reflect::Interface;
use super::shader::{Sources, kind_of};
use super::state::RasterState;
use super::{During, cache};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub shaders: Vec<&'static str>,
    /// Specialization constants, by name.
    pub constants: Vec<(&'static str, u32)>,
    pub defines: Vec<&'static str>,
    /// `None` for a compute pipeline.
    pub(super) raster: Option<RasterState>,
}

pub struct Pipeline {
    pub raw: Owned<vk::Pipeline>,
    pub layout: Owned<vk::PipelineLayout>,
    pub set_layout: Owned<vk::DescriptorSetLayout>,
    pub bind_point: vk::PipelineBindPoint,
    pub interface: Interface,
}

pub struct Pipelines {
    pub made: HashMap<Key, Rc<Pipeline>>,
    pub sources: Sources,
    cache: Owned<vk::PipelineCache>,
    /// The hash of the cache as it was on disk.
    stored: u128,
    device: Rc<Device>,
}

fn cache_entry(device: &Device) -> String {
    let properties = &device.adapter.properties;
    format!(
        "{:08x}-{:032x}.pipelines",
        properties.device_id,
        u128::from_be_bytes(properties.pipeline_cache_uuid)
    )
}

impl Pipelines {
    pub fn new(device: &Rc<Device>, sources: Sources) -> Result<Self> {
        let data = cache::load(&cache_entry(device)).unwrap_or_default();
        let info = vk::PipelineCacheCreateInfo::default().initial_data(&data);
        // SAFETY: the data has passed its checksum, so it is what this driver once returned.
        let cache =
            unsafe { device.raw.create_pipeline_cache(&info, None) }.during("creating the pipeline cache")?;
        Ok(Self {
            made: HashMap::new(),
            sources,
            cache: device.own(cache),
            stored: cache::hash(&data),
            device: device.clone(),
        })
    }

    pub fn get(&mut self, key: &Key) -> Result<Rc<Pipeline>> {
        if !self.made.contains_key(key) {
            self.made.insert(key.clone(), self.build(key, &self.sources, Default::default())?);
        }
        Ok(self.made[key].clone())
    }

    pub fn build(
        &self,
        key: &Key,
        sources: &Sources,
        flags: vk::PipelineCreateFlags,
    ) -> Result<Rc<Pipeline>> {
        let device = &self.device;
        let mut interface = Interface::default();
        let mut modules = Vec::new();
        for name in &key.shaders {
            let spirv = sources.spirv(name, &key.defines)?;
            let stage = match kind_of(name) {
                Some(ShaderKind::Vertex) => ShaderStageFlags::VERTEX,
                Some(ShaderKind::Fragment) => ShaderStageFlags::FRAGMENT,
                _ => ShaderStageFlags::COMPUTE,
            };
            interface.add(&spirv, stage).map_err(|cause| Error::Shader(format!("{name}: {cause}")))?;
            let traces = interface
                .slots
                .iter()
                .any(|slot| slot.kind == vk::DescriptorType::ACCELERATION_STRUCTURE_KHR);
            if traces && device.acceleration.is_none() {
                return Err(Error::Device(format!(
                    "{} has no ray queries; set occlusion.tracer=bvh",
                    device.adapter.info.name
                )));
            }
            // SAFETY: the code is shaderc's own output.
            let module = unsafe {
                device.raw.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&spirv), None)
            };
            modules.push((stage, device.own(module.during("creating a shader module")?)));
        }
        let (set_layout, layout) = self.layouts(&interface)?;

        let entries: Vec<_> = (key.constants.iter().zip(0..))
            .filter_map(|((name, _), place)| {
                let (_, id) = interface.constants.iter().find(|(declared, _)| declared == name)?;
                Some(vk::SpecializationMapEntry { constant_id: *id, offset: 4 * place, size: 4 })
            })
            .collect();
        let values: Vec<u32> = key.constants.iter().map(|&(_, value)| value).collect();
        let constants =
            vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::cast_slice(&values));
        let stages: Vec<_> = (modules.iter())
            .map(|(stage, module)| {
                vk::PipelineShaderStageCreateInfo::default()
                    .stage(*stage)
                    .module(**module)
                    .name(c"main")
                    .specialization_info(&constants)
            })
            .collect();

        let (bind_point, raw) = match &key.raster {
            Some(state) => {
                (vk::PipelineBindPoint::GRAPHICS, self.graphics(&stages, *layout, state, &interface, flags))
            }
            None => {
                let info =
                    vk::ComputePipelineCreateInfo::default().stage(stages[0]).layout(*layout).flags(flags);
                // SAFETY: the layout was derived from this shader.
                let created = unsafe { device.raw.create_compute_pipelines(*self.cache, &[info], None) };
                (vk::PipelineBindPoint::COMPUTE, created.map_err(|(_, result)| result))
            }
        };
        let raw =
            device.own(raw.during(&format!("creating the pipeline of {}", key.shaders.join(" and ")))?[0]);
        device.set_name(*raw, &key.shaders.join(" + "));
        Ok(Rc::new(Pipeline { raw, layout, set_layout, bind_point, interface }))
    }

    fn layouts(
        &self,
        interface: &Interface,
    ) -> Result<(Owned<vk::DescriptorSetLayout>, Owned<vk::PipelineLayout>)> {
        let device = &self.device;
        let bindings: Vec<_> = (interface.slots.iter())
            .map(|slot| {
                let binding = vk::DescriptorSetLayoutBinding::default().binding(slot.binding);
                binding.descriptor_type(slot.kind).descriptor_count(1).stage_flags(slot.shaders)
            })
            .collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: reflection has made the binding numbers unique.
        let set_layout = device.own(
            unsafe { device.raw.create_descriptor_set_layout(&info, None) }
                .during("creating a set layout")?,
        );

        let sets = [*set_layout];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets);
        // SAFETY: the set layout is alive.
        let layout =
            unsafe { device.raw.create_pipeline_layout(&info, None) }.during("creating a pipeline layout")?;
        Ok((set_layout, device.own(layout)))
    }

    fn graphics(
        &self,
        stages: &[vk::PipelineShaderStageCreateInfo],
        layout: vk::PipelineLayout,
        state: &RasterState,
        interface: &Interface,
        flags: vk::PipelineCreateFlags,
    ) -> ash::prelude::VkResult<Vec<vk::Pipeline>> {
        let bindings: Vec<_> = state
            .vertices
            .iter()
            .map(|layout| vk::VertexInputBindingDescription::default().stride(layout.stride as u32))
            .collect();
        let attributes: Vec<_> = (state.vertices.iter().flat_map(|layout| layout.attributes).zip(0..))
            .filter(|(_, location)| interface.inputs.contains(location))
            .map(|(&(format, offset), location)| vk::VertexInputAttributeDescription {
                location,
                binding: 0,
                format,
                offset: offset as u32,
            })
            .collect();
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&bindings)
            .vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(state.topology);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let rasterization = vk::PipelineRasterizationStateCreateInfo::default()
            .cull_mode(vk::CullModeFlags::NONE)
            .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
            .depth_bias_enable(state.has_depth_bias);
        let multisample = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let depth = state.depth.map_or_else(Default::default, |(_, test)| {
            let depth = vk::PipelineDepthStencilStateCreateInfo::default().depth_test_enable(true);
            depth.depth_write_enable(test.write).depth_compare_op(test.compare)
        });
        let blends: Vec<_> = state.colors.iter().map(|(_, blend)| blend.attachment_state()).collect();
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[
            vk::DynamicState::VIEWPORT,
            vk::DynamicState::SCISSOR,
            vk::DynamicState::LINE_WIDTH,
            vk::DynamicState::DEPTH_BIAS,
        ]);
        let formats: Vec<_> = state.colors.iter().map(|&(format, _)| format).collect();
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&formats)
            .depth_attachment_format(state.depth.map_or(vk::Format::UNDEFINED, |(format, _)| format));
        let info = vk::GraphicsPipelineCreateInfo::default()
            .flags(flags)
            .stages(stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .push_next(&mut rendering);
        // SAFETY: the layout was derived from these shaders, and all that `info` points to outlives the call.
        unsafe { self.device.raw.create_graphics_pipelines(*self.cache, &[info], None) }
            .map_err(|(_, result)| result)
    }
}

impl Drop for Pipelines {
    fn drop(&mut self) {
        // SAFETY: the cache is alive until this function returns.
        let data = unsafe { self.device.raw.get_pipeline_cache_data(*self.cache) }.unwrap_or_default();
        if !data.is_empty() && cache::hash(&data) != self.stored {
            cache::store(&cache_entry(&self.device), &data);
        }
    }
}
