//! Settles a [`Viewpoint`] into a [`Camera`], framing the model where none is given.

use glam::{DVec2, DVec3, Vec3};

use crate::base::error::unknown;
use crate::draw::room::probes;
use crate::geometry::Geometry;
use crate::scene::bounds::Bounds;
use crate::scene::camera::{Camera, Lens, axes, compass};
use crate::scene::{Content, Viewpoint};
use crate::{Error, Result};

/// A long lens, as in architectural drawing, where verticals should hardly converge.
const FRAMED_FOV: f64 = 26.0;
const PLACED_FOV: f64 = 45.0;
/// The share of the picture's shorter side that stays empty around the model.
const MARGIN: f64 = 0.055;

/// The request, completed from the scene's camera that it names, or else from the first.
pub fn complete(request: &Viewpoint, content: &Content, geometry: &Geometry) -> Result<Viewpoint> {
    let names = content.cameras.iter().map(|(name, _)| name.as_str());
    let base = match &request.camera {
        Some(name) => Some(
            content
                .cameras
                .iter()
                .find(|(known, _)| known == name)
                .ok_or_else(|| Error::Request(unknown("camera", name, names)))?,
        ),
        None => content.cameras.first(),
    };
    let viewpoint = base.map_or(request.clone(), |(_, base)| request.over(&aimed(base, geometry)));
    viewpoint.check().map_err(Error::Request)?;
    Ok(viewpoint)
}

/// A camera that has only a direction gets its target at the distance of what it sees, so that the viewer
/// orbits around that.
fn aimed(viewpoint: &Viewpoint, geometry: &Geometry) -> Viewpoint {
    let (true, Some(eye), Some(target)) = (viewpoint.is_direction_only, viewpoint.eye, viewpoint.target)
    else {
        return viewpoint.clone();
    };
    let (eye, target) = (DVec3::from(eye), DVec3::from(target));
    let Some(forward) = (target - eye).try_normalize() else { return viewpoint.clone() };
    let lens =
        viewpoint.height.map_or(Lens::Perspective(viewpoint.fov.unwrap_or(PLACED_FOV)), Lens::Orthographic);
    let camera = Camera { eye, target, up: viewpoint.up.map_or(DVec3::Y, DVec3::from), lens };
    let depth = |(start, ray): (Vec3, Vec3)| {
        Some(f64::from(geometry.cast_ray(start, ray)?.distance * ray.dot(forward.as_vec3())))
    };
    let mut depths: Vec<f64> = probes(geometry, &camera, 5).filter_map(depth).collect();
    depths.sort_by(f64::total_cmp);
    let to_middle = (geometry.to_user(geometry.bounds.centre()) - eye).dot(forward);
    let distance = depths
        .get(depths.len() / 2)
        .copied()
        .unwrap_or(to_middle.max(0.1 * f64::from(geometry.bounds.diagonal())));
    Viewpoint { target: Some((eye + distance * forward).into()), ..viewpoint.clone() }
}

pub struct Subject<'a> {
    pub geometry: &'a Geometry,
    pub is_subject: &'a [bool],
    /// The angle above the horizon that suits the style.
    pub elevation: f64,
}

