//! Remembers what scene files include. A model that is placed many times is read once, and its
//! copies share their meshes.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::table::Field;
use crate::base::limits;
use crate::import::{LoadOptions, Up};
use crate::scene::Content;
use crate::settings::Scope;
use crate::{Result, Settings};

#[derive(Clone, Default)]
pub struct Included(Arc<Mutex<Readings>>);

#[derive(Default)]
struct Readings {
    /// One file may be read with different import settings.
    done: HashMap<(PathBuf, Option<Up>), Vec<Reading>>,
    begun: usize,
}

type Reading = (Settings, Arc<Content>);

impl Included {
    fn lock(&self) -> MutexGuard<'_, Readings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Included {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Included({})", self.lock().begun)
    }
}

/// What `read` gives for `path`, which `field` names.
pub fn once(
    field: Field,
    path: &Path,
    options: &LoadOptions,
    read: impl FnOnce() -> Result<Content>,
) -> Result<Arc<Content>> {
    let key = (path.to_path_buf(), options.up);
    // `read` may include further files, so the lock is not held across it.
    {
        let mut readings = options.included.lock();
        let mut earlier = readings.done.get(&key).into_iter().flatten();
        let alike = earlier
            .find(|(settings, _)| options.catalog.agree_on(Scope::Import, settings, &options.settings));
        if let Some((_, content)) = alike {
            return Ok(content.clone());
        }
        readings.begun += 1;
        limits::check("included files", readings.begun, limits::INCLUDED_FILES)
            .map_err(|cause| field.error(cause))?;
    }
    let content = Arc::new(read()?);
    options.included.lock().done.entry(key).or_default().push((options.settings.clone(), content.clone()));
    Ok(content)
}
