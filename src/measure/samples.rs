//! The timings of some frames, gathered by pass, and the reasons to doubt them.

use super::Stats;
use super::steadiness::drifts;
use crate::gpu::Timings;

/// A run is noisy if its 5th and 95th percentiles are further apart than this share of its median.
const NOISY: f64 = 0.25;

#[derive(Default)]
pub struct Samples {
    pub frame_ms: Vec<f64>,
    pub record_ms: Vec<f64>,
    pub gpu_ms: Vec<f64>,
    /// Of the last frame, which is the steadiest.
    pub round_trips: u32,
    /// Each pass's name, its most calls, and its time in each frame.
    pub passes: Vec<(&'static str, u32, Vec<f64>)>,
    pub invalid_frames: usize,
    has_zero_timestamp: bool,
    has_wrapped: bool,
}

impl Samples {
    /// Frames whose timestamps cannot be right are left out, unless all are.
    pub fn of<'a>(frames: impl IntoIterator<Item = &'a Timings>) -> Self {
        let (valid, invalid): (Vec<_>, Vec<_>) = frames.into_iter().partition(|frame| frame.is_plausible());
        let mut samples = Self {
            invalid_frames: invalid.len(),
            has_zero_timestamp: invalid.iter().any(|frame| frame.has_zero_timestamp),
            has_wrapped: valid.iter().chain(&invalid).any(|frame| frame.has_wrapped),
            ..Self::default()
        };
        let kept = if valid.is_empty() { invalid } else { valid };
        kept.into_iter().for_each(|frame| samples.add(frame));
        samples
    }

    fn add(&mut self, frame: &Timings) {
        for pass in &frame.passes {
            if self.passes.iter().all(|(name, ..)| *name != pass.name) {
                self.passes.push((pass.name, 0, vec![0.0; self.frame_ms.len()]));
            }
        }
        for (name, calls, samples) in &mut self.passes {
            let runs = frame.passes.iter().filter(|pass| pass.name == *name);
            *calls = (*calls).max(runs.clone().count() as u32);
            samples.push(runs.fold(0.0, |sum, pass| sum + pass.ms));
        }
        self.frame_ms.push(frame.frame_ms);
        self.record_ms.push(frame.record_ms);
        self.gpu_ms.push(frame.gpu_ms);
        self.round_trips = frame.round_trips;
    }

    pub fn flags(&self) -> impl Iterator<Item = &'static str> {
        let Stats { median, p5, p95, .. } = Stats::of(self.frame_ms.clone());
        let flags = [
            (p95 - p5 > NOISY * median, "noisy"),
            (drifts(&self.frame_ms) || drifts(&self.gpu_ms), "drift"),
            (self.invalid_frames > 0, "invalid-samples"),
            (self.has_zero_timestamp, "zero-timestamps"),
            (self.has_wrapped, "wrapped-timestamps"),
        ];
        flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::Clock;

    /// A counter of 32 bits that ticks each microsecond.
    const CLOCK: Clock = Clock { period: 1000.0, valid_bits: 32 };

    /// Twelve frames of 10 ms with two passes, whose three bounds `ticks` gives by the frame's number.
    fn recorded(ticks: impl Fn(u64) -> [u64; 3]) -> Samples {
        let frame = |number| {
            let [start, between, end] = ticks(number).map(|tick| tick % (1 << CLOCK.valid_bits));
            let passes = [("first", [start, between]), ("second", [between, end])];
            Timings { frame_ms: 10.0, ..Timings::of_timestamps(CLOCK, &passes) }
        };
        Samples::of(&(0..12).map(frame).collect::<Vec<_>>())
    }

    fn regular(frame: u64) -> [u64; 3] {
        [1000, 3000, 6000].map(|tick| 10_000 * frame + tick)
    }

    fn flags(samples: &Samples) -> Vec<&str> {
        samples.flags().collect()
    }

    #[test]
    fn regular_timestamps_get_no_flag() {
        assert_eq!((flags(&recorded(regular)), recorded(regular).gpu_ms), (vec![], vec![5.0; 12]));
    }

    #[test]
    fn zero_timestamps_are_flagged_and_left_out() {
        let some = recorded(|frame| if frame == 0 { [0, 3000, 6000] } else { regular(frame) });
        assert_eq!((flags(&some), some.gpu_ms.len()), (vec!["invalid-samples", "zero-timestamps"], 11));
        let all = recorded(|_| [0; 3]);
        assert_eq!((flags(&all), all.frame_ms.len()), (vec!["invalid-samples", "zero-timestamps"], 12));
    }

    #[test]
    fn a_wrap_is_flagged_and_the_times_stay_right() {
        let samples = recorded(|frame| regular(frame).map(|tick| tick + (1 << 32) - 52_000));
        assert_eq!((flags(&samples), samples.gpu_ms.clone()), (vec!["wrapped-timestamps"], vec![5.0; 12]));
    }

    #[test]
    fn a_clock_that_falls_is_flagged_as_drift() {
        let samples = recorded(|frame| [1000, 3000, 6000 + 100 * frame].map(|tick| 10_000 * frame + tick));
        assert_eq!(flags(&samples), ["drift"]);
    }

    #[test]
    fn timestamps_that_stand_still_run_backwards_or_outlast_the_frame_are_invalid() {
        for ticks in [[7, 7, 7], [1000, 5000, 4000], [1000, 9000, 17_000]] {
            assert_eq!(flags(&recorded(|_| ticks)), ["invalid-samples"], "{ticks:?}");
        }
    }
}
