//! Lesson 1: depth peeling in bare Vulkan, without Veduta. `docs/lessons/1-bare-peeling.md` goes with it.
#![allow(unsafe_code)]

pub(crate) mod rings;
mod setup;

use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};
use setup::{Buffer, Image, Pipeline, Vulkan};

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub(crate) const SIDE: u32 = 384;
pub(crate) const LAYERS: usize = 6;
/// Of one image. A colour and a depth both take four bytes.
const BYTES: usize = 4 * (SIDE * SIDE) as usize;
const COLOR: vk::Format = vk::Format::R8G8B8A8_SRGB;
const DEPTH: vk::Format = vk::Format::D32_SFLOAT;

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub validate: bool,
    /// Exercise 2: the first depth test also passes a fragment at the previous layer's depth.
    pub keep_equal: bool,
    /// Exercise 3: the copy does not wait for the drawing.
    pub weak_barrier: bool,
}

pub(crate) struct Layer {
    pub rgba: Vec<u8>,
    /// From 0 at the front to 1 where the layer is empty.
    pub depths: Vec<f32>,
    pub milliseconds: f64,
}

/// One side of a barrier: the stages that use an image, how they use it, and in which layout.
type Usage = (Stage, Access, Layout);

const UNUSED: Usage = (Stage::NONE, Access::NONE, Layout::UNDEFINED);
const DRAWN: Usage =
    (Stage::COLOR_ATTACHMENT_OUTPUT, Access::COLOR_ATTACHMENT_WRITE, Layout::ATTACHMENT_OPTIMAL);
const COPIED: Usage = (Stage::COPY, Access::TRANSFER_READ, Layout::TRANSFER_SRC_OPTIMAL);
const SAMPLED: Usage = (Stage::FRAGMENT_SHADER, Access::SHADER_SAMPLED_READ, Layout::READ_ONLY_OPTIMAL);

fn depth_tested() -> Usage {
    let access = Access::DEPTH_STENCIL_ATTACHMENT_READ | Access::DEPTH_STENCIL_ATTACHMENT_WRITE;
    (Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS, access, Layout::ATTACHMENT_OPTIMAL)
}

fn main() -> Result<()> {
    let (mut path, mut options) = ("layers.png".to_owned(), Options::default());
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--validate" => options.validate = true,
            "--keep-equal" => options.keep_equal = true,
            "--weak-barrier" => (options.weak_barrier, options.validate) = (true, true),
            name if name.ends_with(".png") => path = argument,
            _ => return Err(format!("`{argument}` is neither an option nor a .png").into()),
        }
    }
    let (device, layers) = peel(options)?;
    for (number, layer) in layers.iter().enumerate() {
        let pixels = layer.depths.iter().filter(|&&depth| depth < 1.0).count();
        println!("layer {number}: {pixels:6} pixels, {:.3} ms on {device}", layer.milliseconds);
    }
    // Three layers side by side, in each row of the picture.
    let stride = 4 * SIDE as usize;
    let lines = layers.chunks(3).flat_map(|row| (0..BYTES).step_by(stride).map(move |start| (row, start)));
    let rgba: Vec<u8> = lines
        .flat_map(|(row, start)| row.iter().flat_map(move |layer| &layer.rgba[start..][..stride]))
        .copied()
        .collect();
    Ok(image::save_buffer(path, &rgba, 3 * SIDE, LAYERS as u32 / 3 * SIDE, image::ColorType::Rgba8)?)
}

/// Returns the device's name and the layers, or the validation layer's messages.
pub(crate) fn peel(options: Options) -> Result<(String, Vec<Layer>)> {
    // SAFETY: each object is used only by its own device, which is idle before anything is destroyed.
    unsafe {
        let mut vulkan = Vulkan::new(options.validate)?;
        let layers = Peeling::new(&mut vulkan).and_then(|peeling| peeling.run(&vulkan, options));
        let name = vulkan.properties.device_name_as_c_str()?.to_string_lossy().into_owned();
        vulkan.destroy()?;
        Ok((name, layers?))
    }
}

struct Peeling {
    color: Image,
    /// They take turns: one is the depth attachment, while the shader reads the previous layer from the other.
    depths: [Image; 2],
    /// For each of `depths`, the descriptor set that lets the shader read it.
    sets: Vec<vk::DescriptorSet>,
    pipeline: Pipeline,
    vertices: Buffer,
    vertex_count: u32,
    /// The colours and the depths of all layers.
    results: Buffer,
    timestamps: vk::QueryPool,
}

