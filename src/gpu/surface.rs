//! A window as Vulkan sees it, and what each device can do with it.

use std::ffi::CStr;
use std::sync::Arc;

use ash::khr;
use ash::vk::{self, Format, PresentModeKHR as PresentMode};
use winit::raw_window_handle::{self as handles, HandleError, HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

use super::During;
use super::adapter::Adapter;
use super::instance::Instance;
use crate::{Error, Result};

/// Some platforms give out a window's handle only on the event loop's thread. So a surface is
/// made there, and can then be sent to the thread that draws.
pub struct Surface {
    pub(super) raw: vk::SurfaceKHR,
    functions: khr::surface::Instance,
    pub(super) instance: Arc<Instance>,
    /// The window must outlive its surface.
    _window: Arc<Window>,
}

impl Surface {
    pub fn new(window: &Arc<Window>, validate: bool) -> Result<Self> {
        let no_handle =
            |cause: HandleError| Error::Device(format!("the window cannot be drawn into: {cause}"));
        let display = window.display_handle().map_err(no_handle)?.as_raw();
        let handle = window.window_handle().map_err(no_handle)?.as_raw();
        #[cfg(target_os = "linux")]
        let (display, handle) = as_xcb(display, handle).unwrap_or((display, handle));
        let names =
            ash_window::enumerate_required_extensions(display).during("asking for a window system")?;
        // SAFETY: the names are static C strings.
        let extensions: Vec<_> = names.iter().map(|&name| unsafe { CStr::from_ptr(name) }).collect();
        let instance = Instance::new(validate, &extensions)?;
        // SAFETY: the instance has the extensions, and `self` keeps the window and its display open.
        let raw =
            unsafe { ash_window::create_surface(&instance.entry, &instance.raw, display, handle, None) }
                .during("creating the window's surface")?;
        let functions = khr::surface::Instance::new(&instance.entry, &instance.raw);
        Ok(Self { raw, functions, instance, _window: window.clone() })
    }

    /// Finds the adapter's queue family for presenting, or notes that it has none. The family that
    /// draws is best, because images then need not be shared.
    pub(super) fn examine(&self, adapter: &mut Adapter) {
        // SAFETY: the adapter belongs to this instance.
        let count =
            unsafe { self.instance.raw.get_physical_device_queue_family_properties(adapter.raw) }.len();
        let presents = |&family: &u32| {
            // SAFETY: as above, and the family exists.
            unsafe { self.functions.get_physical_device_surface_support(adapter.raw, family, self.raw) }
                .unwrap_or(false)
        };
        let family = [adapter.queue_family].into_iter().chain(0..count as u32).find(presents);
        adapter.present_family = family.filter(|_| adapter.offers(khr::swapchain::NAME));
        if adapter.present_family.is_none() {
            adapter.info.missing.push("a way to present to this window".into());
        }
    }

    /// They change with the window, so they are asked for each time.
    pub(super) fn capabilities(&self, adapter: &Adapter) -> Result<vk::SurfaceCapabilitiesKHR> {
        // SAFETY: `examine` has found that the adapter supports the surface.
        unsafe { self.functions.get_physical_device_surface_capabilities(adapter.raw, self.raw) }
            .during("asking for the window's size")
    }

    pub(super) fn format(&self, adapter: &Adapter) -> Result<vk::SurfaceFormatKHR> {
        // SAFETY: `examine` has found that the adapter supports the surface.
        let offered = unsafe { self.functions.get_physical_device_surface_formats(adapter.raw, self.raw) }
            .during("asking for the window's formats")?;
        best_format(&offered).ok_or_else(|| Error::Device("the window has no format to draw in".into()))
    }

    /// Mailbox never tears, and never blocks while the window is hidden. Only FIFO is always there.
    pub(super) fn present_mode(&self, adapter: &Adapter) -> Result<PresentMode> {
        // SAFETY: `examine` has found that the adapter supports the surface.
        let offered =
            unsafe { self.functions.get_physical_device_surface_present_modes(adapter.raw, self.raw) }
                .during("asking for the window's present modes")?;
        Ok(if offered.contains(&PresentMode::MAILBOX) { PresentMode::MAILBOX } else { PresentMode::FIFO })
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: the presenter that owns the surface has dropped its swapchain.
        unsafe { self.functions.destroy_surface(self.raw, None) }
    }
}

/// winit names an X11 window the way Xlib does, but some drivers, SwiftShader among them, take only
/// XCB. Xlib is built on an XCB connection, so this is the same window.
#[cfg(target_os = "linux")]
fn as_xcb(
    display: handles::RawDisplayHandle,
    window: handles::RawWindowHandle,
) -> Option<(handles::RawDisplayHandle, handles::RawWindowHandle)> {
    let (handles::RawDisplayHandle::Xlib(display), handles::RawWindowHandle::Xlib(window)) =
        (display, window)
    else {
        return None;
    };
    let library = x11_dl::xlib_xcb::Xlib_xcb::open().ok()?;
    // SAFETY: the display is winit's, and open. The connection lives as long as it does.
    let connection = unsafe { (library.XGetXCBConnection)(display.display?.as_ptr().cast()) };
    Some((
        handles::XcbDisplayHandle::new(Some(std::ptr::NonNull::new(connection)?), display.screen).into(),
        handles::XcbWindowHandle::new(u32::try_from(window.window).ok()?.try_into().ok()?).into(),
    ))
}

/// Whether an attachment of this surface format encodes the linear light that a shader writes.
pub fn is_srgb(format: Format) -> bool {
    matches!(
        format,
        Format::B8G8R8A8_SRGB
            | Format::R8G8B8A8_SRGB
            | Format::A8B8G8R8_SRGB_PACK32
            | Format::B8G8R8_SRGB
            | Format::R8G8B8_SRGB
    )
}

/// Pictures are sRGB with eight bits a channel. egui's text is designed to be blended without
/// decoding, so a format that leaves the encoding to the shader comes first.
fn best_format(offered: &[vk::SurfaceFormatKHR]) -> Option<vk::SurfaceFormatKHR> {
    offered.iter().copied().min_by_key(|offer| {
        let is_plain = matches!(offer.format, Format::B8G8R8A8_UNORM | Format::R8G8B8A8_UNORM);
        (offer.color_space != vk::ColorSpaceKHR::SRGB_NONLINEAR, !is_plain, !is_srgb(offer.format))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_format_does_not_depend_on_the_order_of_the_offers() {
        let offer = |format, color_space| vk::SurfaceFormatKHR { format, color_space };
        let offers = [
            offer(Format::B8G8R8A8_UNORM, vk::ColorSpaceKHR::DISPLAY_P3_NONLINEAR_EXT),
            offer(Format::R5G6B5_UNORM_PACK16, vk::ColorSpaceKHR::SRGB_NONLINEAR),
            offer(Format::B8G8R8A8_SRGB, vk::ColorSpaceKHR::SRGB_NONLINEAR),
            offer(Format::R8G8B8A8_UNORM, vk::ColorSpaceKHR::SRGB_NONLINEAR),
        ];
        for count in 0..=offers.len() {
            assert_eq!(best_format(&offers[..count]), offers[..count].last().copied());
        }
    }
}
