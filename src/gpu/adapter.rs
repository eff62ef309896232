//! Lists the physical devices, and chooses one.

use std::ffi::CStr;

use ash::vk;
use serde::{Deserialize, Serialize};

use super::During;
use super::capabilities::Capabilities;
use super::instance::{INSTALL_HINT, Instance, no_driver};

use crate::{Error, Result};

/// A Vulkan device.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// The name that the driver gives it.
    pub name: String,
    /// `discrete`, `integrated`, `virtual`, `cpu` or `other`.
    #[serde(rename = "type")]
    pub kind: String,
    /// The driver's name and version.
    pub driver: String,
    /// The Vulkan version that it supports.
    pub vulkan: String,
    /// The PCI or Khronos id of its vendor. This and the next three are missing from early reports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vendor_id: Option<u32>,
    /// The vendor's id of the device.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub device_id: Option<u32>,
    /// The driver's version, in the vendor's own encoding.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub driver_version: Option<u32>,
    /// The nanoseconds in a tick of its timestamps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timestamp_period: Option<f64>,
    /// What Veduta needs and the device lacks; empty if it can be used.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
}

impl DeviceInfo {
    /// Whether it runs on the CPU, so that its times say nothing about a GPU.
    pub fn is_software(&self) -> bool {
        self.kind == "cpu"
    }
}

impl std::fmt::Display for DeviceInfo {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} ({}, {})", self.name, self.kind, self.driver)
    }
}

/// Every Vulkan device, in the order that [`DeviceOptions::device`](super::DeviceOptions::device) counts.
/// The first is the default.
pub fn devices() -> Result<Vec<DeviceInfo>> {
    Ok(enumerate(&*Instance::new(false, &[])?)?.into_iter().map(|adapter| adapter.info).collect())
}

pub struct Adapter {
    pub raw: vk::PhysicalDevice,
    pub info: DeviceInfo,
    pub properties: vk::PhysicalDeviceProperties,
    pub features: vk::PhysicalDeviceFeatures,
    pub extensions: Vec<vk::ExtensionProperties>,
    /// The family that does graphics and compute.
    pub queue_family: u32,
    /// The family that presents, if there is a window.
    pub present_family: Option<u32>,
    pub timestamp_valid_bits: u32,
    pub capabilities: Capabilities,
    /// The largest device-local heap, in bytes.
    pub memory: u64,
}

/// What a device lacks that only compiles.
pub const HARDWARE: &str = "hardware to run work on";

/// From the most to the least wanted.
const KINDS: [(vk::PhysicalDeviceType, &str); 5] = [
    (vk::PhysicalDeviceType::DISCRETE_GPU, "discrete"),
    (vk::PhysicalDeviceType::INTEGRATED_GPU, "integrated"),
    (vk::PhysicalDeviceType::VIRTUAL_GPU, "virtual"),
    (vk::PhysicalDeviceType::OTHER, "other"),
    (vk::PhysicalDeviceType::CPU, "cpu"),
];

fn enumerate(instance: &Instance) -> Result<Vec<Adapter>> {
    // SAFETY: the instance is alive.
    let handles = match unsafe { instance.raw.enumerate_physical_devices() } {
        Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Vec::new(),
        handles => handles.during("listing the devices")?,
    };
    let mut adapters: Vec<_> =
        handles.into_iter().map(|handle| Adapter::describe(instance, handle)).collect();
    adapters.sort_by_key(|adapter| preference(&adapter.info));
    if adapters.is_empty() { Err(no_driver()) } else { Ok(adapters) }
}

fn preference(info: &DeviceInfo) -> impl Ord + use<> {
    (!info.missing.is_empty(), KINDS.iter().position(|(_, kind)| *kind == info.kind))
}

/// `examine` adds what a window needs of each device.
pub fn choose(instance: &Instance, wanted: Option<&str>, examine: impl Fn(&mut Adapter)) -> Result<Adapter> {
    let mut adapters = enumerate(instance)?;
    adapters.iter_mut().for_each(examine);
    let default = adapters.iter().position(|adapter| adapter.info.missing.is_empty()).unwrap_or(0);
    let is_wanted = |index: usize, info: &DeviceInfo| match wanted.map(|text| (text.parse::<usize>(), text)) {
        None => index == default,
        Some((Ok(number), _)) => number == index,
        Some((_, text)) => {
            // Mesa's CPU driver goes by lavapipe, but names its device llvmpipe.
            info.to_string().to_lowercase().contains(&text.to_lowercase().replace("lavapipe", "llvmpipe"))
        }
    };
    let Some(index) = (0..adapters.len()).find(|&index| is_wanted(index, &adapters[index].info)) else {
        let list: String = adapters
            .iter()
            .enumerate()
            .map(|(index, adapter)| format!("\n  {index}: {}", adapter.info))
            .collect();
        return Err(Error::Device(format!(
            "there is no device `{}`; there are:{list}",
            wanted.unwrap_or_default()
        )));
    };
    let adapter = adapters.swap_remove(index);
    if !adapter.info.missing.is_empty() {
        return Err(Error::Device(format!(
            "{} lacks {}. {INSTALL_HINT}",
            adapter.info,
            adapter.info.missing.join(", ")
        )));
    }
    Ok(adapter)
}

