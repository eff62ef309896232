//! Chooses how much quality to give up while the picture is changing.

use glam::UVec2;

use crate::draw::settings::{DPI, SAMPLES, SIZE};
use crate::{Error, Result, Settings};

/// A frame in motion should take about this long.
const BUDGET_MS: f64 = 70.0;

/// From level 1 on: the share of the window's resolution, and of the work in [`REDUCED_SETTINGS`]. Each
/// level takes about half the time of the one before.
const DRAFTS: [(f32, f64); 6] = [(1.0, 1.0), (0.7, 1.0), (0.5, 0.5), (0.5, 0.2), (0.4, 0.1), (0.33, 0.05)];

/// The settings whose cost a smaller picture does not take away, and the least that each is cut to.
/// Rays are not among them: a progressive plan casts only a few in each frame anyway.
const REDUCED_SETTINGS: [(&str, f64); 2] = [("blueprint.layers", 3.0), ("shadow.size", 512.0)];

/// Level 0 is the full picture. The others are ever coarser drafts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DraftLevel {
    pub level: usize,
}

impl DraftLevel {
    /// The first frame is drawn before anything has been measured.
    pub fn new(is_software: bool) -> Self {
        Self { level: if is_software { 3 } else { 0 } }
    }

    /// Takes in that a frame at `level` took `ms`.
    pub fn learn(&mut self, level: usize, ms: f64) {
        let halvings = (ms / BUDGET_MS).log2().round().max(0.0) as usize;
        self.level = match level {
            // How a slow full picture scales down is better known from the drafts themselves.
            0 if halvings > 0 && self.level > 0 => self.level,
            // The next finer level has to fit with room to spare, or the two would alternate.
            _ if ms < BUDGET_MS / 3.0 => level.saturating_sub(1),
            _ => (level + halvings).min(DRAFTS.len()),
        };
    }
}

/// Turns the settings of a picture of `size` pixels into those of a draft. The dpi shrinks with the
/// size, so that strokes keep their width in the window.
pub fn coarsen(settings: &mut Settings, size: UVec2, level: usize) -> Result<()> {
    let Some(&(scale, effort)) = level.checked_sub(1).map(|index| &DRAFTS[index]) else { return Ok(()) };
    let size = (size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE);
    let dpi = (settings.get(&DPI) * scale).max(10.0);
    settings.set(SIZE.info.key, &format!("{}x{}", size.x, size.y))?;
    settings.set(DPI.info.key, &dpi.to_string())?.set(SAMPLES.info.key, "1")?;
    for (key, least) in REDUCED_SETTINGS {
        let full =
            settings.value(Settings::catalog().find(key).map_err(Error::Request)?).number().unwrap_or(least);
        settings.set(key, &(full * effort).round().max(least).min(full).to_string())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_settles_on_a_level_that_fits_the_budget() {
        for (full_ms, wanted) in [(5.0, 0), (60.0, 0), (400.0, 3), (1e5, DRAFTS.len())] {
            for is_software in [false, true] {
                let mut draft = DraftLevel::new(is_software);
                let mut step = || {
                    draft.learn(draft.level, full_ms / 2f64.powi(draft.level as i32));
                    draft.level
                };
                let levels: Vec<_> = (0..8).map(|_| step()).skip(5).collect();
                assert!(
                    levels.iter().all(|&level| level == levels[0] && level.abs_diff(wanted) <= 1),
                    "{levels:?}"
                );
            }
        }
    }

    #[test]
    fn every_draft_is_valid_and_never_finer() {
        for level in 0..=DRAFTS.len() {
            let mut settings = Settings::default();
            settings.set("dpi", "10").unwrap().set("blueprint.layers", "1").unwrap();
            coarsen(&mut settings, UVec2::ONE, level).unwrap();
            assert_eq!(settings.text("blueprint.layers").unwrap(), "1");
        }
    }
}
