//! The one local origin that all the geographic files of a scene are moved to.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use glam::{DVec2, DVec3, Vec2Swizzles};

use super::crs::System;
use crate::import::LoadOptions;
use crate::import::settings::{CRS, SWAP_AXES};
use crate::scene::Content;
use crate::{Error, Result};

/// Data within this many metres of zero is a local model, whose coordinates are kept.
const LOCAL: f64 = 10_000.0;
/// Data that reaches farther from the origin, in metres, is hardly part of the same city.
const FAR: f64 = 300_000.0;

/// A linear map from the first file's coordinates to metres east and north. For degrees, it is true at
/// the origin, and off by 0.3% at 10 km from it in Scandinavia.
#[derive(Clone, Debug)]
pub struct Origin {
    pub system: System,
    centre: DVec2,
    /// The metres in one unit of each coordinate.
    pub metres: DVec2,
}

impl Origin {
    const KEPT: Self = Self { system: System::METRES, centre: DVec2::ZERO, metres: DVec2::ONE };

    fn new(system: System, [min, max]: [DVec2; 2]) -> Self {
        let mut centre = min.midpoint(max);
        if system.is_degrees && max.x - min.x > 350.0 {
            // The city lies across the date line.
            centre.x = 180.0;
        }
        let is_local = !system.is_degrees && centre.length() < LOCAL;
        Self { centre: if is_local { DVec2::ZERO } else { centre }, metres: system.metres_at(centre), system }
    }

    pub fn to_local(&self, point: DVec2) -> DVec2 {
        let mut offset = point - self.centre;
        if self.system.is_degrees {
            offset.x -= 360.0 * (offset.x / 360.0).round();
        }
        offset * self.metres
    }

    /// The place in its system of a point in local metres.
    pub fn to_system(&self, local: DVec2) -> DVec2 {
        self.centre + local / self.metres
    }
}

/// The origin of a scene that is being loaded. The first geographic file settles it.
#[derive(Clone, Debug, Default)]
pub struct SharedOrigin(Arc<OnceLock<Origin>>);

impl SharedOrigin {
    pub fn get(&self) -> Origin {
        self.0.get().cloned().unwrap_or(Origin::KEPT)
    }
}

/// Which coordinate a format puts first.
#[derive(Clone, Copy, PartialEq)]
pub enum AxisOrder {
    /// The longitude or the easting, as in GeoJSON.
    East,
    /// The latitude or the easting, as in CityJSON.
    LatitudeOrEasting,
    /// What the system's definition says, as in GML.
    Defined,
}

/// What a file says of its coordinates.
pub struct Georeference<'a> {
    pub name: Option<&'a str>,
    pub order: AxisOrder,
    /// Of the first two coordinates, as they are written.
    pub extent: [DVec2; 2],
    /// Whether its numbers are taken for degrees if it names no system.
    pub seems_degrees: bool,
}

/// The way from one file's coordinates to the scene's.
pub struct Placement {
    origin: Origin,
    system: System,
    is_swapped: bool,
    is_reprojected: bool,
}

