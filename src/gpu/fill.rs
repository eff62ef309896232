//! Timed passes that clear or copy on the device, without a shader.

use ash::vk;

use super::barrier::Access;
use super::frame::{Frame, Uses};
use super::recorder::cmd;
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
        self.pass(name, &uses, |to| unsafe {
            cmd!(to, cmd_update_buffer(buffer.raw(), 0, bytemuck::cast_slice(words)), "{words:?}");
        })
    }

    /// Sets all of `buffer` to zero.
    pub fn clear(&mut self, name: &'static str, buffer: &Buffer) -> Result<()> {
        let uses = Uses { buffers: vec![(buffer.clone(), Access::COPY_TO)], ..Uses::default() };
        // SAFETY: the range is the buffer's own.
        self.pass(name, &uses, |to| unsafe {
            cmd!(to, cmd_fill_buffer(buffer.raw(), 0, vk::WHOLE_SIZE, 0), "with zeros")
        })
    }

    /// Sets all of a colour image to zero.
    pub(crate) fn clear_image(&mut self, name: &'static str, image: &Image) -> Result<()> {
        let uses = Uses { images: vec![(image.clone(), Access::COPY_TO)], ..Uses::default() };
        let (raw, range) = (*image.inner.raw, image.inner.range);
        // SAFETY: the range is the image's own.
        self.pass(name, &uses, |to| unsafe {
            cmd!(
                to,
                cmd_clear_color_image(raw, Access::COPY_TO.layout, &Default::default(), &[range]),
                "to 0"
            )
        })
    }

    /// Copies the bytes of a colour image into another. Their texels must have the same size.
    pub(crate) fn copy_image(&mut self, name: &'static str, from: &Image, target: &Image) -> Result<()> {
        require(from.size() == target.size(), name, "copies between images of different sizes")?;
        let images = vec![(from.clone(), Access::COPY_FROM), (target.clone(), Access::COPY_TO)];
        let whole =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let extent = vk::Extent3D { width: target.size().x, height: target.size().y, depth: 1 };
        let region = [vk::ImageCopy::default().src_subresource(whole).dst_subresource(whole).extent(extent)];
        let (from, target, layouts) =
            (*from.inner.raw, *target.inner.raw, [Access::COPY_FROM.layout, Access::COPY_TO.layout]);
        // SAFETY: the region is the whole of both images.
        self.pass(name, &Uses { images, ..Uses::default() }, |to| unsafe {
            cmd!(to, cmd_copy_image(from, layouts[0], target, layouts[1], &region), "the whole image")
        })
    }
}
