//! The logical device, its queue and memory, and handles that free themselves.

use std::ffi::CString;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::{ext, khr, vk};
use gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};
use gpu_allocator::{AllocationError, AllocationSizes, MemoryLocation};

use super::adapter::Adapter;
use super::instance::Instance;
use super::{During, out_of_memory};
use crate::{Error, Result};

pub struct Device {
    pub raw: ash::Device,
    pub queue: vk::Queue,
    pub adapter: Adapter,
    /// Labels and names, for RenderDoc and for validation messages.
    pub debug_utils: Option<ext::debug_utils::Device>,
    /// The functions of the extensions in `Capabilities`, if the device has them.
    pub acceleration: Option<khr::acceleration_structure::Device>,
    pub executables: Option<khr::pipeline_executable_properties::Device>,
    pub calibration: Option<ext::calibrated_timestamps::Device>,
    /// In the form that egui's renderer shares it in.
    pub allocator: ManuallyDrop<Arc<Mutex<Allocator>>>,
    pub instance: Arc<Instance>,
}

impl Device {
    pub fn new(instance: Arc<Instance>, adapter: Adapter) -> Result<Self> {
        let has = adapter.capabilities;
        let features = vk::PhysicalDeviceFeatures::default()
            .occlusion_query_precise(true)
            .independent_blend(true)
            .multi_draw_indirect(true)
            .fragment_stores_and_atomics(true)
            .pipeline_statistics_query(adapter.features.pipeline_statistics_query == vk::TRUE)
            .wide_lines(adapter.features.wide_lines == vk::TRUE)
            .large_points(adapter.features.large_points == vk::TRUE)
            .sampler_anisotropy(adapter.features.sampler_anisotropy == vk::TRUE);
        let mut features_12 = vk::PhysicalDeviceVulkan12Features::default()
            .scalar_block_layout(true)
            .host_query_reset(true)
            .buffer_device_address(has.ray_query);
        let mut features_13 =
            vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true);
        // A device that offers the portability subset, as MoltenVK does, must have it enabled.
        let extensions: Vec<_> = adapter
            .offers(khr::portability_subset::NAME)
            .then_some(khr::portability_subset::NAME.as_ptr())
            .into_iter()
            .chain(adapter.present_family.map(|_| khr::swapchain::NAME.as_ptr()))
            .chain(has.extensions().map(std::ffi::CStr::as_ptr))
            .collect();
        let queues: Vec<_> = (adapter.families().into_iter())
            .map(|family| {
                vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])
            })
            .collect();
        let mut info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .enabled_features(&features)
            .push_next(&mut features_12)
            .push_next(&mut features_13);
        let mut rays = vk::PhysicalDeviceRayQueryFeaturesKHR::default().ray_query(true);
        let mut structures =
            vk::PhysicalDeviceAccelerationStructureFeaturesKHR::default().acceleration_structure(true);
        if has.ray_query {
            info = info.push_next(&mut rays).push_next(&mut structures);
        }
        let mut executables = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default()
            .pipeline_executable_info(true);
        if has.shader_statistics {
            info = info.push_next(&mut executables);
        }
        // SAFETY: the adapter has each feature, by its own word or because Vulkan 1.3 requires it.
        let raw =
            unsafe { instance.raw.create_device(adapter.raw, &info, None) }.during("creating the device")?;
        // SAFETY: the device was created with this queue.
        let queue = unsafe { raw.get_device_queue(adapter.queue_family, 0) };
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.raw.clone(),
            device: raw.clone(),
            physical_device: adapter.raw,
            debug_settings: Default::default(),
            buffer_device_address: has.ray_query,
            // Small blocks, because a CPU driver's whole heap may be 2 GiB.
            allocation_sizes: AllocationSizes::new(32 << 20, 32 << 20),
        })
        .map_err(|cause| {
            // SAFETY: nothing has been made from the device.
            unsafe { raw.destroy_device(None) };
            Error::Device(format!("the memory allocator failed to start: {cause}"))
        })?;
        let debug_utils =
            instance.has_debug_utils.then(|| ext::debug_utils::Device::new(&instance.raw, &raw));
        Ok(Self {
            acceleration: has
                .ray_query
                .then(|| khr::acceleration_structure::Device::new(&instance.raw, &raw)),
            executables: has
                .shader_statistics
                .then(|| khr::pipeline_executable_properties::Device::new(&instance.raw, &raw)),
            calibration: has
                .calibrated_timestamps
                .then(|| ext::calibrated_timestamps::Device::new(&instance.raw, &raw)),
            raw,
            queue,
            adapter,
            debug_utils,
            allocator: ManuallyDrop::new(Arc::new(Mutex::new(allocator))),
            instance,
        })
    }

    pub fn allocator(&self) -> MutexGuard<'_, Allocator> {
        self.allocator.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes charge of a handle that was just created from this device.
    pub fn own<H: Destroy>(self: &Rc<Self>, handle: H) -> Owned<H> {
        Owned { handle, owner: Some(self.clone()) }
    }

    /// Host-visible memory from the allocator is always coherent, so it needs no flushing.
    pub fn allocate(
        self: &Rc<Self>,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Memory> {
        let request = AllocationCreateDesc {
            name,
            requirements,
            location,
            linear,
            allocation_scheme: AllocationScheme::GpuAllocatorManaged,
        };
        let action = || format!("allocating {} MB for {name}", requirements.size.div_ceil(1_000_000));
        match self.allocator().allocate(&request) {
            Ok(allocation) => Ok(Memory { allocation, device: self.clone() }),
            Err(AllocationError::OutOfMemory) => Err(out_of_memory(&action())),
            Err(cause) => Err(Error::Device(format!("{} failed: {cause}", action()))),
        }
    }

    pub fn set_name(&self, handle: impl vk::Handle, name: &str) {
        if let (Some(utils), Ok(name)) = (&self.debug_utils, CString::new(name)) {
            let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
            // SAFETY: callers pass live handles of this device. A name is a courtesy, so failure is ignored.
            _ = unsafe { utils.set_debug_utils_object_name(&info) };
        }
    }

    pub fn format_features(&self, format: vk::Format) -> vk::FormatFeatureFlags {
        // SAFETY: the adapter belongs to the instance.
        unsafe { self.instance.raw.get_physical_device_format_properties(self.adapter.raw, format) }
            .optimal_tiling_features
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: everything made from the device holds an `Rc` of it, so all of that is gone,
        // and each frame waited for its work when it was dropped.
        unsafe {
            ManuallyDrop::drop(&mut self.allocator);
            self.raw.destroy_device(None);
        }
    }
}

