//! Derives barriers from how each resource was last used.

use std::cell::Cell;

use ash::vk::{self, AccessFlags2 as Flags, ImageLayout as Layout, PipelineStageFlags2 as Stage};

/// One way of using a resource. Buffers ignore the layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    pub stages: Stage,
    pub flags: Flags,
    pub layout: Layout,
}

const fn access(stages: Stage, flags: Flags, layout: Layout) -> Access {
    Access { stages, flags, layout }
}

const DEPTH_TESTS: Stage =
    Stage::from_raw(Stage::EARLY_FRAGMENT_TESTS.as_raw() | Stage::LATE_FRAGMENT_TESTS.as_raw());

const fn both(a: Flags, b: Flags) -> Flags {
    Flags::from_raw(a.as_raw() | b.as_raw())
}

impl Access {
    pub const COLOR: Self = access(
        Stage::COLOR_ATTACHMENT_OUTPUT,
        both(Flags::COLOR_ATTACHMENT_READ, Flags::COLOR_ATTACHMENT_WRITE),
        Layout::ATTACHMENT_OPTIMAL,
    );
    pub const DEPTH_WRITE: Self = access(
        DEPTH_TESTS,
        both(Flags::DEPTH_STENCIL_ATTACHMENT_READ, Flags::DEPTH_STENCIL_ATTACHMENT_WRITE),
        Layout::ATTACHMENT_OPTIMAL,
    );
    pub const DEPTH_READ: Self =
        access(DEPTH_TESTS, Flags::DEPTH_STENCIL_ATTACHMENT_READ, Layout::READ_ONLY_OPTIMAL);
    pub const VERTICES: Self =
        access(Stage::VERTEX_ATTRIBUTE_INPUT, Flags::VERTEX_ATTRIBUTE_READ, Layout::UNDEFINED);
    pub const INDICES: Self = access(Stage::INDEX_INPUT, Flags::INDEX_READ, Layout::UNDEFINED);
    pub const ARGUMENTS: Self = access(Stage::DRAW_INDIRECT, Flags::INDIRECT_COMMAND_READ, Layout::UNDEFINED);
    pub const COPY_FROM: Self =
        access(Stage::ALL_TRANSFER, Flags::TRANSFER_READ, Layout::TRANSFER_SRC_OPTIMAL);
    pub const COPY_TO: Self =
        access(Stage::ALL_TRANSFER, Flags::TRANSFER_WRITE, Layout::TRANSFER_DST_OPTIMAL);
    pub const BUILD_READ: Self = access(
        Stage::ACCELERATION_STRUCTURE_BUILD_KHR,
        both(Flags::SHADER_READ, Flags::ACCELERATION_STRUCTURE_READ_KHR),
        Layout::UNDEFINED,
    );
    pub const BUILD_WRITE: Self = access(
        Stage::ACCELERATION_STRUCTURE_BUILD_KHR,
        both(Flags::ACCELERATION_STRUCTURE_READ_KHR, Flags::ACCELERATION_STRUCTURE_WRITE_KHR),
        Layout::UNDEFINED,
    );
    pub const HOST_READ: Self = access(Stage::HOST, Flags::HOST_READ, Layout::UNDEFINED);
    /// The semaphore that presenting waits for makes the writes visible, so this has no access flags.
    pub const PRESENT: Self = access(Stage::ALL_COMMANDS, Flags::NONE, Layout::PRESENT_SRC_KHR);

    pub fn sampled(stages: Stage) -> Self {
        access(stages, Flags::SHADER_SAMPLED_READ, Layout::READ_ONLY_OPTIMAL)
    }

    pub fn traced(stages: Stage) -> Self {
        access(stages, Flags::ACCELERATION_STRUCTURE_READ_KHR, Layout::UNDEFINED)
    }

    pub fn storage(stages: Stage, is_written: bool) -> Self {
        let written = if is_written { Flags::SHADER_STORAGE_WRITE } else { Flags::NONE };
        access(stages, Flags::SHADER_STORAGE_READ | written, Layout::GENERAL)
    }

