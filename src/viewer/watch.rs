//! Notices that files have been saved.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

pub const INTERVAL: Duration = Duration::from_millis(200);

/// When a file was written, and its length; `None` while it does not exist.
type Stamp = Option<(SystemTime, u64)>;

/// It compares time stamps, which also works on network drives, and with editors that save by
/// replacing the file.
pub struct Watch {
    stamps: BTreeMap<PathBuf, Stamp>,
    has_changed: bool,
    looked: Instant,
}

impl Default for Watch {
    fn default() -> Self {
        Self { stamps: BTreeMap::new(), has_changed: false, looked: Instant::now() }
    }
}

impl Watch {
    /// Adds files, or folders with all that is in them. Those it has already keep their stamps, so
    /// that a save during a load is not missed.
    pub fn add<'a>(&mut self, paths: impl IntoIterator<Item = &'a PathBuf>) {
        for path in paths {
            self.stamps.entry(path.clone()).or_insert_with(|| stamp(path));
        }
    }

    /// True once after a change, as soon as the files have stood still for an interval. A large
    /// export takes a while, and half of it is not worth loading.
    pub fn poll(&mut self) -> bool {
        if self.looked.elapsed() < INTERVAL {
            return false;
        }
        self.looked = Instant::now();
        let mut is_changing = false;
        for (path, known) in &mut self.stamps {
            let now = stamp(path);
            is_changing |= std::mem::replace(known, now) != now;
        }
        std::mem::replace(&mut self.has_changed, is_changing) && !is_changing
    }
}

/// A folder has the latest time and the summed lengths of what is in it.
fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    let entries = metadata.is_dir().then(|| fs::read_dir(path)).into_iter().flatten().flatten().flatten();
    // Links to folders could lead in a circle.
    let inner = entries.map(|entry| entry.path()).filter(|path| !(path.is_symlink() && path.is_dir()));
    let own = (metadata.modified().ok()?, metadata.len());
    Some(inner.filter_map(|path| stamp(&path)).fold(own, |all, one| (all.0.max(one.0), all.1 + one.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_reported_once_when_it_is_over() {
        let folder = tempfile::tempdir().unwrap();
        let mut watch = Watch::default();
        watch.add([&folder.path().to_owned()]);
        let mut poll_after = |text: Option<&str>| {
            text.inspect(|text| fs::write(folder.path().join("file"), text).unwrap());
            watch.looked -= INTERVAL;
            watch.poll()
        };
        let answers = [None, Some("half"), Some("half and half"), None, None].map(&mut poll_after);
        assert_eq!(answers, [false, false, false, true, false]);
    }
}
