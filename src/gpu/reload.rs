//! Replaces shaders while frames are being drawn.

use std::path::Path;

use super::Gpu;
use super::shader::Sources;
use crate::Result;

/// The shader sources that were in use before the present ones, oldest first.
#[derive(Default)]
pub struct Revisions(Vec<Sources>);

impl Revisions {
    /// Switches to the shaders in `folder`. If one of them fails to compile, nothing changes.
    pub fn reload(&mut self, gpu: &Gpu, folder: &Path) -> Result<()> {
        let sources = gpu.pipelines.borrow().sources.with_folder(Some(folder))?;
        self.0.push(adopt(gpu, sources)?);
        Ok(())
    }

    /// Goes back one revision, and returns false if there is none. That a shader does not fit its
    /// pass shows only when the pass is recorded, which may be several revisions later.
    pub fn revert(&mut self, gpu: &Gpu) -> bool {
        std::iter::from_fn(|| self.0.pop()).any(|sources| adopt(gpu, sources).is_ok())
    }
}

/// Rebuilds all that `sources` changes, or nothing, and returns the sources that it replaces.
/// Frames in flight keep their own handles of the old pipelines.
fn adopt(gpu: &Gpu, sources: Sources) -> Result<Sources> {
    let mut pipelines = gpu.pipelines.borrow_mut();
    let changed = sources.changed_from(&pipelines.sources);
    // Also the shaders that no pipeline uses yet, so that their mistakes show at once.
    changed.iter().try_for_each(|name| sources.spirv(name, &[]).map(drop))?;
    let affected = pipelines.made.keys().filter(|key| key.shaders.iter().any(|name| changed.contains(name)));
    let rebuilt: Vec<_> = affected
        .map(|key| Ok((key.clone(), pipelines.build(key, &sources, Default::default())?)))
        .collect::<Result<_>>()?;
    pipelines.made.extend(rebuilt);
    Ok(std::mem::replace(&mut pipelines.sources, sources))
}
