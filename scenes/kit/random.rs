//! Irregularity that is the same on every run.

use glam::{Vec3, vec3};

use super::Span;

pub use crate::base::random::Random;

impl Random {
    pub(crate) fn within(&mut self, [low, high]: Span) -> f32 {
        self.between(low, high)
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within([0.0, choices.len() as f32]) as usize % choices.len()]
    }

    /// A point in the cube that reaches `reach` from the origin.
    pub(crate) fn offset(&mut self, reach: f32) -> Vec3 {
        let span = [-reach, reach];
        vec3(self.within(span), self.within(span), self.within(span))
    }
}
