//! Compute passes.

use std::rc::Rc;

use ash::vk;
use glam::UVec2;

use super::barrier::Access;
use super::bindings::{Bind, Inputs};
use super::frame::{Frame, Uses};
use super::pipeline::{Key, Pipeline};
use super::recorder::{Recorder, cmd};
use super::{Buffer, require};
use crate::Result;

/// A compute pass that is being described.
#[must_use = "a pass is recorded by `dispatch`"]
pub struct Compute<'a> {
    frame: &'a mut Frame,
    name: &'static str,
    shader: &'static str,
    bindings: Inputs,
}

impl Frame {
    /// Starts a pass that runs a compute shader.
    pub fn compute(&mut self, name: &'static str, shader: &'static str) -> Compute<'_> {
        Compute { frame: self, name, shader, bindings: Inputs::default() }
    }
}

impl Bind for Compute<'_> {
    fn bindings(&mut self) -> &mut Inputs {
        &mut self.bindings
    }
}

impl Compute<'_> {
    /// Records the pass, with at least one invocation for each pixel of `size`.
    pub fn dispatch(mut self, size: UVec2) -> Result<()> {
        let [width, height] = self.pipeline()?.interface.local_size;
        self.dispatch_groups(UVec2::new(size.x.div_ceil(width), size.y.div_ceil(height)))
    }

    /// Records the pass, with this many workgroups.
    pub fn dispatch_groups(self, groups: UVec2) -> Result<()> {
        let most = UVec2::from_slice(&self.frame.limits().max_compute_work_group_count);
        require(groups.cmple(most).all(), self.name, "has more workgroups than the device allows")?;
        let groups = if self.frame.is_warm_up() { UVec2::ONE } else { groups };
        // SAFETY: the count is within the device's limit.
        self.record(Uses::default(), |to| unsafe {
            cmd!(to, cmd_dispatch(groups.x, groups.y, 1), "{}×{} workgroups", groups.x, groups.y)
        })
    }

    /// Records the pass, with the `VkDispatchIndirectCommand` that an earlier one wrote at `word`.
    pub fn dispatch_indirect(self, arguments: &Buffer, word: usize) -> Result<()> {
        let offset = 4 * word as u64;
        let end = offset + size_of::<vk::DispatchIndirectCommand>() as u64;
        require(end <= arguments.inner.size, self.name, "has its arguments past the end of their buffer")?;
        let uses = Uses { buffers: vec![(arguments.clone(), Access::ARGUMENTS)], ..Uses::default() };
        // SAFETY: the command lies within the buffer, which the frame keeps alive.
        self.record(uses, |to| unsafe {
            cmd!(to, cmd_dispatch_indirect(arguments.raw(), offset), "“{}”", arguments.inner.name)
        })
    }

    fn pipeline(&mut self) -> Result<Rc<Pipeline>> {
        let (constants, defines) = (self.bindings.constants.clone(), self.bindings.defines.clone());
        require(self.shader.ends_with(".comp"), self.name, "needs a .comp shader")?;
        self.frame.pipeline(self.name, &Key { shaders: vec![self.shader], constants, defines, raster: None })
    }

    fn record(mut self, mut uses: Uses, dispatch: impl FnOnce(&Recorder)) -> Result<()> {
        let pipeline = self.pipeline()?;
        let set = self.frame.descriptor_set(self.name, &pipeline, &self.bindings, &mut uses)?;
        // SAFETY: the buffer is recording, the set was made for the pipeline, and the frame keeps
        // both and their resources alive.
        self.frame.pass(self.name, &uses, |to| unsafe {
            cmd!(to, cmd_bind_pipeline(pipeline.bind_point, *pipeline.raw), "{}", self.shader);
            cmd!(
                to,
                cmd_bind_descriptor_sets(pipeline.bind_point, *pipeline.layout, 0, &[set], &[]),
                "set 0"
            );
            dispatch(to);
        })
    }
}
