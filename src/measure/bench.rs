//! Runs a benchmark. `docs/measuring.md` gives the reasons for its method.

use std::time::{Duration, Instant};

use super::benchmark::Traced;
use super::report::Method;
use super::run::Run;
use super::steadiness::{FEWEST_FOR_INTERVAL, SHORTEST_WARM_UP_MS, is_narrow, is_steady};
use super::{Benchmark, Case, Stats};
use crate::gpu::{Frame, Mode, milliseconds_since};
use crate::render::in_flight::FRAMES_IN_FLIGHT;
use crate::{Error, Renderer, Result};

/// The longest warm-up, as a share of the time limit.
const WARM_UP_SHARE: f64 = 0.3;
/// More samples than this would only make the report large.
const MOST_SAMPLES: usize = 2000;
/// With frames in flight, the cases take turns of about this length.
const TURN_MS: f64 = 250.0;
/// The length of the batch that is added to other timings.
const THROUGHPUT_MS: f64 = 1000.0;

/// How a benchmark runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The frames that are timed.
    pub frames: u32,
    /// The frames before those, which let caches fill and clocks rise.
    pub warmup: u32,
    /// Puts barriers around each pass, so that its time is its own. Without them passes overlap
    /// as in a real application, and only the frame's time is exact.
    pub isolate_passes: bool,
    /// Moves the camera a little in each frame, so that nothing which depends on it is reused.
    pub move_camera: bool,
    /// Warms up until the times are steady, in place of `warmup` frames.
    pub until_steady: bool,
    /// Times frames until the median's interval is within 1%, in place of `frames` frames.
    pub until_narrow: bool,
    /// For each case, the time after which `until_narrow` gives up. `until_steady` gets 30% of it besides.
    pub time_limit: Duration,
    /// Keeps several frames in flight, without timestamps between passes, and so times throughput alone.
    pub in_flight: bool,
    /// Follows the timed frames with a short batch of frames in flight, for [`batch_ms`](crate::Report::batch_ms).
    pub adds_throughput: bool,
}

impl BenchOptions {
    fn limit_ms(&self, cases: usize) -> f64 {
        1e3 * self.time_limit.as_secs_f64() * cases as f64
    }
}

impl Default for BenchOptions {
    fn default() -> Self {
        Self {
            frames: 20,
            warmup: 3,
            isolate_passes: true,
            move_camera: true,
            until_steady: false,
            until_narrow: false,
            time_limit: Duration::from_secs(10),
            in_flight: false,
            adds_throughput: false,
        }
    }
}

impl Renderer {
    /// Times `cases`. They take turns frame by frame, so that drift in the device's speed hits all alike.
    pub fn bench(&mut self, cases: &[Case], options: &BenchOptions) -> Result<Benchmark> {
        if options.frames == 0 && !options.until_narrow || cases.is_empty() {
            return Err(Error::Request("a benchmark needs at least one frame and one case".into()));
        }
        let mode = match options {
            BenchOptions { in_flight: true, .. } => Mode::Batch,
            BenchOptions { isolate_passes: true, .. } => Mode::Isolated,
            _ => Mode::Free,
        };
        let mut runs =
            cases.iter().map(|case| Run::new(&self.gpu, case, options)).collect::<Result<Vec<_>>>()?;
        let (warmup, is_steady) = self.warm_up(&mut runs, mode, options)?;
        let start = Instant::now();
        self.sample(&mut runs, mode, options)?;

        let (overhead_ms_per_pass, empty_pass_ms) = overhead(&mut self.tiles.frame, mode)?;
        let has_batch = options.in_flight || options.adds_throughput;
        let method = Method {
            timing: format!("{mode:?}").to_lowercase(),
            warmup,
            camera_moves: options.move_camera,
            invalid_frames: 0,
            overhead_ms_per_pass,
            empty_pass_ms,
            frames_in_flight: has_batch.then_some(FRAMES_IN_FLIGHT),
            reached_steady_state: is_steady,
            calibrated_timestamps: Some(runs[0].frames[0].1.gpu_start_ms.is_some()),
        };
        let mut benchmark = Benchmark { cases: Vec::new(), traced: Vec::new() };
        for (mut run, case) in runs.into_iter().zip(cases) {
            let (mut report, picture) = run.report(case, method.clone())?;
            if options.in_flight {
                report.batch_ms = report.frame_ms.clone();
            } else if options.adds_throughput {
                let frames = run.batch(run.frames.len().min(run.frames_in(THROUGHPUT_MS)))?;
                let complete = frames.iter().filter(|(_, frame)| !frame.is_incomplete);
                report.batch_ms = Stats::of(complete.map(|(_, frame)| frame.frame_ms).collect());
            }
            let since_start = |(began, frame): (Instant, _)| (1e3 * (began - start).as_secs_f64(), frame);
            benchmark.cases.push(report);
            benchmark
                .traced
                .push(Traced { picture, frames: run.frames.into_iter().map(since_start).collect() });
        }
        Ok(benchmark)
    }

