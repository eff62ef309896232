//! Settles a shot's page and camera, which depend on each other.

use glam::DVec2;

use super::city_view;
use super::framing::{self, Subject};
use super::settings::FIT_CITY;
use crate::draw::model::GpuModel;
use crate::draw::page::Page;
use crate::draw::settings::{SCALE, SIZE};
use crate::scene::camera::{Camera, Lens};
use crate::settings::Size;
use crate::{Error, Result, Shot, Viewpoint};

/// Around a drawing whose page is cut to fit its scale, in millimetres.
const MARGIN: f64 = 10.0;

pub struct Setup {
    pub page: Page,
    pub camera: Camera,
    /// Where an animation starts; otherwise the camera itself.
    pub first_camera: Camera,
    pub warning: Option<String>,
}

impl Setup {
    /// `elevation` and `samples` are the style's own, for what the shot leaves open.
    pub fn new(model: &GpuModel, shot: &Shot, elevation: f64, samples: u32) -> Result<Self> {
        let (settings, content) = (&shot.settings, &model.scene.content);
        let asked =
            shot.motion.as_ref().and_then(|motion| motion.first_viewpoint()).unwrap_or(&shot.viewpoint);
        let mut viewpoint = framing::complete(asked, content, &model.geometry)?;
        let is_framed = viewpoint.eye.is_none();
        let is_overview = is_framed && viewpoint.view.is_none();
        let is_subject = if is_overview { &model.framed.0 } else { &model.is_subject };
        let subject = Subject { geometry: &model.geometry, is_subject, elevation };

        let units_per_millimetre = settings.get(&SCALE).map(|scale| {
            scale.0 * f64::from(crate::draw::context::metre(&model.geometry, settings)) / 1000.0
        });
        let size = settings.get(&SIZE).unwrap_or_else(|| {
            match (is_framed.then(|| subject.extent(&viewpoint)), units_per_millimetre) {
                (Some(extent), Some(scale)) => Size::Millimetres(extent / scale + DVec2::splat(2.0 * MARGIN)),
                (extent, _) => Page::usual_size(
                    viewpoint.aspect.or(extent.filter(|extent| extent.y > 1.2 * extent.x).map(|_| 0.75)),
                ),
            }
        });
        let page = Page::new(settings, size, samples)?;

        let is_city = content.objects.iter().filter(|object| object.building.is_some()).count()
            >= city_view::FEWEST_BUILDINGS;
        if is_overview
            && is_city
            && settings.get(&FIT_CITY)
            && viewpoint.azimuth.or(viewpoint.elevation).is_none()
        {
            let best = city_view::best(&model.geometry, is_subject, subject.flat_elevation(), page.aspect());
            [viewpoint.azimuth, viewpoint.elevation] = best.map(Some);
        }
        let is_turning = is_framed && shot.motion.as_ref().is_some_and(|motion| motion.turn.is_some());
        let settle = |viewpoint: &Viewpoint| {
            let camera = if is_turning {
                subject.for_turning(viewpoint, page.aspect())
            } else {
                subject.camera(viewpoint, page.aspect())
            }?;
            match (units_per_millimetre, camera.lens) {
                (None, _) => Ok(camera),
                (Some(scale), Lens::Orthographic(_)) => {
                    Ok(Camera { lens: Lens::Orthographic(scale * page.millimetres().y), ..camera })
                }
                (Some(_), _) => Err(Error::Request(
                    "a drawing scale needs an orthographic view; add --view or --ortho".into(),
                )),
            }
        };
        let first_camera = settle(&viewpoint)?;
        let camera = match &shot.motion {
            Some(motion) => motion
                .camera(first_camera, |key| settle(&framing::complete(key, content, &model.geometry)?))?,
            None => first_camera,
        };
        Ok(Self { page, camera, first_camera, warning: model.framed.1.clone().filter(|_| is_overview) })
    }
}