impl Peeling {
    unsafe fn new(vulkan: &mut Vulkan) -> Result<Self> {
        let corners = rings::triangles().into_flattened();
        let bytes: &[u8] = bytemuck::cast_slice(&corners);
        // SAFETY: the buffer has the size of `bytes`.
        unsafe {
            let vertices = vulkan.buffer(bytes.len(), vk::BufferUsageFlags::VERTEX_BUFFER)?;
            vertices.mapped.copy_from(bytes.as_ptr(), bytes.len());
            let (depths, pipeline) = ([vulkan.image(DEPTH)?, vulkan.image(DEPTH)?], vulkan.pipeline()?);
            Ok(Self {
                color: vulkan.image(COLOR)?,
                sets: vulkan.descriptor_sets(&pipeline, &depths)?,
                results: vulkan.buffer(2 * LAYERS * BYTES, vk::BufferUsageFlags::TRANSFER_DST)?,
                timestamps: vulkan.timestamps(2 * LAYERS as u32)?,
                vertex_count: corners.len() as u32,
                depths,
                pipeline,
                vertices,
            })
        }
    }

    unsafe fn run(&self, vulkan: &Vulkan, options: Options) -> Result<Vec<Layer>> {
        let (device, commands) = (&vulkan.device, vulkan.commands);
        let mut ticks = [0u64; 2 * LAYERS];
        // SAFETY: the barriers order every use of the images, and the host reads only after the wait.
        let bytes = unsafe {
            device.begin_command_buffer(commands, &vk::CommandBufferBeginInfo::default())?;
            device.cmd_reset_query_pool(commands, self.timestamps, 0, 2 * LAYERS as u32);
            // The first layer ignores the previous depth, but what is bound must have the right layout.
            barrier(vulkan, &self.depths[1], UNUSED, SAMPLED);
            for layer in 0..LAYERS {
                let depth = &self.depths[layer % 2];
                // Write after read: the previous layer was copied from this colour, and sampled this depth.
                barrier(vulkan, &self.color, if layer == 0 { UNUSED } else { COPIED }, DRAWN);
                barrier(vulkan, depth, if layer == 0 { UNUSED } else { SAMPLED }, depth_tested());
                self.timestamp(vulkan, 2 * layer);
                self.draw(vulkan, layer, options.keep_equal);
                self.timestamp(vulkan, 2 * layer + 1);
                // Read after write: the copies need what has just been drawn.
                let drawn = if options.weak_barrier { (Stage::NONE, Access::NONE, DRAWN.2) } else { DRAWN };
                barrier(vulkan, &self.color, drawn, COPIED);
                barrier(vulkan, depth, depth_tested(), COPIED);
                self.copy(vulkan, &self.color, 2 * layer);
                self.copy(vulkan, depth, 2 * layer + 1);
                // This layer's depth is the next layer's first test.
                barrier(vulkan, depth, COPIED, SAMPLED);
            }
            memory_barrier(vulkan, (Stage::COPY, Access::TRANSFER_WRITE), (Stage::HOST, Access::HOST_READ));
            device.end_command_buffer(commands)?;

            let submit = vk::SubmitInfo::default().command_buffers(std::slice::from_ref(&commands));
            device.queue_submit(vulkan.queue, &[submit], vk::Fence::null())?;
            device.queue_wait_idle(vulkan.queue)?;
            let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
            device.get_query_pool_results(self.timestamps, 0, &mut ticks, flags)?;
            std::slice::from_raw_parts(self.results.mapped, 2 * LAYERS * BYTES)
        };
        let nanoseconds_a_tick = f64::from(vulkan.properties.limits.timestamp_period);
        let layer = |(images, ticks): (&[u8], &[u64])| Layer {
            rgba: images[..BYTES].into(),
            depths: images[BYTES..].chunks(4).map(bytemuck::pod_read_unaligned).collect(),
            milliseconds: (ticks[1].wrapping_sub(ticks[0]) & vulkan.timestamp_mask) as f64
                * nanoseconds_a_tick
                / 1e6,
        };
        Ok(bytes.chunks(2 * BYTES).zip(ticks.chunks(2)).map(layer).collect())
    }