    /// Returns the number of rounds, and if that was left open, whether the times became steady.
    fn warm_up(
        &mut self,
        runs: &mut [Run],
        mode: Mode,
        options: &BenchOptions,
    ) -> Result<(u32, Option<bool>)> {
        let (start, mut rounds) = (Instant::now(), 0);
        let limit_ms = (WARM_UP_SHARE * options.limit_ms(runs.len())).max(SHORTEST_WARM_UP_MS);
        loop {
            let elapsed_ms = milliseconds_since(start);
            let is_steady =
                elapsed_ms >= SHORTEST_WARM_UP_MS && runs.iter().all(|run| is_steady(&run.times()));
            let is_done = if options.until_steady {
                is_steady || elapsed_ms >= limit_ms
            } else {
                rounds == options.warmup
            };
            if is_done {
                runs.iter_mut().for_each(|run| run.frames.clear());
                return Ok((rounds, options.until_steady.then_some(is_steady)));
            }
            runs.iter_mut().try_for_each(|run| run.draw(mode))?;
            rounds += 1;
        }
    }

    fn sample(&mut self, runs: &mut [Run], mode: Mode, options: &BenchOptions) -> Result<()> {
        let (start, limit_ms, cases) = (Instant::now(), options.limit_ms(runs.len()), runs.len());
        let mut next_test = 0;
        for round in 0.. {
            let (taken, elapsed_ms) = (runs[0].frames.len(), milliseconds_since(start));
            let wanted = match options.until_narrow {
                false => options.frames as usize,
                true if elapsed_ms >= limit_ms => FEWEST_FOR_INTERVAL,
                // A test sorts the samples, so tests get rarer as those grow.
                true if taken < next_test => MOST_SAMPLES,
                true if runs.iter().all(|run| is_narrow(&run.times())) => taken,
                true => {
                    next_test = taken + taken / 8;
                    MOST_SAMPLES
                }
            };
            if taken >= wanted {
                break;
            }
            let turn = runs.iter().map(|run| run.frames_in(TURN_MS)).fold(wanted - taken, usize::min);
            // Each case leads in turn, so none always follows the same other.
            for run in (0..cases).map(|case| (round + case) % cases) {
                let run = &mut runs[run];
                if mode == Mode::Batch {
                    let frames = run.batch(turn)?;
                    run.frames.extend(frames);
                } else {
                    run.draw(mode)?;
                }
            }
            let (taken, elapsed_ms) = (runs[0].frames.len(), milliseconds_since(start));
            let expected =
                if options.until_narrow { (taken as f64 * limit_ms / elapsed_ms) as usize } else { wanted };
            (self.tiles.progress)(taken * cases, expected.clamp(taken, wanted.max(taken)) * cases);
        }
        Ok(())
    }
}

/// What each pass's timestamps and barriers add to the wall clock, and what an empty pass reads.
fn overhead(frame: &mut Frame, mode: Mode) -> Result<(f64, f64)> {
    const PASSES: usize = 64;
    let mut run = |passes: usize| {
        frame.begin(mode)?;
        (0..passes).try_for_each(|_| frame.empty_pass())?;
        frame.finish()
    };
    let (mut added, mut read) = (Vec::new(), Vec::new());
    for _ in 0..9 {
        let (few, many) = (run(1)?, run(1 + PASSES)?);
        added.push((many.frame_ms - few.frame_ms).max(0.0) / PASSES as f64);
        read.extend(many.passes.iter().map(|pass| pass.ms));
    }
    Ok((Stats::of(added).median, Stats::of(read).median))
}
