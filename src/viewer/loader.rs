//! Keeps a scene and its geometry up to date, on a worker thread, so that the window stays alive.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use super::watch::Watch;
use crate::geometry::Geometry;
use crate::settings::Scope;
use crate::{Error, LoadOptions, Result, Scene, Settings, Up};

#[derive(Clone)]
pub struct Loaded {
    pub scene: Scene,
    pub geometry: Arc<Geometry>,
    /// The settings that both were made with.
    pub settings: Settings,
}

pub struct Loader {
    pub inputs: Vec<PathBuf>,
    pub up: Option<Up>,
    /// The last that succeeded.
    pub loaded: Option<Loaded>,
    /// The settings of the last attempt, so that one which has failed is not repeated.
    attempted: Settings,
    must_read: bool,
    watch: Watch,
    /// One at a time, so dragging a slider skips the values in between.
    worker: Option<JoinHandle<Result<Loaded>>>,
}

impl Loader {
    pub fn new(inputs: Vec<PathBuf>, up: Option<Up>) -> Self {
        let mut watch = Watch::default();
        watch.add(&inputs);
        Self {
            inputs,
            up,
            loaded: None,
            attempted: Settings::default(),
            must_read: true,
            watch,
            worker: None,
        }
    }

    /// A second loader, which starts from what this one has.
    pub fn fork(&self) -> Self {
        let mut fork = Self::new(self.inputs.clone(), self.up);
        if let Some(loaded) = &self.loaded {
            fork.accept(loaded.clone());
            fork.must_read = self.is_busy();
        }
        fork
    }

    pub fn is_busy(&self) -> bool {
        self.must_read || self.worker.is_some()
    }

    /// The scene's settings, under the user's `edits`.
    pub fn settings(&self, edits: &Settings) -> Settings {
        self.loaded.as_ref().map_or(edits.clone(), |loaded| edited(&loaded.scene, edits))
    }

    /// Starts the work that saved files or `edits` call for. Returns the outcome of work that has ended.
    pub fn update(&mut self, edits: &Settings) -> Option<Result<()>> {
        self.must_read |= self.watch.poll();
        let outcome = self.worker.take_if(|worker| worker.is_finished()).map(|worker| {
            let result =
                worker.join().unwrap_or_else(|_| Err(Error::Scene("loading ended in a panic".into())));
            result.map(|loaded| self.accept(loaded))
        });
        if let Some(Err(Error::Input { path, .. } | Error::Io { path, .. })) = &outcome {
            // The file at fault may be one that no successful load has read yet.
            self.watch.add([path]);
        }
        if self.worker.is_none() {
            self.start(edits);
        }
        outcome
    }

    fn accept(&mut self, loaded: Loaded) {
        self.watch.add(&loaded.scene.content.sources);
        self.attempted = loaded.settings.clone();
        self.loaded = Some(loaded);
    }

    fn start(&mut self, edits: &Settings) {
        let wanted = self.settings(edits);
        let must_read = std::mem::take(&mut self.must_read)
            || !Settings::catalog().agree_on(Scope::Import, &wanted, &self.attempted);
        if !must_read && Settings::catalog().agree_on(Scope::Geometry, &wanted, &self.attempted) {
            return;
        }
        self.attempted = wanted;
        let kept = self.loaded.as_ref().filter(|_| !must_read).map(|loaded| loaded.scene.clone());
        let (inputs, mut options) = (self.inputs.clone(), LoadOptions::default());
        (options.up, options.settings) = (self.up, edits.clone());
        self.worker = Some(thread::spawn(move || {
            let scene = kept.map_or_else(|| Scene::load_all(&inputs, &options), Ok)?;
            let settings = edited(&scene, &options.settings);
            Ok(Loaded { geometry: Arc::new(Geometry::prepare(&scene.content, &settings)?), scene, settings })
        }));
    }
}

fn edited(scene: &Scene, edits: &Settings) -> Settings {
    let mut settings = scene.content.shot.settings.clone();
    settings.merge(edits);
    settings
}
