//! Draws egui's panels over a frame.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use ash::vk;
use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, ColorImage, ImageData, TextureId, TexturesDelta};
use egui_ash_renderer::allocator::GpuAllocator;
use egui_ash_renderer::{DynamicRendering, Options, RenderMode, Renderer, RendererError};

use super::barrier::Access;
use super::device::{Device, Owned};
use super::frame::Uses;
use super::{During, Frame, Image, is_srgb};
use crate::{Error, Result};

/// The triangles of one egui frame.
pub struct Panels {
    pub primitives: Vec<ClippedPrimitive>,
    pub pixels_per_point: f32,
}

/// It must be dropped after the frames that it has drawn in.
pub struct Overlay {
    renderer: Renderer<GpuAllocator>,
    /// The renderer patches a texture by way of the undefined layout, in which a GPU may discard
    /// the rest of it. So patches go into these copies, which are uploaded whole.
    textures: HashMap<TextureId, Arc<ColorImage>>,
    uploads: Owned<vk::CommandPool>,
    device: Rc<Device>,
}

impl Overlay {
    pub fn new(device: &Rc<Device>, format: vk::Format, in_flight_frames: usize) -> Result<Self> {
        let attachments = DynamicRendering {
            color_attachment_format: format,
            depth_attachment_format: None,
            stencil_attachment_format: None,
        };
        let renderer = Renderer::with_gpu_allocator(
            Arc::clone(&device.allocator),
            device.raw.clone(),
            RenderMode::DynamicRendering(attachments),
            Options { in_flight_frames, srgb_framebuffer: is_srgb(format), ..Options::default() },
        )
        .map_err(failed)?;
        let info = vk::CommandPoolCreateInfo::default().queue_family_index(device.adapter.queue_family);
        // SAFETY: the family is one that the device was created with.
        let pool =
            unsafe { device.raw.create_command_pool(&info, None) }.during("creating a command pool")?;
        Ok(Self { renderer, textures: HashMap::new(), uploads: device.own(pool), device: device.clone() })
    }

    /// Changes are rare: they come with letters that have not been shown before.
    pub fn update(&mut self, mut changes: TexturesDelta) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let (set, free) = (std::mem::take(&mut changes.set), std::mem::take(&mut changes.free));
        // SAFETY: no other thread uses the queue. Frames in flight may still sample the old textures.
        unsafe { self.device.raw.queue_wait_idle(self.device.queue) }.during("rendering")?;
        for (id, deltas) in set {
            let texture = self.textures.entry(id).or_default();
            deltas.into_iter().for_each(|delta| apply(texture, delta));
            let whole = ImageDelta::full(texture.clone(), egui::TextureOptions::LINEAR);
            self.renderer.set_texture(self.device.queue, *self.uploads, id, &whole).map_err(failed)?;
        }
        free.into_iter().try_for_each(|id| {
            self.textures.remove(&id);
            self.renderer.free_texture(id).map_err(failed)
        })
    }

    pub fn draw(&mut self, frame: &mut Frame, target: &Image, panels: &Panels) -> Result<()> {
        let uses = Uses { images: vec![(target.clone(), Access::COLOR)], ..Uses::default() };
        let extent = vk::Extent2D { width: target.size().x, height: target.size().y };
        let attachments = [vk::RenderingAttachmentInfo::default()
            .image_view(*target.inner.view)
            .image_layout(Access::COLOR.layout)
            .load_op(vk::AttachmentLoadOp::LOAD)
            .store_op(vk::AttachmentStoreOp::STORE)];
        let rendering = vk::RenderingInfo::default()
            .render_area(extent.into())
            .layer_count(1)
            .color_attachments(&attachments);
        let mut drawn = Ok(());
        // SAFETY: the buffer is recording, and the renderer's pipeline was made for the target's
        // format. It keeps a vertex buffer for each frame in flight.
        frame.pass("viewer/panels", &uses, |recorder| unsafe {
            let (device, commands) = (&recorder.device.raw, recorder.commands);
            device.cmd_begin_rendering(commands, &rendering);
            drawn = self.renderer.cmd_draw(commands, extent, panels.pixels_per_point, &panels.primitives);
            device.cmd_end_rendering(commands);
        })?;
        drawn.map_err(failed)
    }
}

fn apply(texture: &mut Arc<ColorImage>, delta: ImageDelta) {
    let ImageData::Color(patch) = delta.image;
    let Some([left, top]) = delta.pos else {
        *texture = patch;
        return;
    };
    let texture = Arc::make_mut(texture);
    let rows = texture.pixels.chunks_mut(texture.size[0]).skip(top);
    for (row, source) in rows.zip(patch.pixels.chunks(patch.size[0].max(1))) {
        row[left..][..source.len()].copy_from_slice(source);
    }
}

fn failed(cause: RendererError) -> Error {
    Error::Device(format!("drawing the panels failed: {cause}"))
}
