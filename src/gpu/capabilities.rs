//! What a device may offer beyond Veduta's needs. Each is used where it exists.

use std::ffi::CStr;

use ash::{ext, khr, vk};

use super::instance::Instance;

#[derive(Clone, Copy, Default)]
pub struct Capabilities {
    pub ray_query: bool,
    pub shader_statistics: bool,
    pub calibrated_timestamps: bool,
    /// In fragment shaders.
    pub subgroup_ballot: bool,
}

const RAY_QUERY: [&CStr; 3] =
    [khr::ray_query::NAME, khr::acceleration_structure::NAME, khr::deferred_host_operations::NAME];

impl Capabilities {
    /// Of a device with Vulkan 1.3, which `offers` some extensions.
    pub fn of(instance: &Instance, device: vk::PhysicalDevice, offers: impl Fn(&CStr) -> bool) -> Self {
        let mut rays = vk::PhysicalDeviceRayQueryFeaturesKHR::default();
        let mut structures = vk::PhysicalDeviceAccelerationStructureFeaturesKHR::default();
        let mut executables = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default();
        let mut features = vk::PhysicalDeviceFeatures2::default();
        if RAY_QUERY.into_iter().all(&offers) {
            features = features.push_next(&mut rays).push_next(&mut structures);
        }
        if offers(khr::pipeline_executable_properties::NAME) {
            features = features.push_next(&mut executables);
        }
        let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut subgroups);
        // SAFETY: each chained structure is core, or belongs to an extension that the device offers.
        unsafe {
            instance.raw.get_physical_device_features2(device, &mut features);
            instance.raw.get_physical_device_properties2(device, &mut properties);
        }
        let calibration = || ext::calibrated_timestamps::Instance::new(&instance.entry, &instance.raw);
        // SAFETY: it is called only if the device offers the extension.
        let domains = || unsafe { calibration().get_physical_device_calibrateable_time_domains(device) };
        Self {
            ray_query: rays.ray_query == vk::TRUE && structures.acceleration_structure == vk::TRUE,
            shader_statistics: executables.pipeline_executable_info == vk::TRUE,
            calibrated_timestamps: offers(ext::calibrated_timestamps::NAME)
                && domains().is_ok_and(|domains| domains.contains(&vk::TimeDomainEXT::DEVICE)),
            subgroup_ballot: subgroups.supported_stages.contains(vk::ShaderStageFlags::FRAGMENT)
                && subgroups.supported_operations.contains(vk::SubgroupFeatureFlags::BALLOT),
        }
    }

    /// The extensions to enable.
    pub fn extensions(self) -> impl Iterator<Item = &'static CStr> {
        (RAY_QUERY.into_iter().filter(move |_| self.ray_query))
            .chain(self.shader_statistics.then_some(khr::pipeline_executable_properties::NAME))
            .chain(self.calibrated_timestamps.then_some(ext::calibrated_timestamps::NAME))
    }
}
