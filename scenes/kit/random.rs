//! Irregularity that is the same on every run.

use glam::{Vec3, vec3};

use super::Span;

/// A linear congruential generator, started from its seed.
pub struct Random(pub u32);

impl Random {
    pub fn within(&mut self, [low, high]: Span) -> f32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        // The low bits repeat soonest.
        low + (high - low) * (self.0 >> 8) as f32 / (1 << 24) as f32
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within([0.0, choices.len() as f32]) as usize % choices.len()]
    }

    /// A point in the cube that reaches `reach` from the origin.
    pub fn offset(&mut self, reach: f32) -> Vec3 {
        let span = [-reach, reach];
        vec3(self.within(span), self.within(span), self.within(span))
    }
}
