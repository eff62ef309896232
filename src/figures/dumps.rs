//! Fetches a frame's intermediate images.

use glam::UVec2;

use crate::base::error::unknown;
use crate::draw::dump::{Array, Dump, DumpKind};
use crate::draw::log::{DumpObserver, FrameLog};
use crate::draw::settings::TILE;
use crate::gpu::Mode;
use crate::settings::Value;
use crate::{Error, Renderer, Result, Scene, Shot};

struct Observer<W, T> {
    wants: W,
    take: T,
    picture: UVec2,
    offered: Vec<String>,
}

impl<W: Fn(&str) -> bool, T: FnMut(&str, DumpKind, Array)> DumpObserver for Observer<W, T> {
    fn wants(&mut self, name: &str) -> bool {
        self.offered.push(name.into());
        (self.wants)(name)
    }

    fn take(&mut self, dump: Dump) -> Result<()> {
        (self.take)(&dump.name, dump.kind, dump.at_size_of(self.picture));
        Ok(())
    }
}

/// Hands each image whose name `wants` accepts to `take`, and returns the names of all.
pub fn each(
    renderer: &mut Renderer,
    scene: &Scene,
    shot: &Shot,
    wants: impl Fn(&str) -> bool,
    take: impl FnMut(&str, DumpKind, Array),
) -> Result<Vec<String>> {
    let mut in_one_tile = shot.clone();
    in_one_tile.settings.assign(&TILE.info, Value::Number(u16::MAX.into()));
    let plan = renderer.tiles.plan(scene, &in_one_tile)?;
    if plan.is_tiled() {
        return Err(Error::Request(
            "a figure's dump must fit one image of this device; lower the zoom".into(),
        ));
    }
    let mut observer = Observer { wants, take, picture: plan.page.size, offered: Vec::new() };
    let mut log = FrameLog { observer: Some(&mut observer), ..FrameLog::default() };
    renderer.tiles.draw(&plan, Mode::Free, &mut log, None)?;
    Ok(observer.offered)
}

pub fn named<const N: usize>(
    renderer: &mut Renderer,
    scene: &Scene,
    shot: &Shot,
    names: [&str; N],
) -> Result<[(DumpKind, Array); N]> {
    let mut found = [const { None }; N];
    let keep = |name: &str, kind, array| {
        if let Some(place) = names.iter().position(|wanted| *wanted == name) {
            found[place] = Some((kind, array));
        }
    };
    let offered = each(renderer, scene, shot, |name| names.contains(&name), keep)?;
    if let Some(missing) = found.iter().position(Option::is_none) {
        return Err(Error::Scene(unknown("dump", names[missing], offered.iter().map(String::as_str))));
    }
    Ok(found.map(|dump| dump.expect("each has just been found")))
}
