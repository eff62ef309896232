//! What a frame took, and how the device's timestamps become milliseconds.

use std::time::Instant;

use ash::vk;

use super::device::Device;
use super::queries::STATISTICS;

/// When one pass ran, in milliseconds from the frame's first timestamp.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PassSpan {
    pub name: &'static str,
    pub start_ms: f64,
    pub ms: f64,
}

/// What a finished frame took.
#[derive(Clone, Debug, Default)]
pub struct Timings {
    /// Wall clock, from the start of recording to the fence.
    pub frame_ms: f64,
    /// The part of that which the CPU did not spend waiting.
    pub record_ms: f64,
    /// From the first timestamp to the last.
    pub gpu_ms: f64,
    /// From the start of recording to the first timestamp, if the device's clock can be calibrated.
    pub gpu_start_ms: Option<f64>,
    /// A timestamp was 0, which is what a driver without a working counter returns.
    pub has_zero_timestamp: bool,
    /// The counter passed its highest value between two timestamps.
    pub has_wrapped: bool,
    /// A buffer overflowed, so not all of the picture was drawn.
    pub is_incomplete: bool,
    /// How often the host waited for the device before the closing fence.
    pub round_trips: u32,
    pub passes: Vec<PassSpan>,
    pub triangles: u64,
    /// The fragments that passed their tests in each raster pass, in `Mode::Counting`.
    pub fragments: Vec<(&'static str, u64)>,
    /// Each pass's pipeline statistics in that mode, if the device has them.
    pub statistics: Vec<(&'static str, [u64; STATISTICS.len()])>,
}

impl Timings {
    /// From the two timestamps of each pass, in the order of recording.
    pub fn of_timestamps(clock: Clock, timestamps: &[(&'static str, [u64; 2])]) -> Self {
        let ticks: Vec<u64> = timestamps.iter().flat_map(|&(_, ticks)| ticks).collect();
        let span = |&(name, [start, end]): &(_, [u64; 2])| PassSpan {
            name,
            start_ms: clock.milliseconds(ticks[0], start),
            ms: clock.milliseconds(start, end),
        };
        let passes: Vec<PassSpan> = timestamps.iter().map(span).collect();
        Self {
            gpu_ms: passes.last().map_or(0.0, |last| last.start_ms + last.ms),
            has_zero_timestamp: ticks.contains(&0),
            has_wrapped: ticks
                .windows(2)
                .any(|pair| pair[1] < pair[0] && clock.milliseconds(pair[0], pair[1]) > 0.0),
            passes,
            ..Self::default()
        }
    }

    /// Whether the timestamps can be true: they advance, none runs backwards, and they fit in the wall time.
    pub fn is_plausible(&self) -> bool {
        !self.has_zero_timestamp
            && !self.is_incomplete
            && self.gpu_ms > 0.0
            && self.passes.iter().all(|pass| pass.ms >= 0.0)
            && self.passes.iter().map(|pass| pass.ms).sum::<f64>() <= 1.05 * self.frame_ms + 0.05
    }

    /// Adds a frame that followed, such as the next tile's.
    pub fn append(&mut self, next: Self) {
        let is_first = self.frame_ms == 0.0;
        self.gpu_start_ms = if is_first { next.gpu_start_ms } else { self.gpu_start_ms };
        let offset = self.frame_ms + next.gpu_start_ms.unwrap_or(0.0) - self.gpu_start_ms.unwrap_or(0.0);
        self.passes
            .extend(next.passes.iter().map(|&pass| PassSpan { start_ms: offset + pass.start_ms, ..pass }));
        self.frame_ms += next.frame_ms;
        self.record_ms += next.record_ms;
        self.gpu_ms += next.gpu_ms;
        self.has_zero_timestamp |= next.has_zero_timestamp;
        self.has_wrapped |= next.has_wrapped;
        self.round_trips += next.round_trips;
        self.triangles += next.triangles;
        self.fragments.extend(next.fragments);
        self.statistics.extend(next.statistics);
    }
}

/// Turns timestamps into time.
#[derive(Clone, Copy)]
pub struct Clock {
    /// `timestampPeriod`: the nanoseconds in a tick.
    pub period: f32,
    /// `timestampValidBits`: the counter wraps around at this width.
    pub valid_bits: u32,
}

impl Clock {
    /// Negative if `to` was written before `from`.
    pub fn milliseconds(self, from: u64, to: u64) -> f64 {
        let unused = 64 - self.valid_bits;
        let ticks = (to.wrapping_sub(from) << unused) as i64 >> unused;
        ticks as f64 * f64::from(self.period) / 1e6
    }
}

impl Device {
    pub fn clock(&self) -> Clock {
        let adapter = &self.adapter;
        Clock { period: adapter.properties.limits.timestamp_period, valid_bits: adapter.timestamp_valid_bits }
    }

    /// The milliseconds from `instant` to `timestamp`, if the device's counter can be read from the host.
    pub fn milliseconds_after(&self, instant: Instant, timestamp: u64) -> Option<f64> {
        let domain = [vk::CalibratedTimestampInfoEXT::default().time_domain(vk::TimeDomainEXT::DEVICE)];
        // SAFETY: the extension is enabled only if the device's own domain can be calibrated.
        let (now, _) = unsafe { self.calibration.as_ref()?.get_calibrated_timestamps(&domain) }.ok()?;
        Some(milliseconds_since(instant) - self.clock().milliseconds(timestamp, now[0]))
    }
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_scaled_and_wrap_at_their_width() {
        let clock = Clock { period: 80.0, valid_bits: 36 };
        assert_eq!(clock.milliseconds(1000, 26_000), 2.0);
        assert_eq!(clock.milliseconds((1 << 36) - 500, 12_000), 1.0);
        assert_eq!(clock.milliseconds(26_000, 1000), -2.0);
        assert_eq!(Clock { period: 1.0, valid_bits: 64 }.milliseconds(u64::MAX, 999_999), 1.0);
    }
}
