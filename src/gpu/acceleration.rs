//! Acceleration structures, for shaders that trace rays with `VK_KHR_ray_query`.

use std::rc::Rc;

use ash::khr;
use ash::vk::{self, AccelerationStructureTypeKHR as Level, BufferUsageFlags as Usage};
use glam::Vec3;
use gpu_allocator::MemoryLocation;

use super::barrier::Access;
use super::device::Device;
use super::frame::{Frame, Uses};
use super::{Buffer, During};
use crate::base::limits;
use crate::{Error, Result};

/// The most that Vulkan lets a device demand of a scratch buffer's address.
const SCRATCH_ALIGNMENT: u64 = 256;
/// The fewest triangles that Vulkan lets a device hold in one structure.
const MOST_TRIANGLES: usize = (1 << 29) - 1;
const IDENTITY: [f32; 12] = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];

/// A top-level structure, with the bottom-level ones that it refers to.
#[derive(Clone)]
pub struct AccelerationStructure {
    pub(super) top: Rc<Built>,
    bottom: Vec<Rc<Built>>,
}

pub(super) struct Built {
    pub raw: vk::AccelerationStructureKHR,
    buffer: Buffer,
    functions: khr::acceleration_structure::Device,
}

impl Drop for Built {
    fn drop(&mut self) {
        // SAFETY: frames hold it while they use it, and its buffer keeps the device alive.
        unsafe { self.functions.destroy_acceleration_structure(self.raw, None) };
    }
}

impl AccelerationStructure {
    pub(super) fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        self.bottom.iter().chain([&self.top]).map(|built| &built.buffer)
    }
}

impl Frame {
    /// Builds a structure over groups of triangles, and waits for it. A ray sees a group if its cull mask
    /// shares a bit with the group's.
    pub(crate) fn acceleration_structure(
        &mut self,
        groups: &[(u8, Vec<[Vec3; 3]>)],
    ) -> Result<AccelerationStructure> {
        let device = self.gpu.device.clone();
        let (mut bottom, mut instances) = (Vec::new(), Vec::new());
        for (mask, triangles) in groups.iter().filter(|(_, triangles)| !triangles.is_empty()) {
            limits::check("triangles to trace", triangles.len(), MOST_TRIANGLES).map_err(Error::Scene)?;
            let vertices = self.build_input(bytemuck::cast_slice(triangles))?;
            let data = vk::AccelerationStructureGeometryTrianglesDataKHR::default()
                .vertex_format(vk::Format::R32G32B32_SFLOAT)
                .vertex_data(vk::DeviceOrHostAddressConstKHR { device_address: address(&device, &vertices) })
                .vertex_stride(size_of::<Vec3>() as u64)
                .max_vertex(3 * triangles.len() as u32 - 1)
                .index_type(vk::IndexType::NONE_KHR);
            let geometry = vk::AccelerationStructureGeometryKHR::default()
                .geometry_type(vk::GeometryTypeKHR::TRIANGLES)
                .geometry(vk::AccelerationStructureGeometryDataKHR { triangles: data });
            let built = self.build(Level::BOTTOM_LEVEL, geometry, triangles.len(), &vertices, &[])?;
            instances.push(instance(&built, *mask));
            bottom.push(built);
        }

        // SAFETY: an instance is 64 bytes of plain numbers, without padding.
        let bytes =
            unsafe { std::slice::from_raw_parts(instances.as_ptr().cast(), size_of_val(&instances[..])) };
        let input = self.build_input(bytes)?;
        let data = vk::AccelerationStructureGeometryInstancesDataKHR::default()
            .data(vk::DeviceOrHostAddressConstKHR { device_address: address(&device, &input) });
        let geometry = vk::AccelerationStructureGeometryKHR::default()
            .geometry_type(vk::GeometryTypeKHR::INSTANCES)
            .geometry(vk::AccelerationStructureGeometryDataKHR { instances: data });
        let top = self.build(Level::TOP_LEVEL, geometry, instances.len(), &input, &bottom)?;
        Ok(AccelerationStructure { top, bottom })
    }

    fn build_input(&mut self, bytes: &[u8]) -> Result<Buffer> {
        let usage = Usage::ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_KHR;
        let buffer = self.addressable("triangles to trace", bytes.len() as u64, usage)?;
        self.upload_into(&buffer, bytes).map(|()| buffer)
    }

