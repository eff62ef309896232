//! Seeded random numbers that are the same on every machine and in every release, as the
//! pictures that are made from them must be.

/// Steele, Lea and Flood's SplitMix64.
pub struct Random(pub u64);

impl Random {
    /// From 0 up to 1.
    pub fn unit(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 40) as f32 / (1 << 24) as f32
    }

    /// From `least` up to `most`.
    pub fn between(&mut self, least: f32, most: f32) -> f32 {
        least + (most - least) * self.unit()
    }

    /// From `-reach` to `reach`.
    pub fn around(&mut self, reach: f32) -> f32 {
        self.between(-reach, reach)
    }
}

/// Smooth noise from 0 to 1 that repeats after `cells` in each direction.
pub fn tiled_noise(seed: u64, place: glam::Vec2, cells: glam::IVec2) -> f32 {
    let corner = |x: i32, y: i32| {
        let cell = (place.floor().as_ivec2() + glam::IVec2::new(x, y)).rem_euclid(cells);
        Random(seed << 32 ^ (cell.x as u64) << 16 ^ cell.y as u64).unit()
    };
    let within = (place - place.floor()).map(|t| t * t * (3.0 - 2.0 * t));
    let row = |y| corner(0, y) + within.x * (corner(1, y) - corner(0, y));
    row(0) + within.y * (row(1) - row(0))
}

/// Makes a property test try the same cases in every run, and write no files.
#[cfg(test)]
pub fn seeded(seed: u64) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(seed);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
