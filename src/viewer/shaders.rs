//! Follows a folder of shaders.

use std::path::PathBuf;

use super::watch::Watch;
use crate::gpu::{Gpu, Revisions};
use crate::{Error, Result};

#[derive(Default)]
pub struct Shaders {
    folder: Option<PathBuf>,
    watch: Watch,
    revisions: Revisions,
    /// Why the shaders in use are not the folder's.
    pub problem: Option<String>,
}

impl Shaders {
    /// A folder that cannot be read is an error. A shader that does not compile is there to be mended.
    pub fn new(gpu: &Gpu, folder: Option<PathBuf>) -> Result<Self> {
        let mut shaders = Self { folder, ..Self::default() };
        shaders.watch.add(&shaders.folder);
        match shaders.reload(gpu) {
            Err(error) if !matches!(error, Error::Shader(_)) => Err(error),
            _ => Ok(shaders),
        }
    }

    /// Reloads the folder if a file in it was saved, and then returns whether that worked.
    pub fn update(&mut self, gpu: &Gpu) -> Option<bool> {
        self.watch.poll().then(|| self.reload(gpu).is_ok())
    }

    /// Goes back to earlier shaders if they can be the cure for `error`, or else returns it.
    pub fn revert(&mut self, gpu: &Gpu, error: Error) -> Result<()> {
        if !matches!(error, Error::Shader(_)) || !self.revisions.revert(gpu) {
            return Err(error);
        }
        self.problem = Some(error.to_string());
        Ok(())
    }

    fn reload(&mut self, gpu: &Gpu) -> Result<()> {
        let result = self.folder.as_ref().map_or(Ok(()), |folder| self.revisions.reload(gpu, folder));
        self.problem = result.as_ref().err().map(Error::to_string);
        result
    }
}