/// Memory that returns to the allocator on drop.
pub struct Memory {
    pub allocation: Allocation,
    device: Rc<Device>,
}

impl Drop for Memory {
    fn drop(&mut self) {
        // Freeing fails only for an allocation from another allocator.
        _ = self.device.allocator().free(std::mem::take(&mut self.allocation));
    }
}

/// A handle that is destroyed on drop. Whoever records it into a command buffer keeps it alive
/// until that has run.
pub struct Owned<H: Destroy> {
    handle: H,
    owner: Option<Rc<Device>>,
}

impl<H: Destroy> Owned<H> {
    /// A handle that goes with another object, as an image goes with its swapchain.
    pub fn borrowed(handle: H) -> Self {
        Self { handle, owner: None }
    }
}

impl<H: Destroy> Deref for Owned<H> {
    type Target = H;

    fn deref(&self) -> &H {
        &self.handle
    }
}

impl<H: Destroy> Drop for Owned<H> {
    fn drop(&mut self) {
        if let Some(device) = &self.owner {
            // SAFETY: the handle came from this device, has one owner, and is no longer in use.
            unsafe { self.handle.destroy(&device.raw) }
        }
    }
}

pub trait Destroy: Copy {
    /// # Safety
    /// The handle must come from `device`, and must not be in use or be used again.
    unsafe fn destroy(self, device: &ash::Device);
}

macro_rules! destroyed_by {
    ($($handle:ident => $function:ident,)*) => {$(
        impl Destroy for vk::$handle {
            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: by this function's contract.
                unsafe { device.$function(self, None) }
            }
        }
    )*};
}

destroyed_by! {
    Buffer => destroy_buffer,
    CommandPool => destroy_command_pool,
    DescriptorPool => destroy_descriptor_pool,
    DescriptorSetLayout => destroy_descriptor_set_layout,
    Fence => destroy_fence,
    Image => destroy_image,
    ImageView => destroy_image_view,
    Pipeline => destroy_pipeline,
    PipelineCache => destroy_pipeline_cache,
    PipelineLayout => destroy_pipeline_layout,
    QueryPool => destroy_query_pool,
    Sampler => destroy_sampler,
    Semaphore => destroy_semaphore,
    ShaderModule => destroy_shader_module,
}