impl Adapter {
    fn describe(instance: &Instance, raw: vk::PhysicalDevice) -> Self {
        let vk = &instance.raw;
        // SAFETY: `raw` comes from this instance.
        let (properties, features, families, extensions) = unsafe {
            (
                vk.get_physical_device_properties(raw),
                vk.get_physical_device_features(raw),
                vk.get_physical_device_queue_family_properties(raw),
                vk.enumerate_device_extension_properties(raw).unwrap_or_default(),
            )
        };
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut features_12 = vk::PhysicalDeviceVulkan12Features::default();
        if properties.api_version >= vk::API_VERSION_1_2 {
            // SAFETY: the chained structures are core in the version that the device reports.
            unsafe {
                vk.get_physical_device_properties2(
                    raw,
                    &mut vk::PhysicalDeviceProperties2::default().push_next(&mut driver),
                );
                vk.get_physical_device_features2(
                    raw,
                    &mut vk::PhysicalDeviceFeatures2::default().push_next(&mut features_12),
                );
            }
        }
        let is_universal = |family: &vk::QueueFamilyProperties| {
            family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
        };
        let family = families.iter().position(is_universal);
        let timestamp_valid_bits = family.map_or(0, |family| families[family].timestamp_valid_bits);
        let text = |name: Result<&CStr, _>| name.unwrap_or_default().to_string_lossy().into_owned();
        let needs = [
            // What Mesa calls the device that RADV_FORCE_FAMILY makes. It claims to be a discrete GPU.
            (!text(properties.device_name_as_c_str()).starts_with("Null hardware"), HARDWARE),
            (properties.api_version >= vk::API_VERSION_1_3, "Vulkan 1.3"),
            (timestamp_valid_bits > 0, "a graphics and compute queue with timestamps"),
            (features.occlusion_query_precise == vk::TRUE, "occlusionQueryPrecise"),
            (features.multi_draw_indirect == vk::TRUE, "multiDrawIndirect"),
            (features.independent_blend == vk::TRUE, "independentBlend"),
            (features.fragment_stores_and_atomics == vk::TRUE, "fragmentStoresAndAtomics"),
            (features_12.scalar_block_layout == vk::TRUE, "scalarBlockLayout"),
        ];

        let version = properties.api_version;
        let info = DeviceInfo {
            name: text(properties.device_name_as_c_str()),
            kind: KINDS
                .iter()
                .find(|(kind, _)| *kind == properties.device_type)
                .map_or("other", |(_, name)| name)
                .into(),
            driver: format!(
                "{} {}",
                text(driver.driver_name_as_c_str()),
                text(driver.driver_info_as_c_str())
            )
            .trim()
            .into(),
            vulkan: format!(
                "{}.{}.{}",
                vk::api_version_major(version),
                vk::api_version_minor(version),
                vk::api_version_patch(version)
            ),
            vendor_id: Some(properties.vendor_id),
            device_id: Some(properties.device_id),
            driver_version: Some(properties.driver_version),
            timestamp_period: Some(properties.limits.timestamp_period.into()),
            missing: needs.iter().filter(|(is_met, _)| !is_met).map(|(_, name)| name.to_string()).collect(),
        };
        // SAFETY: `raw` comes from this instance.
        let memory = unsafe { vk.get_physical_device_memory_properties(raw) };
        let heaps = memory
            .memory_heaps_as_slice()
            .iter()
            .filter(|heap| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL));
        let mut adapter = Self {
            raw,
            info,
            properties,
            features,
            extensions,
            queue_family: family.unwrap_or(0) as u32,
            present_family: None,
            timestamp_valid_bits,
            capabilities: Capabilities::default(),
            memory: heaps.map(|heap| heap.size).fold(0, u64::max),
        };
        if version >= vk::API_VERSION_1_3 {
            adapter.capabilities = Capabilities::of(instance, raw, |name| adapter.offers(name));
        }
        adapter
    }

    /// The distinct families that the device has a queue of.
    pub fn families(&self) -> Vec<u32> {
        let other = self.present_family.filter(|&family| family != self.queue_family);
        [self.queue_family].into_iter().chain(other).collect()
    }

    pub fn offers(&self, name: &CStr) -> bool {
        self.extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_usable_discrete_gpu_comes_first() {
        let device = |kind: &str, missing: &[&str]| DeviceInfo {
            kind: kind.into(),
            missing: missing.iter().map(|need| need.to_string()).collect(),
            ..DeviceInfo::default()
        };
        let wanted = [
            device("discrete", &[]),
            device("integrated", &[]),
            device("cpu", &[]),
            device("discrete", &["Vulkan 1.3"]),
        ];
        let mut sorted = wanted.clone();
        sorted.reverse();
        sorted.sort_by_key(preference);
        assert_eq!(sorted, wanted);
    }
}