impl Subject<'_> {
    pub fn camera(&self, viewpoint: &Viewpoint, aspect: f64) -> Result<Camera> {
        let is_ortho = viewpoint.ortho.unwrap_or(viewpoint.view.is_some());
        let up = viewpoint.up.map_or(DVec3::Y, DVec3::from);
        let Some(eye) = viewpoint.eye.filter(|_| viewpoint.view.is_none()).map(DVec3::from) else {
            return Ok(self.frame(viewpoint, up, aspect, is_ortho));
        };
        let target = viewpoint.target.map_or(self.geometry.to_user(self.bounds().centre()), DVec3::from);
        if (target - eye).try_normalize().is_none() {
            return Err(Error::Request("the eye is in the middle of the model, so it needs a target".into()));
        }
        let fov = viewpoint.fov.unwrap_or(PLACED_FOV);
        // Without a height, it shows as much at the target as the perspective would.
        let height = viewpoint.height.unwrap_or(2.0 * eye.distance(target) * (fov.to_radians() / 2.0).tan());
        Ok(Camera {
            eye,
            target,
            up,
            lens: if is_ortho { Lens::Orthographic(height) } else { Lens::Perspective(fov) },
        })
    }

    /// The width and the height of the subject, as a framed camera sees it.
    pub fn extent(&self, viewpoint: &Viewpoint) -> DVec2 {
        let [right, up, _] = axes(-self.towards_eye(viewpoint), viewpoint.up.map_or(DVec3::Y, DVec3::from));
        let [to_right, to_left, to_top, to_bottom] = self.reach([right, -right, up, -up]);
        DVec2::new(to_right + to_left, to_top + to_bottom)
    }

    /// A framed camera that keeps all of the subject in view while it circles around its middle.
    pub fn for_turning(&self, viewpoint: &Viewpoint, aspect: f64) -> Result<Camera> {
        let target = viewpoint.target.or(Some(self.geometry.to_user(self.bounds().centre()).into()));
        let mut camera = self.camera(&Viewpoint { target, ..viewpoint.clone() }, aspect)?;
        let away = (camera.eye - camera.target).normalize();
        for step in 0..24 {
            let (azimuth, elevation) =
                (Some(15.0 * f64::from(step)), Some(away.y.asin().to_degrees().min(89.0)));
            let ortho = Some(matches!(camera.lens, Lens::Orthographic(_)));
            let other = self.camera(
                &Viewpoint { target, azimuth, elevation, ortho, view: None, ..viewpoint.clone() },
                aspect,
            )?;
            camera.eye = camera.target
                + away * camera.eye.distance(camera.target).max(other.eye.distance(other.target));
            if let (Lens::Orthographic(height), Lens::Orthographic(needed)) = (&mut camera.lens, other.lens) {
                *height = height.max(needed);
            }
        }
        Ok(camera)
    }

    /// The angle above the horizon from which something flat, such as a city, is seen.
    pub fn flat_elevation(&self) -> f64 {
        self.elevation.max(38.0)
    }

    fn bounds(&self) -> Bounds {
        Bounds::around(
            self.geometry
                .objects
                .iter()
                .zip(self.is_subject)
                .filter(|(_, is)| **is)
                .map(|(object, _)| object.bounds),
        )
    }

    /// How far the subject reaches along each direction.
    fn reach<const N: usize>(&self, directions: [DVec3; N]) -> [f64; N] {
        let geometry = self.geometry;
        let is_subject = |part: u32| self.is_subject[geometry.parts[part as usize].object as usize];
        let corners =
            geometry.vertices.iter().filter(|vertex| is_subject(vertex.part)).map(|vertex| vertex.position);
        let lines = geometry.edges.iter().filter(|edge| edge.normals[0] == [0; 4]).flat_map(|edge| edge.ends);
        corners.chain(lines).fold([f64::MIN; N], |most, point| {
            std::array::from_fn(|i| most[i].max(directions[i].dot(point.as_dvec3())))
        })
    }

    /// The plan view, or else a three-quarter view from the south-east, which faces the longer side more than the shorter.
    fn towards_eye(&self, viewpoint: &Viewpoint) -> DVec3 {
        if let Some(view) = viewpoint.view {
            return view.towards_eye();
        }
        let size = self.bounds().size();
        let azimuth = if size.x >= size.z { 150.0 } else { 120.0 };
        let is_flat = size.y < 0.04 * size.length();
        compass(
            viewpoint.azimuth.unwrap_or(azimuth),
            viewpoint.elevation.unwrap_or(if is_flat { self.flat_elevation() } else { self.elevation }),
        )
    }

    fn frame(&self, viewpoint: &Viewpoint, up: DVec3, aspect: f64, is_ortho: bool) -> Camera {
        let [right, upwards, forward] = axes(-self.towards_eye(viewpoint), up);
        let fov = viewpoint.fov.unwrap_or(FRAMED_FOV);
        // The picture's half-sizes within the margin, as shares of half its height.
        let room = DVec2::new(aspect, 1.0) - 2.0 * MARGIN * aspect.min(1.0);
        let spread = if is_ortho { DVec2::ZERO } else { room * (fov.to_radians() / 2.0).tan() };

        // Push each side of the frustum in until it touches the model.
        let outwards =
            [right, -right, upwards, -upwards].into_iter().zip([spread.x, spread.x, spread.y, spread.y]);
        let sides: Vec<DVec3> = outwards.map(|(side, spread)| side - spread * forward).collect();
        let [to_right, to_left, to_top, to_bottom, farthest, nearest] =
            self.reach([sides[0], sides[1], sides[2], sides[3], forward, -forward]);
        let fitted = DVec2::new(to_right - to_left, to_top - to_bottom) / 2.0;
        let asked = viewpoint.target.map(|target| DVec3::from(target) - self.geometry.origin);
        let middle = asked.map_or(fitted, |target| DVec2::new(target.dot(right), target.dot(upwards)));
        let half = DVec2::new(to_right + to_left, to_top + to_bottom) / 2.0 + (middle - fitted).abs();

        let size = f64::from(self.geometry.bounds.diagonal());
        let (along, lens) = if is_ortho {
            let height = viewpoint.height.unwrap_or((2.0 * (half / room).max_element()).max(1e-3 * size));
            (-nearest - 2.0 * size, Lens::Orthographic(height))
        } else {
            ((-half / spread).min_element().min(-nearest - 1e-3 * size), Lens::Perspective(fov))
        };
        let eye = self.geometry.origin + middle.x * right + middle.y * upwards + along * forward;
        let distance = asked.map_or((farthest - nearest) / 2.0, |target| target.dot(forward)) - along;
        Camera { eye, target: eye + distance.max(1e-3 * size) * forward, up, lens }
    }
}
