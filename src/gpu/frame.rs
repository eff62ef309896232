//! Records one frame's passes, with their barriers, labels and timestamps.

use std::any::Any;
use std::ffi::CString;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ash::vk::{self, Format, ImageUsageFlags as Usage, PipelineStageFlags2 as Stage};
use glam::UVec2;

use super::barrier::{Access, Barriers};
use super::bindings::{Descriptors, Inputs, Uniforms};
use super::commands::Commands;
use super::image::{Description, Pool, is_depth};
use super::pipeline::{Key, Pipeline};
use super::queries::{Clock, PassSpan, Queries, Query};
use super::{Buffer, Gpu, Image};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Each pass runs alone, so that its time is its own.
    Isolated,
    /// Passes overlap as far as their data allows, as in a real application.
    Free,
    /// Each raster pass counts its fragments. That disturbs the times, so they are not used.
    Counting,
    /// Each pass runs on one pixel. That compiles its pipeline and allocates its images, which a
    /// timed frame then need not. What it draws is meaningless.
    WarmUp,
}

/// The resources of one pass, and how it uses them.
#[derive(Default)]
pub(super) struct Uses {
    pub images: Vec<(Image, Access)>,
    pub buffers: Vec<(Buffer, Access)>,
}

impl Uses {
    pub fn describe(&mut self, image: &Image, access: Access) -> vk::DescriptorImageInfo {
        self.images.push((image.clone(), access));
        vk::DescriptorImageInfo::default().image_view(*image.inner.view).image_layout(access.layout)
    }
}

