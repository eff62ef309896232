//! How a scene is to be drawn.

use super::Viewpoint;
use super::camera::Camera;
use super::object::Rule;
use crate::Settings;
use crate::scene::animation::Motion;

/// Everything about a picture except the scene: its settings and its camera.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// The style, the size and every other setting.
    pub settings: Settings,
    /// Where to look from. The default is the scene's first camera, or else a good overview.
    pub viewpoint: Viewpoint,
    /// Per-object overrides; later ones win.
    pub(crate) rules: Vec<Rule>,
    /// The camera that automatic lights are placed for, so that they stay put while this one moves.
    pub(crate) lit_for: Option<Camera>,
    /// Where an animation has taken the camera.
    pub(crate) motion: Option<Motion>,
}
