//! The images that a window shows in turn.

use std::rc::Rc;

use ash::{khr, vk};
use glam::UVec2;

use super::device::{Device, Owned};
use super::image::Description;
use super::surface::Surface;
use super::{During, Image};
use crate::Result;

/// How long to wait for an image, in nanoseconds. A hidden window may never give one back.
const PATIENCE: u64 = 500_000_000;

pub struct Swapchain {
    raw: vk::SwapchainKHR,
    functions: khr::swapchain::Device,
    queue: vk::Queue,
    pub targets: Vec<Target>,
    /// The size of the window that it was made for.
    pub window: UVec2,
    /// It no longer matches the surface, and has to be replaced.
    pub is_stale: bool,
    device: Rc<Device>,
}

pub struct Target {
    pub image: Image,
    /// Presenting waits for this, and no fence tells when that wait is over. Getting the same image
    /// again does, which is why the semaphore belongs to the image and not to a frame in flight.
    pub drawn: Owned<vk::Semaphore>,
}

impl Swapchain {
    /// `None` while the window has no area, as when it is minimised.
    pub fn new(
        device: &Rc<Device>,
        surface: &Surface,
        format: vk::SurfaceFormatKHR,
        window: UVec2,
        old: Option<Self>,
    ) -> Result<Option<Self>> {
        let adapter = &device.adapter;
        let (mode, can) = (surface.present_mode(adapter)?, surface.capabilities(adapter)?);
        let Some(size) = extent(&can, window) else { return Ok(None) };
        let families = adapter.families();
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT;
        // Opaque is the lowest bit. Any other mode will do too, since every pixel's alpha is 1.
        let alphas = can.supported_composite_alpha.as_raw();
        let identity = vk::SurfaceTransformFlagsKHR::IDENTITY;
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(surface.raw)
            .min_image_count(image_count(&can))
            .image_format(format.format)
            .image_color_space(format.color_space)
            .image_extent(vk::Extent2D { width: size.x, height: size.y })
            .image_array_layers(1)
            .image_usage(usage)
            // Sharing saves handing each image from the family that draws to the one that presents.
            .image_sharing_mode(if families.len() > 1 {
                vk::SharingMode::CONCURRENT
            } else {
                vk::SharingMode::EXCLUSIVE
            })
            .queue_family_indices(&families)
            .pre_transform(if can.supported_transforms.contains(identity) {
                identity
            } else {
                can.current_transform
            })
            .composite_alpha(vk::CompositeAlphaFlagsKHR::from_raw(alphas & alphas.wrapping_neg()))
            .present_mode(mode)
            .clipped(true)
            .old_swapchain(old.as_ref().map_or(vk::SwapchainKHR::null(), |old| old.raw));
        let functions = khr::swapchain::Device::new(&device.instance.raw, &device.raw);
        // SAFETY: each value is one that the surface has just offered, and `old` is not yet retired.
        let raw = unsafe { functions.create_swapchain(&info, None) }.during("creating the swapchain")?;
        // SAFETY: the device has a queue of each of the families, of which the last presents.
        let queue = unsafe { device.raw.get_device_queue(families[families.len() - 1], 0) };
        let mut new = Self {
            raw,
            functions,
            queue,
            targets: Vec::new(),
            window,
            is_stale: false,
            device: device.clone(),
        };

        let description = Description { format: format.format, size, levels: 1, layers: None, usage };
        // SAFETY: the swapchain is alive.
        let images =
            unsafe { new.functions.get_swapchain_images(raw) }.during("listing the swapchain's images")?;
        for image in images {
            let image = Image::with_view(device, "window", description, Owned::borrowed(image), None)?;
            new.targets.push(Target { image, drawn: semaphore(device)? });
        }
        Ok(Some(new))
    }

    /// The index of the next image, which is free once `acquired` is signalled. With `None`, the
    /// semaphore stays untouched.
    pub fn acquire(&mut self, acquired: vk::Semaphore) -> Result<Option<usize>> {
        // SAFETY: the caller has waited for the last work that used the semaphore.
        match unsafe { self.functions.acquire_next_image(self.raw, PATIENCE, acquired, vk::Fence::null()) } {
            Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => Ok(None),
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                self.is_stale = true;
                Ok(None)
            }
            // A suboptimal image is acquired all the same, so it has to be drawn and presented.
            result => {
                let (index, is_suboptimal) = result.during("acquiring the window's image")?;
                self.is_stale |= is_suboptimal;
                Ok(Some(index as usize))
            }
        }
    }

    /// Shows an image once its `drawn` is signalled. Returns whether the window took it.
    pub fn present(&mut self, index: usize) -> Result<bool> {
        let (waits, swapchains, indices) = ([*self.targets[index].drawn], [self.raw], [index as u32]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&waits)
            .swapchains(&swapchains)
            .image_indices(&indices);
        // SAFETY: the image was acquired, and the submitted work leaves it in the layout for presenting.
        let result = unsafe { self.functions.queue_present(self.queue, &info) };
        if result == Err(vk::Result::ERROR_OUT_OF_DATE_KHR) {
            self.is_stale = true;
            return Ok(false);
        }
        self.is_stale |= result.during("presenting")?;
        Ok(true)
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        // SAFETY: an idle device, or a lost one, uses neither the images nor the semaphores. Without
        // an extension, idleness is also the nearest that Vulkan has to the end of presenting.
        unsafe {
            _ = self.device.raw.device_wait_idle();
            self.functions.destroy_swapchain(self.raw, None);
        }
    }
}

pub fn semaphore(device: &Rc<Device>) -> Result<Owned<vk::Semaphore>> {
    // SAFETY: the default description is valid.
    Ok(device.own(
        unsafe { device.raw.create_semaphore(&Default::default(), None) }.during("creating a semaphore")?,
    ))
}

/// X11 and Windows dictate the size. Wayland leaves it open, and fits the window to the images.
fn extent(can: &vk::SurfaceCapabilitiesKHR, window: UVec2) -> Option<UVec2> {
    let [current, least, most] = [can.current_extent, can.min_image_extent, can.max_image_extent]
        .map(|extent| UVec2::new(extent.width, extent.height));
    let size = if current == UVec2::MAX { window.max(least).min(most) } else { current };
    (size.min(window).min_element() > 0).then_some(size)
}

/// One more than the window system holds on to, so that there is always one to draw into.
fn image_count(can: &vk::SurfaceCapabilitiesKHR) -> u32 {
    let most = if can.max_image_count == 0 { u32::MAX } else { can.max_image_count };
    (can.min_image_count + 1).min(most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_surface_has_the_last_word() {
        let square = |side| vk::Extent2D { width: side, height: side };
        let can = |current| vk::SurfaceCapabilitiesKHR {
            current_extent: square(current),
            min_image_extent: square(1),
            max_image_extent: square(4096),
            min_image_count: 2,
            ..Default::default()
        };
        assert_eq!(extent(&can(500), UVec2::new(640, 480)), Some(UVec2::splat(500)));
        assert_eq!(extent(&can(u32::MAX), UVec2::new(9000, 480)), Some(UVec2::new(4096, 480)));
        assert_eq!(extent(&can(0), UVec2::new(640, 480)), None);
        assert_eq!(extent(&can(u32::MAX), UVec2::new(640, 0)), None);
        assert_eq!(image_count(&can(500)), 3);
        assert_eq!(image_count(&can(500).max_image_count(2)), 2);
    }
}
