//! The ratios between two benchmarks.

use std::fmt;

use super::stats::quantile;
use super::{Benchmark, Stats};
use crate::base::random::Random;
use crate::{Error, Report, Result};

const RESAMPLES: usize = 2000;
/// A pass below this share of its frame is too small to fail a comparison.
const NOTABLE: f64 = 0.05;

/// How a second benchmark's times relate to a first's. It displays as tables.
pub struct Comparison {
    cases: Vec<(String, Vec<Row>)>,
    warnings: Vec<String>,
}

struct Row {
    name: String,
    /// The medians; `None` where the pass did not run.
    ms: [Option<f64>; 2],
    interval: Option<[f64; 2]>,
    is_notable: bool,
}

impl Row {
    fn new(name: &str, stats: [Option<&Stats>; 2], frame_ms: f64) -> Self {
        let ms = stats.map(|stats| stats.map(|stats| stats.median));
        let interval =
            stats[0].zip(stats[1]).and_then(|(before, after)| interval(&before.samples, &after.samples));
        Self { name: name.into(), ms, interval, is_notable: ms[1].is_some_and(|ms| ms >= NOTABLE * frame_ms) }
    }

    fn ratio(&self) -> Option<f64> {
        Some(self.ms[1]? / self.ms[0]?).filter(|ratio| ratio.is_finite())
    }
}

/// A 95% interval for the ratio of medians, by resampling both runs. The seed is fixed.
fn interval(before: &[f64], after: &[f64]) -> Option<[f64; 2]> {
    let mut random = Random(1);
    let mut median = |samples: &[f64]| {
        let mut drawn: Vec<f64> = samples
            .iter()
            .map(|_| samples[(random.unit() * samples.len() as f32) as usize % samples.len()])
            .collect();
        drawn.sort_by(f64::total_cmp);
        quantile(&drawn, 0.5)
    };
    if before.len().min(after.len()) < 3 {
        return None;
    }
    let mut ratios: Vec<f64> = (0..RESAMPLES).map(|_| median(after) / median(before)).collect();
    ratios.sort_by(f64::total_cmp);
    Some([0.025, 0.975].map(|share| quantile(&ratios, share)))
        .filter(|ends| ends.iter().all(|end| end.is_finite()))
}

impl Benchmark {
    /// Compares `later` with this one. Cases are matched by their labels.
    pub fn compare(&self, later: &Self) -> Result<Comparison> {
        let mut comparison = Comparison { cases: Vec::new(), warnings: Vec::new() };
        let are_single = self.cases.len() == 1 && later.cases.len() == 1;
        for before in &self.cases {
            match later.cases.iter().find(|after| are_single || after.label == before.label) {
                Some(after) => comparison.add(before, after),
                None => {
                    comparison.warnings.push(format!("only the first report has the case `{}`", before.label))
                }
            }
        }
        for after in later
            .cases
            .iter()
            .filter(|after| !are_single && self.cases.iter().all(|before| before.label != after.label))
        {
            comparison.warnings.push(format!("only the second report has the case `{}`", after.label));
        }
        if comparison.cases.is_empty() {
            Err(Error::Scene("the two reports have no case in common".into()))
        } else {
            Ok(comparison)
        }
    }
}

impl Comparison {
    fn add(&mut self, before: &Report, after: &Report) {
        let timing = |report: &Report| report.method.as_ref().map(|method| method.timing.clone());
        let changed: Vec<&str> = before
            .settings
            .iter()
            .filter(|(key, value)| after.settings.get(*key).is_some_and(|other| other != *value))
            .map(|(key, _)| key.as_str())
            .collect();
        let differences = [
            (
                before.device != after.device,
                format!("the devices differ: {} and {}", before.device, after.device),
            ),
            (timing(before) != timing(after), "the timing modes differ".into()),
            (!changed.is_empty(), format!("these settings differ: {}", changed.join(", "))),
        ];
        let cautions = before.cautions().chain(after.cautions()).map(String::from);
        for warning in differences
            .into_iter()
            .filter(|(differs, _)| *differs)
            .map(|(_, warning)| warning)
            .chain(cautions)
        {
            self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
        }

        let mut rows = Vec::<Row>::new();
        for name in before.passes.iter().chain(&after.passes).map(|pass| &pass.name) {
            let stats = [before, after]
                .map(|report| report.passes.iter().find(|pass| pass.name == *name).map(|pass| &pass.ms));
            rows.extend(
                rows.iter()
                    .all(|row| row.name != *name)
                    .then(|| Row::new(name, stats, after.frame_ms.median)),
            );
        }
        rows.push(Row::new("frame", [Some(&before.frame_ms), Some(&after.frame_ms)], 0.0));
        self.cases.push((before.label.clone(), rows));
    }

    /// What differs between the runs, or weakens them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The frames, and the passes of at least 5% of theirs, whose ratio is above `limit` over its whole interval.
    pub fn regressions(&self, limit: f64) -> Vec<String> {
        let rows = self.cases.iter().flat_map(|(label, rows)| rows.iter().map(move |row| (label, row)));
        let slower = rows.filter(|(_, row)| {
            row.is_notable
                && row.interval.map(|[low, _]| low).or(row.ratio()).is_some_and(|ratio| ratio > limit)
        });
        slower.map(|(label, row)| format!("{label} {}", row.name).trim().into()).collect()
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (label, rows) in &self.cases {
            let heading = if label.is_empty() { "pass" } else { label };
            let width = rows.iter().map(|row| row.name.len()).fold(heading.chars().count(), usize::max);
            writeln!(
                f,
                "{heading:width$} {:>10} {:>10} {:>7} {:>16}",
                "A, ms", "B, ms", "B/A", "95% interval"
            )?;
            for row in rows {
                let [before, after, ratio] = [row.ms[0], row.ms[1], row.ratio()]
                    .map(|value| value.map_or("-".into(), |value| format!("{value:.3}")));
                let interval =
                    row.interval.map_or(String::new(), |[low, high]| format!("{low:.3} to {high:.3}"));
                writeln!(f, "{:width$} {before:>10} {after:>10} {ratio:>7} {interval:>16}", row.name)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
