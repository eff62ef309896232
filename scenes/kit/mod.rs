//! Shapes and bookkeeping for modelling the bundled scenes, in metres and degrees.

mod builder;
mod implicit;
mod random;
mod soft;
mod solids;
mod walls;

pub use builder::{Builder, Paint, Place, stand};
pub use implicit::*;
pub use random::Random;
pub use soft::*;
pub use solids::*;
pub use walls::*;

/// From where to where something reaches along one axis.
pub type Span = [f32; 2];

pub fn around(centre: f32, width: f32) -> Span {
    [centre - width / 2.0, centre + width / 2.0]
}

pub fn inset([low, high]: Span, by: f32) -> Span {
    [low + by, high - by]
}

/// The middles of `count` equal bays.
pub fn centres(span: Span, count: usize) -> impl Iterator<Item = f32> + Clone {
    spaced(span, 2 * count + 1).skip(1).step_by(2)
}

/// `count` evenly spaced values, both ends included.
pub fn spaced([first, last]: Span, count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |i| first + (last - first) * i as f32 / (count - 1) as f32)
}
