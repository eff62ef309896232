//! What a pass hands to its shaders, by name.

use std::rc::Rc;

use ash::vk::{self, DescriptorType as Kind};
use gpu_allocator::MemoryLocation;

use super::barrier::Access;
use super::device::{Device, Owned};
use super::frame::{Frame, Uses};
use super::layout::{Layout, ShaderStruct};
use super::pipeline::Pipeline;
use super::reflect::{PARAMETERS, Slot};
use super::{AccelerationStructure, Buffer, During, Image, Sampler};
use crate::{Error, Result};

#[derive(Clone)]
pub(super) enum Resource {
    Sampled(Image, Sampler),
    StorageImage(Image),
    Storage(Buffer),
    Traced(AccelerationStructure),
    /// A uniform block or a short array, copied anew for each pass.
    Inline(Vec<u8>, Layout),
}

/// Inputs that are put together once, and given to several passes with [`Bind::inputs`].
#[derive(Clone, Default)]
pub struct Inputs {
    named: Vec<(&'static str, Resource)>,
    pub(super) constants: Vec<(&'static str, u32)>,
    pub(super) defines: Vec<&'static str>,
}

/// Names the inputs of a pass. Each name is the variable's in GLSL, and a later one replaces an
/// earlier. Only `view` and `parts` are there without being named.
pub trait Bind: Sized {
    #[doc(hidden)]
    fn bindings(&mut self) -> &mut Inputs;

    /// All of `inputs`.
    fn inputs(mut self, inputs: &Inputs) -> Self {
        for (name, resource) in &inputs.named {
            self.bindings().set(name, resource.clone());
        }
        let pass = inputs.constants.iter().fold(self, |pass, &(name, value)| pass.constant(name, value));
        inputs.defines.iter().fold(pass, |pass, name| pass.define(name, true))
    }

    /// A `sampler2D` that is read texel by texel.
    fn sample(self, name: &'static str, image: &Image) -> Self {
        self.sample_with(name, image, Sampler::NEAREST)
    }

    /// A `sampler2D` or a `sampler2DArray` with its filter.
    fn sample_with(mut self, name: &'static str, image: &Image, sampler: Sampler) -> Self {
        self.bindings().set(name, Resource::Sampled(image.clone(), sampler));
        self
    }

    /// An `image2D`. Whether it is written comes from the shader.
    fn storage_image(mut self, name: &'static str, image: &Image) -> Self {
        self.bindings().set(name, Resource::StorageImage(image.clone()));
        self
    }

    /// A storage buffer. Whether it is written comes from the shader.
    fn storage(mut self, name: &'static str, buffer: &Buffer) -> Self {
        self.bindings().set(name, Resource::Storage(buffer.clone()));
        self
    }

    /// A `uniform` block, or a `readonly buffer` with the same fields.
    fn uniform<T: ShaderStruct>(self, name: &'static str, value: &T) -> Self {
        self.array(name, std::slice::from_ref(value))
    }

    /// A read-only storage buffer of a few elements, and at least one.
    fn array<T: ShaderStruct>(mut self, name: &'static str, elements: &[T]) -> Self {
        self.bindings().set(name, Resource::Inline(bytemuck::cast_slice(elements).into(), T::LAYOUT));
        self
    }

    /// The pass's own few numbers, for the block at `binding = PARAMETERS`. It is bound like any
    /// other block, so there is one way for data to reach a shader, and no limit of 128 bytes.
    fn parameters<T: ShaderStruct>(self, value: &T) -> Self {
        self.uniform(PARAMETERS, value)
    }

    /// A specialization constant. Each value gets a pipeline of its own, without the other branches.
    fn constant(mut self, name: &'static str, value: impl Into<u32>) -> Self {
        self.bindings().constants.retain(|(other, _)| *other != name);
        self.bindings().constants.push((name, value.into()));
        self
    }

    /// A macro for `#ifdef`. Unlike a constant, it can take a shader's inputs away with their code.
    fn define(mut self, name: &'static str, is_defined: bool) -> Self {
        self.bindings().defines.retain(|other| *other != name);
        self.bindings().defines.extend(is_defined.then_some(name));
        self
    }
}

impl Bind for Inputs {
    fn bindings(&mut self) -> &mut Inputs {
        self
    }
}

impl Inputs {
    /// An `accelerationStructureEXT`.
    pub(crate) fn acceleration_structure(
        mut self,
        name: &'static str,
        structure: &AccelerationStructure,
    ) -> Self {
        self.set(name, Resource::Traced(structure.clone()));
        self
    }

    pub(super) fn set(&mut self, name: &'static str, resource: Resource) {
        self.named.retain(|(other, _)| *other != name);
        self.named.push((name, resource));
    }

    fn get(&self, name: &str) -> Option<&Resource> {
        self.named.iter().find(|(other, _)| *other == name).map(|(_, resource)| resource)
    }
}

impl Frame {
    /// Writes a descriptor set for `pipeline`, and notes in `uses` what it refers to.
    pub(super) fn descriptor_set(
        &mut self,
        pass: &str,
        pipeline: &Pipeline,
        bindings: &Inputs,
        uses: &mut Uses,
    ) -> Result<vk::DescriptorSet> {
        let device = self.gpu.device.clone();
        let set = self.descriptors.allocate(&device, *pipeline.set_layout)?;
        for slot in &pipeline.interface.slots {
            let mismatch = |cause: String| Error::Shader(format!("pass {pass}, `{}`: {cause}", slot.name));
            let resource = bindings.get(&slot.name).or(self.frame_wide.get(&slot.name));
            let resource = resource
                .ok_or_else(|| mismatch("the shader reads it, but the pass does not bind it".into()))?;
            if let Some(capture) = &mut self.capture {
                let binding = super::describe::binding(slot, resource);
                if !capture.next.bindings.contains(&binding) {
                    capture.next.bindings.push(binding);
                }
            }
            let (mut image_info, mut buffer_info) =
                ([vk::DescriptorImageInfo::default()], [vk::DescriptorBufferInfo::default()]);
            let (structures, mut structure_info);
            let write = vk::WriteDescriptorSet::default()
                .dst_set(set)
                .dst_binding(slot.binding)
                .descriptor_type(slot.kind);
            let write = match (resource, slot.kind) {
                (Resource::Sampled(image, sampler), Kind::COMBINED_IMAGE_SAMPLER) => {
                    image_info[0] = uses
                        .describe(image, Access::sampled(slot.stages()))
                        .sampler(self.gpu.samplers.get(*sampler)?);
                    write.image_info(&image_info)
                }
                (Resource::StorageImage(image), Kind::STORAGE_IMAGE) => {
                    image_info[0] = uses.describe(image, Access::storage(slot.stages(), slot.is_written));
                    write.image_info(&image_info)
                }
                (Resource::Storage(buffer), Kind::STORAGE_BUFFER) => {
                    check(slot, buffer.element).map_err(mismatch)?;
                    let most = u64::from(self.gpu.limits().max_storage_buffer_range);
                    if buffer.inner.size > most {
                        let (name, size) = (&slot.name, buffer.inner.size);
                        return Err(Error::Device(format!(
                            "{pass} needs {size} bytes of `{name}`, past the device's limit of {most}"
                        )));
                    }
                    uses.buffers.push((buffer.clone(), Access::storage(slot.stages(), slot.is_written)));
                    buffer_info[0] =
                        vk::DescriptorBufferInfo::default().buffer(buffer.raw()).range(vk::WHOLE_SIZE);
                    write.buffer_info(&buffer_info)
                }
                (Resource::Traced(structure), Kind::ACCELERATION_STRUCTURE_KHR) => {
                    uses.buffers.extend(
                        structure.buffers().map(|buffer| (buffer.clone(), Access::traced(slot.stages()))),
                    );
                    self.in_use.push(Rc::new(structure.clone()));
                    structures = [structure.top.raw];
                    structure_info = vk::WriteDescriptorSetAccelerationStructureKHR::default()
                        .acceleration_structures(&structures);
                    write.descriptor_count(1).push_next(&mut structure_info)
                }
                (Resource::Inline(bytes, layout), Kind::UNIFORM_BUFFER | Kind::STORAGE_BUFFER)
                    if !slot.is_written =>
                {
                    check(slot, Some(*layout)).map_err(mismatch)?;
                    if !(1..=Uniforms::PAGE).contains(&bytes.len()) {
                        return Err(mismatch(format!(
                            "an array takes 1 to {} bytes; upload a larger one",
                            Uniforms::PAGE
                        )));
                    }
                    buffer_info[0] = self.uniforms.write(&device, bytes)?;
                    write.buffer_info(&buffer_info)
                }
                _ => return Err(mismatch(format!("the shader wants a {:?}", slot.kind))),
            };
            // SAFETY: the set is new, the descriptor has the slot's type, and the frame keeps its resource alive.
            unsafe { device.raw.update_descriptor_sets(&[write], &[]) };
        }
        Ok(set)
    }
}

fn check(slot: &Slot, host: Option<Layout>) -> Result<(), String> {
    slot.block.as_ref().zip(host).map_or(Ok(()), |(block, host)| block.check(host))
}

/// A frame's descriptor sets. They are all freed at once, when it begins again.
#[derive(Default)]
pub(super) struct Descriptors {
    pools: Vec<Owned<vk::DescriptorPool>>,
    used: u32,
}

impl Descriptors {
    const SETS: u32 = 128;
    /// Of each type; Vulkan promises a stage no more than 16 samplers.
    const PER_SET: u32 = 16;

    pub fn recycle(&mut self, device: &Device) -> Result<()> {
        self.used = 0;
        self.pools.iter().try_for_each(|pool| {
            // SAFETY: the frame has waited for the work that used the sets.
            unsafe { device.raw.reset_descriptor_pool(**pool, Default::default()) }
                .during("freeing descriptors")
        })
    }

    fn allocate(
        &mut self,
        device: &Rc<Device>,
        layout: vk::DescriptorSetLayout,
    ) -> Result<vk::DescriptorSet> {
        if self.used == Self::SETS * self.pools.len() as u32 {
            let sizes: Vec<_> = [
                Kind::COMBINED_IMAGE_SAMPLER,
                Kind::STORAGE_IMAGE,
                Kind::STORAGE_BUFFER,
                Kind::UNIFORM_BUFFER,
            ]
            .into_iter()
            .chain(device.acceleration.as_ref().map(|_| Kind::ACCELERATION_STRUCTURE_KHR))
            .map(|ty| vk::DescriptorPoolSize { ty, descriptor_count: Self::SETS * Self::PER_SET })
            .collect();
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(Self::SETS).pool_sizes(&sizes);
            // SAFETY: no count is zero.
            self.pools.push(
                device.own(
                    unsafe { device.raw.create_descriptor_pool(&info, None) }
                        .during("creating a descriptor pool")?,
                ),
            );
        }
        let layouts = [layout];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(*self.pools[(self.used / Self::SETS) as usize])
            .set_layouts(&layouts);
        self.used += 1;
        // SAFETY: the pool and the layout are alive.
        Ok(unsafe { device.raw.allocate_descriptor_sets(&info) }.during("allocating a descriptor set")?[0])
    }
}

/// A frame's uniform blocks and draw arguments, written one after another into host-visible buffers.
#[derive(Default)]
pub(super) struct Uniforms {
    pages: Vec<Buffer>,
    page: usize,
    offset: usize,
}

impl Uniforms {
    const PAGE: usize = 1 << 18;
    /// The coarsest that Vulkan lets a device demand of a buffer's offset.
    const ALIGNMENT: usize = 256;

    pub fn recycle(&mut self) {
        (self.page, self.offset) = (0, 0);
    }

    pub fn write(&mut self, device: &Rc<Device>, bytes: &[u8]) -> Result<vk::DescriptorBufferInfo> {
        if self.offset + bytes.len() > Self::PAGE {
            (self.page, self.offset) = (self.page + 1, 0);
        }
        if self.page == self.pages.len() {
            self.pages.push(Buffer::new(device, "uniforms", Self::PAGE as u64, MemoryLocation::CpuToGpu)?);
        }
        let (page, offset) = (&self.pages[self.page], self.offset);
        // Submitting makes host writes visible, so this needs no barrier.
        page.mapped(|memory| memory[offset..offset + bytes.len()].copy_from_slice(bytes));
        self.offset = (offset + bytes.len()).next_multiple_of(Self::ALIGNMENT);
        Ok(vk::DescriptorBufferInfo {
            buffer: page.raw(),
            offset: offset as u64,
            range: bytes.len().next_multiple_of(16) as u64,
        })
    }
}