    /// One geometry pass. The first depth test is in `peel.frag`, and the second in the pipeline.
    unsafe fn draw(&self, vulkan: &Vulkan, layer: usize, keep_equal: bool) {
        let cleared = |image: &Image, value| {
            vk::RenderingAttachmentInfo::default()
                .image_view(image.view)
                .image_layout(Layout::ATTACHMENT_OPTIMAL)
                .load_op(vk::AttachmentLoadOp::CLEAR)
                .store_op(vk::AttachmentStoreOp::STORE)
                .clear_value(value)
        };
        let white = vk::ClearValue { color: vk::ClearColorValue { float32: [1.0; 4] } };
        let far = vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth: 1.0, stencil: 0 } };
        let (colors, depth) = ([cleared(&self.color, white)], cleared(&self.depths[layer % 2], far));
        let rendering = vk::RenderingInfo::default()
            .render_area(setup::EXTENT.into())
            .layer_count(1)
            .color_attachments(&colors)
            .depth_attachment(&depth);
        let (device, commands, graphics) = (&vulkan.device, vulkan.commands, vk::PipelineBindPoint::GRAPHICS);
        let (layout, previous) = (self.pipeline.layout, self.sets[(layer + 1) % 2]);
        let constants = [u32::from(layer == 0), u32::from(keep_equal)];
        let constants = bytemuck::bytes_of(&constants);
        // SAFETY: the buffer is recording, and the pipeline was made for these attachments and this set.
        unsafe {
            device.cmd_begin_rendering(commands, &rendering);
            device.cmd_bind_pipeline(commands, graphics, self.pipeline.raw);
            device.cmd_bind_descriptor_sets(commands, graphics, layout, 0, &[previous], &[]);
            device.cmd_push_constants(commands, layout, vk::ShaderStageFlags::FRAGMENT, 0, constants);
            device.cmd_bind_vertex_buffers(commands, 0, &[self.vertices.raw], &[0]);
            device.cmd_draw(commands, self.vertex_count, 1, 0, 0);
            device.cmd_end_rendering(commands);
        }
    }

    unsafe fn copy(&self, vulkan: &Vulkan, image: &Image, place: usize) {
        let region = vk::BufferImageCopy::default()
            .buffer_offset((place * BYTES) as u64)
            .image_subresource(
                vk::ImageSubresourceLayers::default().aspect_mask(image.range.aspect_mask).layer_count(1),
            )
            .image_extent(setup::EXTENT.into());
        // SAFETY: the buffer has room for two images of each layer.
        unsafe {
            vulkan.device.cmd_copy_image_to_buffer(
                vulkan.commands,
                image.raw,
                COPIED.2,
                self.results.raw,
                &[region],
            )
        };
    }

    /// A timestamp waits for earlier commands, but does not hold back later ones. The barrier does.
    unsafe fn timestamp(&self, vulkan: &Vulkan, query: usize) {
        let all = Stage::ALL_COMMANDS;
        // SAFETY: the query has been reset.
        unsafe {
            vulkan.device.cmd_write_timestamp2(vulkan.commands, all, self.timestamps, query as u32);
            memory_barrier(vulkan, (all, Access::NONE), (all, Access::NONE));
        }
    }
}

/// Makes the use `after` wait for the use `before`, and changes the image's layout between them.
unsafe fn barrier(vulkan: &Vulkan, image: &Image, before: Usage, after: Usage) {
    let barriers = [vk::ImageMemoryBarrier2::default()
        .src_stage_mask(before.0)
        .src_access_mask(before.1)
        .old_layout(before.2)
        .dst_stage_mask(after.0)
        .dst_access_mask(after.1)
        .new_layout(after.2)
        .image(image.raw)
        .subresource_range(image.range)];
    let dependency = vk::DependencyInfo::default().image_memory_barriers(&barriers);
    // SAFETY: the buffer is recording, outside any rendering.
    unsafe { vulkan.device.cmd_pipeline_barrier2(vulkan.commands, &dependency) };
}

unsafe fn memory_barrier(vulkan: &Vulkan, before: (Stage, Access), after: (Stage, Access)) {
    let barrier = vk::MemoryBarrier2::default().src_stage_mask(before.0).src_access_mask(before.1);
    let barriers = [barrier.dst_stage_mask(after.0).dst_access_mask(after.1)];
    let dependency = vk::DependencyInfo::default().memory_barriers(&barriers);
    // SAFETY: the buffer is recording, outside any rendering.
    unsafe { vulkan.device.cmd_pipeline_barrier2(vulkan.commands, &dependency) };
}
