//! What a pass is given: the view, the page, the lights, the model on the device, and the log of
//! counters and dumps.

mod building;
pub mod cache;
pub mod context;
pub mod counter;
pub mod dump;
pub mod edges;
pub mod lighting;
pub mod log;
pub mod model;
pub mod page;
pub mod projection;
pub mod room;
pub mod selection;
pub mod settings;
pub mod style;
pub mod subject;
