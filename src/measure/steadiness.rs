//! When a benchmark has warmed up, when it has enough samples, and whether its times drift.

use super::Stats;
use super::stats::quantile;

/// A GPU's clocks take about this long to rise.
pub const SHORTEST_WARM_UP_MS: f64 = 1000.0;
/// Times are steady once the medians of the last two quarters differ by less than this share.
const STEADY: f64 = 0.02;
/// Sampling ends once the interval of the median reaches no further than this share to either side.
const NARROW: f64 = 0.01;
/// The fewest samples that can end it, and the fewest that an interval needs.
const FEWEST_SAMPLES: usize = 12;
pub const FEWEST_FOR_INTERVAL: usize = 6;
/// A run drifts if the medians of its first and its last third differ by more than this share.
const DRIFT: f64 = 0.05;

fn quartiles(times: &[f64]) -> [f64; 3] {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    [0.25, 0.5, 0.75].map(|share| quantile(&sorted, share))
}

pub fn is_steady(times: &[f64]) -> bool {
    let quarter = times.len() / 4;
    let mut medians = times.rchunks(quarter.max(1)).map(|times| quartiles(times)[1]);
    quarter > 0
        && medians
            .next()
            .zip(medians.next())
            .is_some_and(|(last, before)| (last - before).abs() <= STEADY * last)
}

pub fn is_narrow(times: &[f64]) -> bool {
    let Stats { median, ci95, .. } = Stats::of(times.to_vec());
    times.len() >= FEWEST_SAMPLES
        && ci95.is_some_and(|[low, high]| (high - median).max(median - low) <= NARROW * median)
}

/// Noise alone is no drift, so the middle halves of the two thirds must not overlap either.
pub fn drifts(times: &[f64]) -> bool {
    let third = times.len() / 3;
    let [first, last] = [&times[..third], &times[times.len() - third..]].map(quartiles);
    third >= 3 && (last[1] - first[1]).abs() > DRIFT * first[1] && (last[0] > first[2] || first[0] > last[2])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `count` times, with a regular noise of `noise` on either side.
    fn series(count: u32, noise: f64, time: impl Fn(f64) -> f64) -> Vec<f64> {
        (0..count).map(|frame| time(frame.into()) + noise * (f64::from(frame * 7 % 11) / 5.0 - 1.0)).collect()
    }

    #[test]
    fn warming_up_lasts_while_the_clocks_rise() {
        let rising = |count| series(count, 0.02, |frame| 10.0 + 10.0 * (-frame / 20.0).exp());
        assert_eq!([3, 20, 60, 200].map(|count| is_steady(&rising(count))), [false, false, false, true]);
    }

    #[test]
    fn noisier_times_need_more_samples() {
        let is_enough = |count, noise| is_narrow(&series(count, noise, |_| 10.0));
        assert!(is_enough(12, 0.05) && !is_enough(11, 0.0) && !is_enough(12, 0.4) && is_enough(400, 0.4));
    }

    #[test]
    fn a_trend_drifts_and_noise_does_not() {
        assert!(drifts(&series(30, 0.2, |frame| 10.0 + 0.05 * frame)));
        assert!(drifts(&series(30, 0.2, |frame| 10.0 - 0.05 * frame)));
        assert!(!drifts(&series(30, 3.0, |_| 10.0)) && !drifts(&[1.0, 2.0]) && !drifts(&[]));
    }
}
