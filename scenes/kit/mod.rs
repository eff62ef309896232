//! Shapes and bookkeeping for modelling the bundled scenes, in metres and degrees.

mod builder;
mod solids;
mod walls;

pub use builder::{Builder, Paint, Place, stand};
pub use solids::*;
pub use walls::*;

/// From where to where something reaches along one axis.
pub type Span = [f32; 2];

pub fn around(centre: f32, width: f32) -> Span {
    [centre - width / 2.0, centre + width / 2.0]
}

/// `count` evenly spaced values, both ends included.
pub fn spaced([first, last]: Span, count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |i| first + (last - first) * i as f32 / (count - 1) as f32)
}
