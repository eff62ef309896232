//! What a benchmark measures: one shot, a sweep over settings, or the standard suite.

use std::collections::BTreeMap;
use std::path::Path;

use crate::settings::{Preset, Scope};
use crate::{Error, LoadOptions, Result, Scene, Settings, Shot};

const MOST_CASES: usize = 256;

/// One shot of one scene.
#[derive(Clone)]
#[non_exhaustive]
pub struct Case {
    /// Its name in reports. `compare` matches cases by it.
    pub label: String,
    /// What is drawn.
    pub scene: Scene,
    /// How it is drawn.
    pub shot: Shot,
    pub(crate) sweep: BTreeMap<String, String>,
}

impl Case {
    /// A case of `scene` as its files ask to be drawn.
    pub fn new(label: &str, scene: &Scene) -> Self {
        Self { label: label.into(), scene: scene.clone(), shot: scene.shot(), sweep: BTreeMap::new() }
    }

    /// One case for each combination of values. Each sweep is a setting's key and its values.
    pub fn sweep(
        inputs: &[impl AsRef<Path>],
        options: &LoadOptions,
        sweeps: &[(String, Vec<String>)],
    ) -> Result<Vec<Self>> {
        let count = sweeps.iter().try_fold(1usize, |count, (_, values)| count.checked_mul(values.len()));
        let count = count
            .filter(|count| (1..=MOST_CASES).contains(count))
            .ok_or_else(|| Error::Request(format!("a sweep has from 1 to {MOST_CASES} cases")))?;
        let combination = |number: usize| {
            let (mut settings, mut chosen, mut stride) = (options.settings.clone(), Vec::new(), count);
            for (key, values) in sweeps {
                stride /= values.len();
                let value = &values[number / stride % values.len()];
                settings.set(key, value)?;
                chosen.push((key.clone(), value.clone()));
            }
            Ok((settings, chosen))
        };
        // Every value is checked before any file is read.
        let combinations = (0..count).map(combination).collect::<Result<Vec<_>>>()?;

        let mut cases = Vec::<Self>::new();
        let mut loaded = Vec::<(Settings, Scene)>::new();
        for (settings, chosen) in combinations {
            if !loaded.iter().any(|(known, _)| Settings::catalog().agree_on(Scope::Import, known, &settings))
            {
                let scene =
                    Scene::load_all(inputs, &LoadOptions { settings: settings.clone(), ..options.clone() })?;
                loaded.push((settings.clone(), scene));
            }
            for (_, scene) in loaded
                .iter()
                .filter(|(known, _)| Settings::catalog().agree_on(Scope::Import, known, &settings))
            {
                let label: Vec<String> = chosen.iter().map(|(key, value)| format!("{key}={value}")).collect();
                let mut case =
                    Self { sweep: chosen.iter().cloned().collect(), ..Self::new(&label.join(" "), scene) };
                case.shot.settings.merge(&settings);
                cases.push(case);
            }
        }
        Ok(cases)
    }

    /// Each technique on its bundled scene at 1280 by 720, swept like [`sweep`](Self::sweep). The default
    /// blueprint does not peel, so it has a second case that does.
    pub fn suite(options: &LoadOptions, sweeps: &[(String, Vec<String>)]) -> Result<Vec<Self>> {
        let suite = [
            ("blueprint", "temple", false),
            ("blueprint by peeling", "temple", true),
            ("ink", "palace", false),
            ("watercolor", "living-room", false),
            ("city", "town", false),
        ];
        let mut cases = Vec::new();
        for (name, scene, forces_peeling) in suite {
            let mut settings = Settings::default();
            settings.set("size", "1280x720")?.set("output.samples", "1")?;
            if forces_peeling {
                settings.set("blueprint.strategy", "peel")?;
            }
            settings.merge(&options.settings);
            let swept = Self::sweep(&[scene], &LoadOptions { settings, ..options.clone() }, sweeps)?;
            let is_repeat = |case: &Self| forces_peeling && case.shot.settings.preset() == Preset::Paper;
            let named = |case: Self| Self { label: format!("{name} {}", case.label).trim().into(), ..case };
            cases.extend(swept.into_iter().filter(|case| !is_repeat(case)).map(named));
        }
        Ok(cases)
    }
}
