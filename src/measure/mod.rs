//! Measurements, and the reports that hold them.

mod bench;
mod info;
mod report;
mod stats;

pub use bench::BenchOptions;
pub use info::SceneInfo;
pub(crate) use report::Samples;
pub use report::{Counter, PassReport, Report};
pub use stats::Stats;
