//! Camera paths, turntables and keyframes. A frame depends on its number alone.

use glam::{DQuat, DVec3};

use crate::base::color::Color;
use crate::scene::camera::{Camera, Lens};
use crate::scene::object::{Look, Rule};
use crate::settings::{Kind, Value};
use crate::{Result, Scene, Settings, Shot, Viewpoint};

#[derive(Clone, Debug, Default)]
pub struct Animation {
    pub frames: u32,
    pub fps: f64,
    /// The degrees that the camera circles its target by, over all frames.
    pub turntable: Option<f64>,
    /// In the order of their frames.
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, Default)]
pub struct Key {
    pub frame: u32,
    pub camera: Option<Viewpoint>,
    pub settings: Settings,
    pub rules: Vec<Rule>,
}

/// The camera's share of one frame. Its keys need the geometry before they are cameras.
#[derive(Clone, Debug, PartialEq)]
pub struct Motion {
    path: Vec<(u32, Viewpoint)>,
    frame: u32,
    /// In degrees.
    pub turn: Option<f64>,
}

impl Scene {
    /// The number of frames and the frames a second, if the scene file has an animation.
    pub fn animation(&self) -> Option<(u32, f64)> {
        self.content.animation.as_ref().map(|animation| (animation.frames, animation.fps))
    }

    /// `shot` as the scene's animation has it at `frame`. A viewpoint in `shot` replaces the camera path.
    pub fn shot_at(&self, shot: &Shot, frame: u32) -> Shot {
        self.content.animation.as_ref().map_or(shot.clone(), |animation| animation.apply(shot, frame))
    }
}

impl Shot {
    /// This shot at `frame` of a turntable that goes once around in `frames`.
    pub fn turned(&self, frame: u32, frames: u32) -> Self {
        Animation { frames, turntable: Some(360.0), ..Animation::default() }.apply(self, frame)
    }
}

/// The keys on either side of `frame`, and how far it is from the first to the second.
fn between<T>(keys: &[(u32, T)], frame: u32) -> Option<(usize, usize, f64)> {
    let before = keys.partition_point(|(at, _)| *at <= frame).saturating_sub(1);
    let after = (before + 1).min(keys.len().checked_sub(1)?);
    let (start, end) = (keys[before].0, keys[after].0);
    Some((
        before,
        after,
        if end > start { f64::from(frame.saturating_sub(start)) / f64::from(end - start) } else { 0.0 },
    ))
}

fn mix_colors(from: Color, to: Color, share: f64) -> Color {
    Color::from_linear(from.linear().lerp(to.linear(), share as f32))
}

impl Animation {
    fn apply(&self, shot: &Shot, frame: u32) -> Shot {
        let mut shot = shot.clone();
        let mut keyed = Settings::default();
        self.keys.iter().for_each(|key| keyed.merge(&key.settings));
        for (info, _) in keyed.assigned() {
            let keys = self.keys.iter().filter(|key| key.settings.assigns(info));
            let values: Vec<_> = keys.map(|key| (key.frame, key.settings.value(info))).collect();
            let Some((before, after, share)) = between(&values, frame) else { continue };
            // Numbers and colours move evenly. Anything else changes at its key.
            let value = match (&values[before].1, &values[after].1) {
                (Value::Number(from), Value::Number(to)) => {
                    let number = from + share * (to - from);
                    Value::Number(if matches!(info.kind, Kind::Whole) { number.round() } else { number })
                }
                (Value::Color(from), Value::Color(to)) => Value::Color(mix_colors(*from, *to, share)),
                (from, _) => from.clone(),
            };
            shot.settings.assign(info, value);
        }

        let rules = || self.keys.iter().flat_map(|key| key.rules.iter().map(|rule| (key.frame, rule)));
        for (number, (_, rule)) in rules().enumerate() {
            if rules().take(number).all(|(_, earlier)| earlier.glob != rule.glob) {
                let looks: Vec<_> = rules()
                    .filter(|(_, other)| other.glob == rule.glob)
                    .map(|(at, other)| (at, &other.look))
                    .collect();
                let look = between(&looks, frame)
                    .map(|(before, after, share)| mix_looks(looks[before].1, looks[after].1, share));
                shot.rules.push(Rule { glob: rule.glob.clone(), look: look.unwrap_or_default() });
            }
        }

        let follows_path = shot.viewpoint == Viewpoint::default();
        let path = self
            .keys
            .iter()
            .filter(|_| follows_path)
            .filter_map(|key| Some((key.frame, key.camera.clone()?)))
            .collect();
        let turn = self.turntable.map(|degrees| degrees * f64::from(frame) / f64::from(self.frames.max(1)));
        shot.motion = Some(Motion { path, frame, turn });
        shot
    }
}

