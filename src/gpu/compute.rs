//! Compute passes.

use ash::vk;
use glam::UVec2;

use super::Buffer;
use super::barrier::Access;
use super::bindings::{Bind, Bindings};
use super::frame::{Frame, Uses};
use super::pipeline::Key;
use crate::Result;

/// Every compute shader has a local size of 8 by 8.
const GROUP_SIDE: u32 = 8;

#[must_use = "a pass is recorded by `dispatch`"]
pub struct Compute<'a> {
    frame: &'a mut Frame,
    name: &'static str,
    shader: &'static str,
    bindings: Bindings,
}

impl Frame {
    pub fn compute(&mut self, name: &'static str, shader: &'static str) -> Compute<'_> {
        Compute { frame: self, name, shader, bindings: Bindings::default() }
    }
}

impl Bind for Compute<'_> {
    fn bindings(&mut self) -> &mut Bindings {
        &mut self.bindings
    }
}

impl Compute<'_> {
    /// Records the pass, with at least one invocation for each pixel of `size`.
    pub fn dispatch(self, size: UVec2) -> Result<()> {
        let groups =
            if self.frame.is_rehearsal() { UVec2::ONE } else { size.map(|side| side.div_ceil(GROUP_SIDE)) };
        // SAFETY: an image's side needs fewer groups than any device allows.
        self.record(Uses::default(), |device, commands| unsafe {
            device.cmd_dispatch(commands, groups.x, groups.y, 1)
        })
    }

    /// Records the pass, with the `VkDispatchIndirectCommand` that an earlier one wrote at `word`.
    pub fn dispatch_indirect(self, arguments: &Buffer, word: usize) -> Result<()> {
        let offset = 4 * word as u64;
        assert!(offset + size_of::<vk::DispatchIndirectCommand>() as u64 <= arguments.inner.size);
        let uses = Uses { buffers: vec![(arguments.clone(), Access::ARGUMENTS)], ..Uses::default() };
        // SAFETY: the command lies within the buffer, which the frame keeps alive.
        self.record(uses, |device, commands| unsafe {
            device.cmd_dispatch_indirect(commands, arguments.raw(), offset)
        })
    }

    fn record(self, mut uses: Uses, dispatch: impl FnOnce(&ash::Device, vk::CommandBuffer)) -> Result<()> {
        let key =
            Key { shaders: vec![self.shader], constants: self.bindings.constants.clone(), raster: None };
        let pipeline = self.frame.pipeline(&key)?;
        let set = self.frame.descriptor_set(self.name, &pipeline, &self.bindings, &mut uses)?;
        // SAFETY: the buffer is recording, the set was made for the pipeline, and the frame keeps
        // both and their resources alive.
        self.frame.pass(self.name, &uses, |device, commands| unsafe {
            device.cmd_bind_pipeline(commands, pipeline.bind_point, *pipeline.raw);
            device.cmd_bind_descriptor_sets(commands, pipeline.bind_point, *pipeline.layout, 0, &[set], &[]);
            dispatch(device, commands);
        })
    }
}
