//! Measurements, and the reports that hold them.

mod bench;
mod benchmark;
mod cases;
mod charts;
mod compare;
mod info;
mod picture;
mod report;
mod run;
mod samples;
mod shaders;
mod stats;
mod steadiness;

pub use bench::BenchOptions;
pub use benchmark::Benchmark;
pub use cases::Case;
pub(crate) use charts::pass_table;
pub use compare::Comparison;
pub use info::SceneInfo;
pub use picture::Picture;
pub use report::{PassReport, Report};
pub(crate) use samples::Samples;
pub use stats::Stats;