    /// Any use at all, in this layout.
    pub fn anything(layout: Layout) -> Self {
        access(Stage::ALL_COMMANDS, Flags::MEMORY_READ | Flags::MEMORY_WRITE, layout)
    }

    pub fn writes(self) -> Flags {
        self.flags
            & (Flags::COLOR_ATTACHMENT_WRITE
                | Flags::DEPTH_STENCIL_ATTACHMENT_WRITE
                | Flags::SHADER_STORAGE_WRITE
                | Flags::ACCELERATION_STRUCTURE_WRITE_KHR
                | Flags::TRANSFER_WRITE)
    }
}

/// What has happened to a resource since it was last written.
#[derive(Clone, Copy, Default)]
pub struct History {
    layout: Layout,
    write_stages: Stage,
    write_flags: Flags,
    /// The readers since then. The write is visible to each.
    read_stages: Stage,
    read_flags: Flags,
}

impl History {
    /// Of a swapchain image whose semaphore is waited for at `stage`. Its first layout transition
    /// starts from that stage, and so comes after the wait.
    pub fn acquired(stage: Stage) -> Self {
        Self { read_stages: stage, ..Self::default() }
    }

    pub fn layout(self) -> Layout {
        self.layout
    }

    /// Records `next`, and returns the use that it has to wait for.
    fn advance(&mut self, next: Access) -> Option<Access> {
        let before = *self;
        let writes = next.writes();
        // A layout transition is a write, too. A write waits for the readers and the last writer.
        if !writes.is_empty() || next.layout != before.layout {
            let (read_stages, read_flags) =
                if writes.is_empty() { (next.stages, next.flags) } else { Default::default() };
            *self = Self {
                layout: next.layout,
                write_stages: next.stages,
                write_flags: writes,
                read_stages,
                read_flags,
            };
            return Some(access(before.write_stages | before.read_stages, before.write_flags, before.layout));
        }
        // A read waits for the last writer, unless a read of its kind has done so already.
        self.read_stages |= next.stages;
        self.read_flags |= next.flags;
        let is_visible = before.read_stages.contains(next.stages) && before.read_flags.contains(next.flags);
        (!is_visible).then_some(access(before.write_stages, before.write_flags, before.layout))
    }
}

/// The barriers in front of one pass.
#[derive(Default)]
pub struct Barriers {
    pub images: Vec<vk::ImageMemoryBarrier2<'static>>,
    pub buffers: Vec<vk::BufferMemoryBarrier2<'static>>,
}

impl Barriers {
    pub fn image(
        &mut self,
        image: vk::Image,
        range: vk::ImageSubresourceRange,
        history: &Cell<History>,
        next: Access,
    ) {
        let Some(before) = advance(history, next) else { return };
        // A pass may use an image in two ways, as when it tests against a depth that it samples.
        if let Some(barrier) = self.images.iter_mut().find(|barrier| barrier.image == image) {
            barrier.dst_stage_mask |= next.stages;
            barrier.dst_access_mask |= next.flags;
            return;
        }
        self.images.push(
            vk::ImageMemoryBarrier2::default()
                .src_stage_mask(before.stages)
                .src_access_mask(before.flags)
                .dst_stage_mask(next.stages)
                .dst_access_mask(next.flags)
                .old_layout(before.layout)
                .new_layout(next.layout)
                .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                .image(image)
                .subresource_range(range),
        );
    }

    pub fn buffer(&mut self, buffer: vk::Buffer, history: &Cell<History>, next: Access) {
        let Some(before) = advance(history, Access { layout: Layout::UNDEFINED, ..next }) else { return };
        self.buffers.push(
            vk::BufferMemoryBarrier2::default()
                .src_stage_mask(before.stages)
                .src_access_mask(before.flags)
                .dst_stage_mask(next.stages)
                .dst_access_mask(next.flags)
                .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                .buffer(buffer)
                .size(vk::WHOLE_SIZE),
        );
    }
}

fn advance(cell: &Cell<History>, next: Access) -> Option<Access> {
    let mut history = cell.get();
    let before = history.advance(next);
    cell.set(history);
    before
}
