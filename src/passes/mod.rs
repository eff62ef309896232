//! Passes that several styles use. `glsl/passes/` has their shaders.

pub mod blur;
pub mod coarse_depth;

pub mod hybrid;
pub mod lines;
pub mod resolve;
pub mod settings;
pub mod shadow;
pub mod strokes;
pub mod surface;
pub mod trace;
