//! Cameras: as they are asked for, and once everything about them is settled.

use std::str::FromStr;

use glam::{DAffine3, DVec3};

use super::light::mean_scale;
use crate::Error;
use crate::settings::{SettingType, choice};

choice! {
    /// An orthographic view along an axis, framed to fit.
    #[non_exhaustive]
    View {
        /// From above, with north (−Z) at the top.
        Top = "top",
        /// From the south (+Z).
        Front = "front",
        /// From the east (+X).
        Side = "side",
        /// From the south-east, with the three axes equally shortened.
        Iso = "iso",
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_text(text).map_err(Error::Request)
    }
}

impl View {
    /// The direction from the model to the eye.
    pub(crate) fn towards_eye(self) -> DVec3 {
        match self {
            Self::Top => DVec3::Y,
            Self::Front => DVec3::Z,
            Self::Side => DVec3::X,
            Self::Iso => DVec3::ONE.normalize(),
        }
    }
}

/// A request for a camera. What it leaves open comes from the scene's camera, or from framing
/// the model.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Viewpoint {
    /// The scene's camera to start from.
    pub camera: Option<String>,
    /// A plan view, in place of a camera.
    pub view: Option<View>,
    /// Where the camera stands.
    pub eye: Option<[f64; 3]>,
    /// The point in the middle of the picture.
    pub target: Option<[f64; 3]>,
    /// The direction that points up in the picture.
    pub up: Option<[f64; 3]>,
    /// The vertical field of view, in degrees.
    pub fov: Option<f64>,
    /// Whether the projection is orthographic.
    pub ortho: Option<bool>,
    /// The height that an orthographic picture covers, in scene units.
    pub height: Option<f64>,
    /// For a framed camera: the compass direction that it looks from, in degrees from north.
    pub azimuth: Option<f64>,
    /// For a framed camera: its angle above the horizon, in degrees.
    pub elevation: Option<f64>,
    /// Width over height of the picture, when its size is `auto`.
    pub aspect: Option<f64>,
    /// Whether `target` gives only the direction, as for a glTF camera.
    pub(crate) is_direction_only: bool,
}

impl Viewpoint {
    pub(crate) fn transform(&mut self, transform: DAffine3) {
        let point = |point: [f64; 3]| transform.transform_point3(point.into()).to_array();
        self.eye = self.eye.map(point);
        self.target = self.target.map(point);
        self.up = self.up.map(|up| transform.transform_vector3(up.into()).to_array());
        self.height = self.height.map(|height| height * mean_scale(transform));
    }

    /// This request, with what it leaves open taken from `base`.
    pub(crate) fn over(&self, base: &Self) -> Self {
        let is_framed = self.view.is_some() || self.azimuth.is_some() || self.elevation.is_some();
        let unplaced = Self { fov: base.fov, aspect: base.aspect, ..Self::default() };
        let base = if is_framed || (self.eye.is_some() && base.view.is_some()) { &unplaced } else { base };
        let is_aimed_anew = self.eye.is_some() || self.target.is_some();
        Self {
            camera: None,
            view: self.view.or(base.view),
            eye: self.eye.or(base.eye),
            target: self.target.or(base.target),
            up: self.up.or(base.up.filter(|_| !is_aimed_anew)),
            fov: self.fov.or(base.fov),
            ortho: self.ortho.or(self.fov.map(|_| false).filter(|_| self.view.is_none())).or(base.ortho),
            height: self.height.or(base.height),
            azimuth: self.azimuth.or(base.azimuth),
            elevation: self.elevation.or(base.elevation),
            aspect: self.aspect.or(base.aspect),
            is_direction_only: false,
        }
    }

    /// Names the first value that no camera can have.
    pub(crate) fn check(&self) -> Result<(), String> {
        let vectors = [self.eye, self.target, self.up].into_iter().flatten().flatten();
        let numbers =
            [self.fov, self.height, self.azimuth, self.elevation, self.aspect].into_iter().flatten();
        let fault = if !vectors.chain(numbers).all(|number| number.abs() < 1e15) {
            "the camera has a value that is not finite, or beyond 1e15"
        } else if self.eye.is_some() && self.eye == self.target {
            "the camera's eye and target are the same point"
        } else if self.fov.is_some_and(|fov| !(0.01..=179.0).contains(&fov)) {
            "the field of view must be between 0.01 and 179 degrees"
        } else if self.height.is_some_and(|height| height <= 0.0) {
            "the camera's height must be above 0"
        } else if self.aspect.is_some_and(|aspect| !(0.01..=100.0).contains(&aspect)) {
            "the camera's aspect must be between 0.01 and 100"
        } else if self.elevation.is_some_and(|elevation| elevation.abs() > 90.0) {
            "the camera's elevation must be between -90 and 90 degrees"
        } else {
            return Ok(());
        };
        Err(fault.into())
    }
}

/// A settled camera, in the user's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: DVec3,
    pub lens: Lens,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lens {
    /// The vertical field of view, in degrees.
    Perspective(f64),
    /// The picture's height, in scene units.
    Orthographic(f64),
}

impl Camera {
    /// Right, up and forward.
    pub fn axes(&self) -> [DVec3; 3] {
        axes(self.target - self.eye, self.up)
    }

    /// The request that gives exactly this camera.
    pub fn viewpoint(&self) -> Viewpoint {
        let (fov, height) = match self.lens {
            Lens::Perspective(fov) => (Some(fov), None),
            Lens::Orthographic(height) => (None, Some(height)),
        };
        Viewpoint {
            eye: Some(self.eye.into()),
            target: Some(self.target.into()),
            up: Some(self.up.into()),
            fov,
            ortho: Some(height.is_some()),
            height,
            ..Viewpoint::default()
        }
    }
}

/// Right, up and forward for a look along `forward`. Looking straight down, north is up.
pub fn axes(forward: DVec3, up: DVec3) -> [DVec3; 3] {
    let forward = forward.normalize();
    let across = |up: DVec3| Some(forward.cross(up.try_normalize()?)).filter(|right| right.length() > 1e-7);
    let right = across(up).or(across(DVec3::NEG_Z)).unwrap_or(forward.cross(DVec3::Y)).normalize();
    [right, right.cross(forward), forward]
}

/// The unit vector towards a compass direction (clockwise from north, which is −Z) and an
/// angle above the horizon, both in degrees.
pub fn compass(azimuth: f64, elevation: f64) -> DVec3 {
    let (east, north) = azimuth.to_radians().sin_cos();
    let (up, level) = elevation.to_radians().sin_cos();
    DVec3::new(east * level, up, -north * level)
}

/// The compass direction of `direction`, in degrees.
pub fn azimuth_of(direction: DVec3) -> f64 {
    direction.x.atan2(-direction.z).to_degrees()
}
