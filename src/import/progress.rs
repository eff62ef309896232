//! Tells whoever waits how far a long load has come.

use std::sync::{Arc, Mutex};

type Report = Box<dyn FnMut(usize, usize) + Send>;

/// Clones share the one receiver.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Mutex<Report>>>);

impl Progress {
    pub fn new(report: impl FnMut(usize, usize) + Send + 'static) -> Self {
        Self(Some(Arc::new(Mutex::new(Box::new(report)))))
    }

    /// `done` and `total` are in any unit, and are passed on as hundredths.
    pub fn report(&self, done: u64, total: u64) {
        if let Some(mut report) = self.0.as_ref().and_then(|report| report.lock().ok()) {
            report((100 * done / total.max(1)).min(100) as usize, 100);
        }
    }
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Progress")
    }
}