    fn addressable(&self, name: &str, size: u64, usage: Usage) -> Result<Buffer> {
        let usage = usage | Usage::SHADER_DEVICE_ADDRESS;
        Buffer::with_usage(&self.gpu.device, name, size, MemoryLocation::GpuOnly, usage)
    }

    /// `input` holds the `count` triangles or instances of `geometry`, and instances refer to `children`.
    fn build(
        &mut self,
        level: Level,
        geometry: vk::AccelerationStructureGeometryKHR,
        count: usize,
        input: &Buffer,
        children: &[Rc<Built>],
    ) -> Result<Rc<Built>> {
        let device = self.gpu.device.clone();
        let functions = (device.acceleration.clone())
            .ok_or_else(|| Error::Device(format!("{} has no ray queries", device.adapter.info.name)))?;
        let geometries = [geometry.flags(vk::GeometryFlagsKHR::OPAQUE)];
        let info = vk::AccelerationStructureBuildGeometryInfoKHR::default()
            .ty(level)
            .flags(vk::BuildAccelerationStructureFlagsKHR::PREFER_FAST_TRACE)
            .geometries(&geometries);
        let (mut sizes, on_device) = (Default::default(), vk::AccelerationStructureBuildTypeKHR::DEVICE);
        // SAFETY: there is one count for the one geometry.
        unsafe {
            functions.get_acceleration_structure_build_sizes(on_device, &info, &[count as u32], &mut sizes)
        };

        let size = sizes.acceleration_structure_size;
        let buffer =
            self.addressable("acceleration structure", size, Usage::ACCELERATION_STRUCTURE_STORAGE_KHR)?;
        let scratch =
            self.addressable("scratch", sizes.build_scratch_size + SCRATCH_ALIGNMENT, Usage::STORAGE_BUFFER)?;
        let creation =
            vk::AccelerationStructureCreateInfoKHR::default().buffer(buffer.raw()).size(size).ty(level);
        // SAFETY: the buffer has the size that the driver asked for, and outlives the structure.
        let raw = unsafe { functions.create_acceleration_structure(&creation, None) }
            .during("creating an acceleration structure")?;
        let built = Rc::new(Built { raw, buffer: buffer.clone(), functions });

        let device_address = address(&device, &scratch).next_multiple_of(SCRATCH_ALIGNMENT);
        let info =
            info.dst_acceleration_structure(raw).scratch_data(vk::DeviceOrHostAddressKHR { device_address });
        let range = vk::AccelerationStructureBuildRangeInfoKHR::default().primitive_count(count as u32);
        let mut uses = Uses::default();
        uses.buffers.extend([buffer, scratch].map(|written| (written, Access::BUILD_WRITE)));
        let read = children.iter().map(|child| &child.buffer).chain([input]);
        uses.buffers.extend(read.map(|buffer| (buffer.clone(), Access::BUILD_READ)));
        // SAFETY: the buffer is recording, and the transfer waits while all that the build uses is alive.
        self.transfer(&uses, |to| unsafe {
            built.functions.cmd_build_acceleration_structures(to.commands, &[info], &[&[range]]);
            to.note("cmd_build_acceleration_structures_KHR", String::new);
        })?;
        Ok(built)
    }
}

fn address(device: &Device, buffer: &Buffer) -> u64 {
    // SAFETY: the buffer was made with `SHADER_DEVICE_ADDRESS`.
    unsafe {
        device.raw.get_buffer_device_address(&vk::BufferDeviceAddressInfo::default().buffer(buffer.raw()))
    }
}

fn instance(built: &Built, mask: u8) -> vk::AccelerationStructureInstanceKHR {
    let info = vk::AccelerationStructureDeviceAddressInfoKHR::default().acceleration_structure(built.raw);
    // SAFETY: the structure is alive.
    let device_handle = unsafe { built.functions.get_acceleration_structure_device_address(&info) };
    vk::AccelerationStructureInstanceKHR {
        transform: vk::TransformMatrixKHR { matrix: IDENTITY },
        instance_custom_index_and_mask: vk::Packed24_8::new(0, mask),
        instance_shader_binding_table_record_offset_and_flags: vk::Packed24_8::new(0, 0),
        acceleration_structure_reference: vk::AccelerationStructureReferenceKHR { device_handle },
    }
}