/// What a finished frame took.
#[derive(Clone, Debug, Default)]
pub struct Timings {
    /// Wall clock, from the start of recording to the fence.
    pub frame_ms: f64,
    /// The part of that which the CPU did not spend waiting.
    pub record_ms: f64,
    /// From the first timestamp to the last.
    pub gpu_ms: f64,
    /// How often the host waited for the device before the closing fence.
    pub round_trips: u32,
    pub passes: Vec<PassSpan>,
    pub triangles: u64,
    /// The fragments that passed their tests in each raster pass, in [`Mode::Counting`].
    pub fragments: Vec<(&'static str, u64)>,
}

impl Timings {
    /// Adds a frame that followed, such as the next tile's.
    pub fn append(&mut self, next: Self) {
        self.passes.extend(
            next.passes.iter().map(|&pass| PassSpan { start_ms: self.frame_ms + pass.start_ms, ..pass }),
        );
        self.frame_ms += next.frame_ms;
        self.record_ms += next.record_ms;
        self.gpu_ms += next.gpu_ms;
        self.round_trips += next.round_trips;
        self.triangles += next.triangles;
        self.fragments.extend(next.fragments);
    }
}

/// Records the passes of one frame. Barriers, labels and timestamps follow from what each declares.
pub struct Frame {
    /// First, so that dropping the frame waits for the GPU before anything else goes.
    pub(super) commands: Commands,
    /// Whatever the recorded commands refer to.
    pub(super) in_use: Vec<Rc<dyn Any>>,
    pub(super) descriptors: Descriptors,
    pub(super) uniforms: Uniforms,
    /// The view and the geometry, which every pass may read.
    pub(crate) frame_wide: Inputs,
    pub(super) occlusion: Queries,
    pub(super) triangles: u64,
    pub(super) counted: Vec<(&'static str, Query)>,
    timestamps: Queries,
    timed: Vec<(&'static str, [Query; 2])>,
    images: Pool,
    pub(super) mode: Mode,
    began: Instant,
    waited_ms: f64,
    waits: u32,
    /// Leaves out one pass's barriers, to show that validation would notice.
    #[cfg(test)]
    pub(super) forget_barriers_of: Option<&'static str>,
    /// Another thread raises it to end the frame, with an error, at its next [`count`](Self::count).
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    pub(crate) gpu: Rc<Gpu>,
}

impl Frame {
    pub(crate) fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        Ok(Self {
            commands: Commands::new(&gpu.device)?,
            in_use: Vec::new(),
            descriptors: Descriptors::default(),
            uniforms: Uniforms::default(),
            frame_wide: Inputs::default(),
            occlusion: Queries::new(&gpu.device, vk::QueryType::OCCLUSION),
            triangles: 0,
            timestamps: Queries::new(&gpu.device, vk::QueryType::TIMESTAMP),
            counted: Vec::new(),
            timed: Vec::new(),
            images: Pool::default(),
            mode: Mode::Isolated,
            began: Instant::now(),
            waited_ms: 0.0,
            waits: 0,
            #[cfg(test)]
            forget_barriers_of: None,
            interrupt: None,
            gpu: gpu.clone(),
        })
    }

    /// Starts the frame's clock, once its previous use has ended.
    pub(crate) fn begin(&mut self, mode: Mode) -> Result<()> {
        // Commands left by a frame that failed still run, since images remember their barriers.
        self.flush()?;
        self.descriptors.recycle(&self.gpu.device)?;
        self.uniforms.recycle();
        self.occlusion.recycle();
        self.timestamps.recycle();
        self.timed.clear();
        self.counted.clear();
        self.frame_wide = Inputs::default();
        self.images.age();
        (self.mode, self.triangles, self.waits) = (mode, 0, 0);
        (self.waited_ms, self.began) = (0.0, Instant::now());
        Ok(())
    }

    /// Starts the GPU on the frame. Once it has stopped [running](Self::is_running),
    /// [`finish`](Self::finish) reads the passes' times without a stall.
    pub(crate) fn submit(&mut self) -> Result<()> {
        self.commands.submit(&[], &[])
    }

    /// Starts the GPU on what has been recorded, without waiting. A driver's watchdog limits how long
    /// one submission may run, so long work has to be cut into parts.
    pub fn submit_part(&mut self) -> Result<()> {
        self.commands.submit_part()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.commands.is_running()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Runs the frame to its end.
    pub(crate) fn finish(&mut self) -> Result<Timings> {
        let round_trips = self.waits;
        self.flush()?;
        let frame_ms = milliseconds_since(self.began);
        let adapter = &self.gpu.device.adapter;
        let clock = Clock {
            period: adapter.properties.limits.timestamp_period,
            valid_bits: adapter.timestamp_valid_bits,
        };
        let mut origin = None;
        let span = |&(name, [start, end]): &(_, [Query; 2])| {
            let (start, end) = (self.timestamps.result(start)?, self.timestamps.result(end)?);
            Ok(PassSpan {
                name,
                start_ms: clock.milliseconds(*origin.get_or_insert(start), start),
                ms: clock.milliseconds(start, end),
            })
        };
        let passes: Vec<PassSpan> = self.timed.iter().map(span).collect::<Result<_>>()?;
        let fragments = self
            .counted
            .iter()
            .map(|&(name, query)| Ok((name, self.occlusion.result(query)?)))
            .collect::<Result<_>>()?;
        self.gpu.check_validation()?;
        Ok(Timings {
            fragments,
            frame_ms,
            record_ms: frame_ms - self.waited_ms,
            gpu_ms: passes.last().map_or(0.0, |last| last.start_ms + last.ms),
            round_trips,
            passes,
            triangles: self.triangles,
        })
    }

    /// Runs what has been recorded so far, and waits for it.
    pub(crate) fn flush(&mut self) -> Result<()> {
        let start = Instant::now();
        self.waits += u32::from(self.commands.has_work());
        self.commands.submit(&[], &[])?;
        self.commands.wait()?;
        self.waited_ms += milliseconds_since(start);
        self.in_use.clear();
        Ok(())
    }

    /// A pass that does nothing, to measure what measuring costs.
    pub(crate) fn empty_pass(&mut self) -> Result<()> {
        self.pass("empty", &Uses::default(), |_, _| ())
    }

    /// What the device can do.
    pub fn limits(&self) -> &vk::PhysicalDeviceLimits {
        self.gpu.limits()
    }

    /// The most samples that both a line and a point can be wide. It is 1 on a device without wide lines.
    pub fn widest_line(&self) -> f32 {
        let (features, limits) = (&self.gpu.device.adapter.features, self.limits());
        let is_offered = features.wide_lines == vk::TRUE && features.large_points == vk::TRUE;
        if is_offered { limits.line_width_range[1].min(limits.point_size_range[1]) } else { 1.0 }
    }

    /// Whether this frame only compiles and allocates. Each pass then draws one pixel, so what it
    /// leaves in an image must not be kept or decided on.
    pub fn is_warm_up(&self) -> bool {
        self.mode == Mode::WarmUp
    }

    /// An image to render into and then sample. Its content is undefined.
    pub fn image(&mut self, name: &str, format: Format, size: UVec2) -> Result<Image> {
        let usage = if is_depth(format) { Usage::DEPTH_STENCIL_ATTACHMENT } else { Usage::COLOR_ATTACHMENT };
        self.pooled(name, format, size, usage)
    }

    /// An image for a shader to store into.
    pub fn compute_image(&mut self, name: &str, format: Format, size: UVec2) -> Result<Image> {
        self.pooled(name, format, size, Usage::STORAGE)
    }

    fn pooled(&mut self, name: &str, format: Format, size: UVec2, usage: Usage) -> Result<Image> {
        let usage = usage | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        self.images.take(&self.gpu.device, name, Description { format, size, levels: 1, layers: None, usage })
    }

    /// The number of samples that passed in a counted pass. It waits for the GPU.
    pub fn count(&mut self, query: Query) -> Result<u64> {
        self.flush()?;
        if self.is_interrupted() {
            return Err(Error::Scene("the frame was interrupted".into()));
        }
        // A warm-up draws next to nothing, but has to reach the passes that follow a count.
        if self.is_warm_up() { Ok(1) } else { self.occlusion.result(query) }
    }

    pub(super) fn pipeline(&mut self, key: &Key) -> Result<Rc<Pipeline>> {
        let pipeline = self.gpu.pipelines.borrow_mut().get(key)?;
        self.in_use.push(pipeline.clone());
        Ok(pipeline)
    }

    /// Records one timed and labelled pass. Its barriers count towards its time.
    pub(super) fn pass(
        &mut self,
        name: &'static str,
        uses: &Uses,
        record: impl FnOnce(&ash::Device, vk::CommandBuffer),
    ) -> Result<()> {
        let queries = [self.timestamps.next()?, self.timestamps.next()?];
        let commands = self.commands.recording()?;
        let device = self.gpu.device.clone();
        if let (Some(utils), Ok(label)) = (&device.debug_utils, CString::new(name)) {
            // SAFETY: the buffer is recording, and the label is closed below.
            unsafe {
                utils.cmd_begin_debug_utils_label(
                    commands,
                    &vk::DebugUtilsLabelEXT::default().label_name(&label),
                )
            };
        }
        self.timestamp(commands, queries[0]);
        #[cfg(test)]
        let uses = if self.forget_barriers_of == Some(name) { &self.without_barriers(uses) } else { uses };
        self.synchronize(commands, uses);
        record(&device.raw, commands);
        self.timestamp(commands, queries[1]);
        if let Some(utils) = &device.debug_utils {
            // SAFETY: the label was opened above.
            unsafe { utils.cmd_end_debug_utils_label(commands) };
        }
        self.timed.push((name, queries));
        Ok(())
    }

    /// Records the barriers that `uses` needs, and keeps its resources alive.
    pub(super) fn synchronize(&mut self, commands: vk::CommandBuffer, uses: &Uses) {
        let mut barriers = Barriers::default();
        for (image, access) in &uses.images {
            barriers.image(*image.inner.raw, image.inner.range, &image.inner.history, *access);
            self.in_use.push(image.inner.clone());
        }
        for (buffer, access) in &uses.buffers {
            barriers.buffer(buffer.raw(), &buffer.inner.history, *access);
            self.in_use.push(buffer.inner.clone());
        }
        if !barriers.images.is_empty() || !barriers.buffers.is_empty() {
            let info = vk::DependencyInfo::default()
                .image_memory_barriers(&barriers.images)
                .buffer_memory_barriers(&barriers.buffers);
            // SAFETY: the buffer is recording, outside any rendering, and the resources are kept alive.
            unsafe { self.gpu.device.raw.cmd_pipeline_barrier2(commands, &info) };
        }
    }

    #[cfg(test)]
    fn without_barriers(&mut self, uses: &Uses) -> Uses {
        self.in_use.extend(uses.images.iter().map(|(image, _)| image.inner.clone() as Rc<dyn Any>));
        Uses::default()
    }

    /// A timestamp waits for the commands before it, but does not hold back those after it. So
    /// an isolated pass needs a barrier after each of its two, or its work would start early
    /// and be charged to a neighbour. The access masks charge it with flushing its own writes too.
    fn timestamp(&self, commands: vk::CommandBuffer, query: Query) {
        let device = &self.gpu.device.raw;
        let everything = [vk::MemoryBarrier2::default()
            .src_stage_mask(Stage::ALL_COMMANDS)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(Stage::ALL_COMMANDS)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)];
        // SAFETY: the buffer is recording, outside any rendering, and the query has been reset.
        unsafe {
            device.cmd_write_timestamp2(commands, Stage::ALL_COMMANDS, query.pool, query.index);
            if self.mode == Mode::Isolated {
                device.cmd_pipeline_barrier2(
                    commands,
                    &vk::DependencyInfo::default().memory_barriers(&everything),
                );
            }
        }
    }
}

fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}
