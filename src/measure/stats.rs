//! Robust statistics of repeated timings.

use serde::{Deserialize, Serialize};

/// A time, measured once or more, in milliseconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// The middle sample.
    pub median: f64,
    /// The 5th percentile.
    pub p5: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// A 95% confidence interval of the median; it takes six samples or more.
    pub ci95: Option<[f64; 2]>,
    /// The samples, in the order in which they were taken.
    pub samples: Vec<f64>,
}

impl Stats {
    pub(crate) fn of(samples: Vec<f64>) -> Self {
        let mut sorted = samples.clone();
        sorted.sort_by(f64::total_cmp);
        let [p5, median, p95] = [0.05, 0.5, 0.95].map(|share| quantile(&sorted, share));
        let ci95 = interval_rank(sorted.len()).map(|rank| [sorted[rank], sorted[sorted.len() - 1 - rank]]);
        Self { median, p5, p95, ci95, samples }
    }
}

/// Interpolates between neighbouring samples, as NumPy does.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else { return 0.0 };
    let place = share * last as f64;
    sorted[place as usize] + place.fract() * (sorted[place.ceil() as usize] - sorted[place as usize])
}

/// How many samples to leave out at each end for a 95% interval of the median. The number of
/// samples below the true median is binomial whatever their distribution, and timings are far
/// from normal.
fn interval_rank(count: usize) -> Option<usize> {
    let mut log_chance = -(count as f64) * std::f64::consts::LN_2;
    let mut tail = 0.0;
    let is_within = |&rank: &usize| {
        tail += log_chance.exp();
        log_chance += ((count - rank) as f64 / (rank + 1) as f64).ln();
        tail <= 0.025
    };
    (0..count / 2).take_while(is_within).last()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_and_intervals_match_the_textbook() {
        let stats = Stats::of((1..=100).rev().map(f64::from).collect());
        assert_eq!((stats.median, stats.ci95), (50.5, Some([40.0, 61.0])));
        assert!((stats.p5 - 5.95).abs() < 1e-9 && (stats.p95 - 95.05).abs() < 1e-9);
        assert_eq!(Stats::of(vec![3.0, 1.0, 2.0, 6.0, 5.0, 4.0]).ci95, Some([1.0, 6.0]));
        assert_eq!(Stats::of(vec![7.0; 5]).ci95, None);
    }
}
