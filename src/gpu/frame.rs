//! Records one frame's passes, with their barriers, labels and timestamps.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::CString;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ash::vk::{self, Format, ImageUsageFlags as Usage, PipelineStageFlags2 as Stage};
use glam::UVec2;

use super::barrier::{Access, Barriers};
use super::bindings::{Descriptors, Inputs, Uniforms};
use super::capture::Capture;
use super::commands::Commands;
use super::finish::{Readback, Source};
use super::image::{Description, Pool, is_depth};
use super::pipeline::{Key, Pipeline};
use super::queries::{Queries, Query};
use super::recorder::{CapturedBarrier, Recorder, VulkanCall, cmd};
use super::timings::milliseconds_since;
use super::{Buffer, Gpu, Image};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Each pass runs alone, so that its time is its own.
    Isolated,
    /// Passes overlap as far as their data allows, as in a real application.
    Free,
    /// The same, with timestamps only around the whole frame.
    Batch,
    /// Each pass counts its fragments and its shaders' invocations. That disturbs the times, so they are not used.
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
    pub(super) statistics: Queries,
    pub(super) measured: Vec<(&'static str, Query)>,
    pub(super) timestamps: Queries,
    pub(super) timed: Vec<(&'static str, [Query; 2])>,
    /// What is still to be copied to the host.
    pub(super) readbacks: Vec<(Source, Readback)>,
    /// The draw commands that the device has culled, for the count of triangles.
    pub(super) culled: Vec<Readback>,
    /// Each pass with each of its pipelines, from all untimed frames so far.
    pub(crate) pipelines_used: Vec<(&'static str, Key)>,
    pub(super) capture: Option<Capture>,
    images: Rc<RefCell<Pool>>,
    pub(super) mode: Mode,
    pub(super) began: Instant,
    pub(super) record_ms: f64,
    pub(super) waited_ms: f64,
    pub(super) waits: u32,
    pub(super) is_submitted: bool,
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
            occlusion: Queries::new(&gpu.occlusion),
            triangles: 0,
            timestamps: Queries::new(&gpu.timestamps),
            statistics: Queries::new(&gpu.statistics),
            measured: Vec::new(),
            readbacks: Vec::new(),
            culled: Vec::new(),
            pipelines_used: Vec::new(),
            counted: Vec::new(),
            timed: Vec::new(),
            capture: None,
            images: Rc::default(),
            mode: Mode::Isolated,
            began: Instant::now(),
            record_ms: 0.0,
            waited_ms: 0.0,
            is_submitted: false,
            waits: 0,
            #[cfg(test)]
            forget_barriers_of: None,
            interrupt: None,
            gpu: gpu.clone(),
        })
    }

    /// A frame to record while this one runs. The two share their images, whose barriers order them, so
    /// they must be submitted in the order of their recording.
    pub(crate) fn sibling(&self) -> Result<Self> {
        Ok(Self { images: self.images.clone(), ..Self::new(&self.gpu)? })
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
        self.statistics.recycle();
        self.measured.clear();
        self.readbacks.clear();
        self.culled.clear();
        self.frame_wide = Inputs::default();
        self.images.borrow_mut().age();
        (self.mode, self.triangles, self.waits, self.is_submitted) = (mode, 0, 0, false);
        (self.waited_ms, self.began) = (0.0, Instant::now());
        Ok(())
    }

    /// Starts the GPU on what has been recorded, without waiting. A driver's watchdog limits how long
    /// one submission may run, so long work has to be cut into parts.
    pub fn submit_part(&mut self) -> Result<()> {
        self.note_host_call("queue_submit2", "the commands so far, without waiting");
        self.commands.submit_part()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.commands.is_running()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Runs what has been recorded so far, and waits for it.
    pub(crate) fn flush(&mut self) -> Result<()> {
        let start = Instant::now();
        if self.commands.has_work() {
            self.waits += 1;
            if !self.is_submitted {
                self.note_host_call("queue_submit2", "the commands so far");
                self.note_host_call("wait_for_fences", "the host waits for the device");
            }
        }
        self.commands.submit(&[], &[])?;
        self.commands.wait()?;
        self.waited_ms += milliseconds_since(start);
        self.in_use.clear();
        Ok(())
    }

    /// A pass that does nothing, to measure what measuring costs.
    pub(crate) fn empty_pass(&mut self) -> Result<()> {
        self.pass("empty", &Uses::default(), |_| ())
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

    /// Whether fragment shaders can use `GL_KHR_shader_subgroup_ballot`.
    pub fn has_subgroup_ballot(&self) -> bool {
        self.gpu.device.adapter.capabilities.subgroup_ballot
    }

    /// The size of the device's own memory, in bytes.
    pub fn device_memory(&self) -> u64 {
        self.gpu.device.adapter.memory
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
        let description = Description { format, size, levels: 1, layers: None, usage };
        let image = self.images.borrow_mut().take(&self.gpu.device, name, description)?;
        if let Some(capture) = &mut self.capture {
            capture.discard(&image);
        }
        Ok(image)
    }

    /// The number of samples that passed in a counted pass. It waits for the GPU.
    pub fn count(&mut self, query: Query) -> Result<u64> {
        self.flush()?;
        if self.is_interrupted() {
            return Err(Error::Scene("the frame was interrupted".into()));
        }
        self.note_host_call("get_query_pool_results", "the number of samples that passed");
        // A warm-up draws next to nothing, but has to reach the passes that follow a count.
        if self.is_warm_up() { Ok(1) } else { self.occlusion.result(query) }
    }

    pub(super) fn pipeline(&mut self, pass: &'static str, key: &Key) -> Result<Rc<Pipeline>> {
        let is_known = || self.pipelines_used.iter().any(|(name, known)| *name == pass && known == key);
        if matches!(self.mode, Mode::WarmUp | Mode::Counting) && !is_known() {
            self.pipelines_used.push((pass, key.clone()));
        }
        let pipeline = self.gpu.pipelines.borrow_mut().get(key)?;
        self.in_use.push(pipeline.clone());
        if let Some(capture) = &mut self.capture {
            (capture.next.shaders, capture.next.state) =
                (key.shaders.clone(), super::describe::pipeline(key));
        }
        Ok(pipeline)
    }

    /// Records one timed and labelled pass. Its barriers count towards its time.
    pub(super) fn pass(
        &mut self,
        name: &'static str,
        uses: &Uses,
        record: impl FnOnce(&Recorder),
    ) -> Result<()> {
        self.capture_inputs(name, uses)?;
        // In a batch, the first pass opens the only pair of timestamps, and `submit` closes it.
        let is_batch = self.mode == Mode::Batch;
        let is_timed = !is_batch || self.timed.is_empty();
        let queries = if is_timed { Some([self.timestamps.next()?, self.timestamps.next()?]) } else { None };
        let has_statistics = self.gpu.device.adapter.features.pipeline_statistics_query == vk::TRUE;
        let statistics =
            (self.mode == Mode::Counting && has_statistics).then(|| self.statistics.next()).transpose()?;
        let recorder = self.recorder()?;
        if let (Some(utils), Ok(label)) = (&recorder.device.debug_utils, CString::new(name)) {
            let label = vk::DebugUtilsLabelEXT::default().label_name(&label);
            // SAFETY: the buffer is recording, and the label is closed below.
            unsafe { utils.cmd_begin_debug_utils_label(recorder.commands, &label) };
            recorder.note("cmd_begin_debug_utils_label_EXT", || name.into());
        }
        if let Some([start, _]) = queries {
            self.timestamp(&recorder, start);
        }
        #[cfg(test)]
        let uses = if self.forget_barriers_of == Some(name) { &self.without_barriers(uses) } else { uses };
        self.synchronize(&recorder, uses);
        match statistics {
            // SAFETY: the query has been reset, and begins and ends outside any rendering.
            Some(Query { pool, index }) => unsafe {
                cmd!(recorder, cmd_begin_query(pool, index, vk::QueryControlFlags::empty()), "statistics");
                record(&recorder);
                cmd!(recorder, cmd_end_query(pool, index), "");
            },
            None => record(&recorder),
        }
        if let Some([_, end]) = queries.filter(|_| !is_batch) {
            self.timestamp(&recorder, end);
        }
        if let Some(utils) = &recorder.device.debug_utils {
            // SAFETY: the label was opened above.
            unsafe { utils.cmd_end_debug_utils_label(recorder.commands) };
            recorder.note("cmd_end_debug_utils_label_EXT", String::new);
        }
        self.timed.extend(queries.map(|queries| (name, queries)));
        self.measured.extend(statistics.map(|query| (name, query)));
        self.capture_outputs(uses)
    }

    /// The command buffer, ready for more commands.
    pub(super) fn recorder(&mut self) -> Result<Recorder> {
        let calls = self.capture.as_ref().map(|capture| capture.calls.clone());
        Ok(Recorder { device: self.gpu.device.clone(), commands: self.commands.recording()?, calls })
    }

    fn note_host_call(&self, function: &str, arguments: &str) {
        if let Some(capture) = &self.capture {
            capture.calls.borrow_mut().push(VulkanCall::new(function, arguments.into()));
        }
    }

    /// Records the barriers that `uses` needs, and keeps its resources alive.
    pub(super) fn synchronize(&mut self, recorder: &Recorder, uses: &Uses) {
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
            unsafe { cmd!(recorder, cmd_pipeline_barrier2(&info), "") };
            if let Some(capture) = &self.capture {
                recorder.note_barriers(|| capture.explain(&barriers, uses));
            }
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
    pub(super) fn timestamp(&self, recorder: &Recorder, query: Query) {
        // SAFETY: the buffer is recording, and the query has been reset.
        unsafe {
            cmd!(recorder, cmd_write_timestamp2(Stage::ALL_COMMANDS, query.pool, query.index), "ALL_COMMANDS")
        };
        if self.mode != Mode::Isolated {
            return;
        }
        let after = Access::anything(vk::ImageLayout::UNDEFINED);
        let before = Access { flags: vk::AccessFlags2::MEMORY_WRITE, ..after };
        let everything = [vk::MemoryBarrier2::default()
            .src_stage_mask(before.stages)
            .src_access_mask(before.flags)
            .dst_stage_mask(after.stages)
            .dst_access_mask(after.flags)];
        let info = vk::DependencyInfo::default().memory_barriers(&everything);
        // SAFETY: the buffer is recording, outside any rendering.
        unsafe { cmd!(recorder, cmd_pipeline_barrier2(&info), "") };
        recorder.note_barriers(|| {
            vec![CapturedBarrier {
                resource: "all memory".into(),
                scopes: [before, after].map(|access| super::describe::scope(access, false)),
                hazard: "For timing only: later work could start before the timestamp is taken.".into(),
            }]
        });
    }
}
