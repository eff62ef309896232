//! Timed passes that clear or copy on the device, without a shader.

use ash::vk;

use super::barrier::Access;
use super::frame::{Frame, Uses};
use super::{Buffer, Image, require};
use crate::Result;

impl Frame {
    /// Overwrites the first few words of `buffer`, such as counters.
    pub fn reset(&mut self, name: &'static str, buffer: &Buffer, words: &[u32]) -> Result<()> {
        // Vulkan updates at most 64 KiB in one command.
        let room = 1..=buffer.inner.size.min(1 << 16);
        require(room.contains(&(size_of_val(words) as u64)), name, "has no words, or more than fit")?;
        let uses = Uses { buffers: vec![(buffer.clone(), Access::COPY_TO)], ..Uses::default() };
        // SAFETY: the words fit the buffer.
        self.pass(name, &uses, |device, commands| unsafe {
            device.cmd_update_buffer(commands, buffer.raw(), 0, bytemuck::cast_slice(words));
        })
    }

    /// Sets all of `buffer` to zero.
    pub fn clear(&mut self, name: &'static str, buffer: &Buffer) -> Result<()> {
        let uses = Uses { buffers: vec![(buffer.clone(), Access::COPY_TO)], ..Uses::default() };
        // SAFETY: the range is the buffer's own.
        self.pass(name, &uses, |device, commands| unsafe {
            device.cmd_fill_buffer(commands, buffer.raw(), 0, vk::WHOLE_SIZE, 0)
        })
    }

    /// Sets all of a colour image to zero.
    pub(crate) fn clear_image(&mut self, name: &'static str, image: &Image) -> Result<()> {
        let uses = Uses { images: vec![(image.clone(), Access::COPY_TO)], ..Uses::default() };
        let (raw, range) = (*image.inner.raw, image.inner.range);
        // SAFETY: the range is the image's own.
        self.pass(name, &uses, |device, commands| unsafe {
            device.cmd_clear_color_image(commands, raw, Access::COPY_TO.layout, &Default::default(), &[range])
        })
    }

    /// Copies the bytes of a colour image into another. Their texels must have the same size.
    pub(crate) fn copy_image(&mut self, name: &'static str, from: &Image, to: &Image) -> Result<()> {
        require(from.size() == to.size(), name, "copies between images of different sizes")?;
        let images = vec![(from.clone(), Access::COPY_FROM), (to.clone(), Access::COPY_TO)];
        let whole =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let extent = vk::Extent3D { width: to.size().x, height: to.size().y, depth: 1 };
        let region = [vk::ImageCopy::default().src_subresource(whole).dst_subresource(whole).extent(extent)];
        let (from, to) = (*from.inner.raw, *to.inner.raw);
        // SAFETY: the region is the whole of both images.
        self.pass(name, &Uses { images, ..Uses::default() }, |device, commands| unsafe {
            device.cmd_copy_image(
                commands,
                from,
                Access::COPY_FROM.layout,
                to,
                Access::COPY_TO.layout,
                &region,
            )
        })
    }
}