impl Placement {
    /// Settles the scene's origin if this is its first file. Doubts become warnings in `content`.
    pub fn new(
        path: &Path,
        file: &Georeference,
        options: &LoadOptions,
        content: &mut Content,
    ) -> Result<Self> {
        let [min, max] = file.extent;
        if min.x > max.x {
            return Ok(Self {
                origin: Origin::KEPT,
                system: System::METRES,
                is_swapped: false,
                is_reprojected: false,
            });
        }
        let fail = |cause: String| Err(Error::input(path, cause));
        if min.abs().max(max.abs()).max_element() > 1e9 {
            return fail(format!("coordinates from {min} to {max} are not on Earth"));
        }
        let mut warn = |warning: String| content.warn(path, warning);
        let system = file.system(options, &mut warn);
        if system.is_geocentric() {
            return fail(format!(
                "is in {system:?}, which is centred on the Earth; convert it to a map projection"
            ));
        }
        let is_swapped =
            options.settings.get(&SWAP_AXES).unwrap_or_else(|| file.is_north_first(&system, &mut warn));
        let extent = file.extent.map(|corner| if is_swapped { corner.yx() } else { corner });
        if system.is_degrees && !extent.iter().all(|&corner| system.may_hold(corner)) {
            return fail(
                "a latitude is beyond 90°; longitude must come first, unless city.swap_axes=true".into(),
            );
        }
        let origin = options.origin.0.get_or_init(|| Origin::new(system.clone(), extent)).clone();
        let (own, earlier) = (&system, &origin.system);
        let is_reprojected = !own.is_same(earlier) && own.can_reproject() && earlier.can_reproject();
        if !is_reprojected && own.is_degrees != earlier.is_degrees {
            return fail(format!(
                "is in {own:?}, but an earlier file is in {earlier:?}; city.crs names a system for files without one"
            ));
        }
        let placement = Self { origin, system, is_swapped, is_reprojected };
        let reach = file.extent.map(|corner| placement.to_local(corner).length());
        if !reach.iter().all(|reach| reach.is_finite()) {
            return fail(format!(
                "its place in {:?} cannot be converted to {:?}",
                placement.system, placement.origin.system
            ));
        }
        if reach[0].max(reach[1]) > FAR {
            let kilometres = reach[0].max(reach[1]) / 1e3;
            warn(format!(
                "reaches {kilometres:.0} km from the scene's origin; is all in one coordinate system?"
            ));
        }
        Ok(placement)
    }

    /// In metres east and north. It is not finite where the reprojection fails.
    pub fn to_local(&self, point: DVec2) -> DVec2 {
        let point = if self.is_swapped { point.yx() } else { point };
        let converted =
            if self.is_reprojected { self.system.reproject(&self.origin.system, point) } else { Some(point) };
        self.origin.to_local(converted.unwrap_or(DVec2::NAN))
    }

    /// The same with a height.
    pub fn point_to_local(&self, point: DVec3) -> DVec3 {
        self.to_local(point.truncate()).extend(point.z * self.unit())
    }

    /// The metres in one unit of a height, or of a template's own coordinates.
    pub fn unit(&self) -> f64 {
        self.system.height_unit()
    }
}

impl Georeference<'_> {
    fn system(&self, options: &LoadOptions, warn: &mut impl FnMut(String)) -> System {
        let named = |name: &str| System::named(name, self.extent);
        let given =
            options.settings.get(&CRS).filter(|_| !self.seems_degrees || self.order != AxisOrder::East);
        match (self.name.and_then(named), given.and_then(|given| named(&given.0))) {
            (Some(system), _) => system,
            (None, Some(given)) => given.east_first(),
            (None, None) if self.seems_degrees => {
                if self.order != AxisOrder::East {
                    warn(
                        "names no known reference system, so degrees were assumed; city.crs says otherwise"
                            .into(),
                    );
                }
                System::longitude_and_latitude()
            }
            (None, None) => System::METRES,
        }
    }

    /// The order that the format and the system call for, unless the numbers rule it out.
    fn is_north_first(&self, system: &System, warn: &mut impl FnMut(String)) -> bool {
        let expected = match self.order {
            AxisOrder::East => return false,
            AxisOrder::LatitudeOrEasting => system.is_north_first && system.is_degrees,
            AxisOrder::Defined => system.is_north_first,
        };
        let [east_first, north_first] = [self.extent, self.extent.map(|corner| corner.yx())]
            .map(|corners| corners.iter().all(|&corner| system.may_hold(corner)));
        if east_first != north_first {
            return north_first;
        }
        if expected {
            warn("is read with north first, as its system defines; if it is mirrored, set city.swap_axes=false".into());
        }
        expected
    }
}

/// Whether the coordinates of a 3D model can only be degrees: they are small, and it is a needle in them.
pub fn seems_degrees([min, max]: [DVec3; 2]) -> bool {
    let (size, is_on_globe) = (max - min, min.abs().max(max.abs()).truncate().max_element() <= 360.0);
    is_on_globe && size.truncate().max_element() < 0.5 && size.z > 20.0 * size.truncate().max_element()
}

/// The lowest and the highest coordinates of `points`.
pub fn extent_3d(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    points
        .into_iter()
        .fold([DVec3::INFINITY, DVec3::NEG_INFINITY], |[min, max], point| [min.min(point), max.max(point)])
}