fn mix_looks(from: &Look, to: &Look, share: f64) -> Look {
    let mix = |from: Option<f32>, to: Option<f32>| {
        from.map(|from| from + share as f32 * (to.unwrap_or(from) - from))
    };
    Look {
        color: from.color.map(|color| mix_colors(color, to.color.unwrap_or(color), share)),
        blend: mix(from.blend, to.blend),
        certainty: mix(from.certainty, to.certainty),
        importance: mix(from.importance, to.importance),
        lighten: mix(from.lighten, to.lighten),
        ..from.clone()
    }
}

impl Motion {
    pub fn first_viewpoint(&self) -> Option<&Viewpoint> {
        self.path.first().map(|(_, viewpoint)| viewpoint)
    }

    /// The camera on the path, or `still` without one, then turned. `settle` makes a key a camera.
    pub fn camera(&self, still: Camera, settle: impl Fn(&Viewpoint) -> Result<Camera>) -> Result<Camera> {
        let mut camera = still;
        if let Some((before, after, t)) = between(&self.path, self.frame) {
            let around = [before.saturating_sub(1), before, after, (after + 1).min(self.path.len() - 1)];
            let keys = around.iter().map(|&key| settle(&self.path[key].1)).collect::<Result<Vec<_>>>()?;
            let [f0, f1, f2, f3] = around.map(|key| f64::from(self.path[key].0));
            // A Hermite curve whose speed at each key suits the keys' spacing; two keys give a steady line.
            let curve = |part: fn(&Camera) -> DVec3| {
                let [p0, p1, p2, p3] = [0, 1, 2, 3].map(|key| part(&keys[key]));
                let (leaving, arriving) =
                    ((p2 - p0) * (f2 - f1) / (f2 - f0).max(1.0), (p3 - p1) * (f2 - f1) / (f3 - f1).max(1.0));
                p1.lerp(p2, t * t * (3.0 - 2.0 * t)) + t * (1.0 - t) * ((1.0 - t) * leaving - t * arriving)
            };
            let lens = match (keys[1].lens, keys[2].lens) {
                (Lens::Perspective(from), Lens::Perspective(to)) => Lens::Perspective(from + t * (to - from)),
                (Lens::Orthographic(from), Lens::Orthographic(to)) => {
                    Lens::Orthographic(from * (to / from).powf(t))
                }
                (lens, _) => lens,
            };
            camera = Camera {
                eye: curve(|key| key.eye),
                target: curve(|key| key.target),
                up: keys[1].up.lerp(keys[2].up, t),
                lens,
            };
        }
        let turn = DQuat::from_rotation_y(self.turn.unwrap_or(0.0).to_radians());
        let up = if self.turn.is_some() { turn * camera.axes()[1] } else { camera.up };
        let camera = Camera { eye: camera.target + turn * (camera.eye - camera.target), up, ..camera };
        if (camera.eye - camera.target).try_normalize().is_none() {
            return Err(crate::Error::Scene(format!(
                "at frame {}, the camera's path passes through its target",
                self.frame
            )));
        }
        Ok(camera)
    }
}
