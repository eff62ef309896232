//! What every layer uses: errors, colour, limits, random numbers, and reading and writing files.

pub mod atomic;
pub mod color;
pub mod error;
pub mod files;
pub mod html;
pub mod limits;
pub mod png;
pub mod random;
pub mod ranges;
pub mod shader_constants;
pub mod text;
