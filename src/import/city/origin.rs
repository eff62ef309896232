//! The one local origin that all the geographic files of a scene are moved to.

use std::sync::{Arc, OnceLock};

use glam::{DVec2, dvec2};

/// The equatorial radius and the squared eccentricity of WGS 84.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY: f64 = 6.694_379_99e-3;
/// Data within this many metres of zero is a local model, whose coordinates are kept.
const LOCAL: f64 = 10_000.0;
/// Data that reaches farther from the origin, in metres, is hardly part of the same city.
const FAR: f64 = 300_000.0;

/// What the first two coordinates of a file are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Degrees,
    /// Web Mercator, whose metres are true only at the equator.
    Mercator,
    Metres,
}

impl System {
    /// The system that a name such as `urn:ogc:def:crs:EPSG::28992` stands for.
    pub fn named(name: &str, extent: [DVec2; 2]) -> Self {
        let code = name.rsplit(|letter: char| !letter.is_ascii_digit()).find(|digits| !digits.is_empty());
        match code.and_then(|code| code.parse().ok()) {
            Some(3857 | 3785 | 102_100 | 900_913) => Self::Mercator,
            // CRS84, and EPSG's geographic systems. Some projected ones lie among them.
            Some(83 | 84 | 4000..=4999 | 6318 | 6319 | 6668 | 6697 | 7843 | 7844)
                if extent.iter().all(|corner| corner.abs().max_element() <= 360.0) =>
            {
                Self::Degrees
            }
            _ => Self::Metres,
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Degrees => "longitude and latitude",
            Self::Mercator => "Web Mercator",
            Self::Metres => "projected coordinates",
        }
    }
}

/// A linear map from a file's coordinates to metres east and north. For degrees, it is true at
/// the origin, and off by 0.3% at 10 km from it in Scandinavia.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    system: System,
    centre: DVec2,
    /// The metres in one unit of each coordinate.
    pub metres: DVec2,
}

impl Origin {
    const KEPT: Self = Self { system: System::Metres, centre: DVec2::ZERO, metres: DVec2::ONE };

    fn new(system: System, [min, max]: [DVec2; 2]) -> Self {
        let mut centre = min.midpoint(max);
        let metres = match system {
            System::Metres if centre.length() < LOCAL => return Self::KEPT,
            System::Metres => DVec2::ONE,
            System::Mercator => DVec2::splat(1.0 / (centre.y / RADIUS).cosh()),
            System::Degrees => {
                if max.x - min.x > 350.0 {
                    // The city lies across the date line.
                    centre.x = 180.0;
                }
                let (sin, cos) = centre.y.to_radians().sin_cos();
                let w = 1.0 - ECCENTRICITY * sin * sin;
                dvec2(cos, (1.0 - ECCENTRICITY) / w) * RADIUS.to_radians() / w.sqrt()
            }
        };
        Self { system, centre, metres }
    }

    pub fn to_local(self, point: DVec2) -> DVec2 {
        let mut offset = point - self.centre;
        if self.system == System::Degrees {
            offset.x -= 360.0 * (offset.x / 360.0).round();
        }
        offset * self.metres
    }

    /// A warning about data that seems to be in another coordinate system, or to have a stray point.
    pub fn doubt(self, extent: [DVec2; 2]) -> Option<String> {
        let reach = extent.map(|corner| self.to_local(corner).length()).into_iter().fold(0.0, f64::max);
        (reach > FAR).then(|| {
            format!("reaches {:.0} km from the scene's origin; is all in one coordinate system?", reach / 1e3)
        })
    }
}

/// The origin of a scene that is being loaded. The first geographic file settles it.
#[derive(Clone, Debug, Default)]
pub struct SharedOrigin(Arc<OnceLock<Origin>>);

impl SharedOrigin {
    /// The origin for a file that covers `extent`.
    pub fn settle(&self, system: System, extent: [DVec2; 2]) -> Result<Origin, String> {
        let [min, max] = extent;
        if min.x > max.x {
            return Ok(Origin::KEPT);
        }
        if min.abs().max(max.abs()).max_element() > 1e9 {
            return Err(format!("coordinates from {min} to {max} are not on Earth"));
        }
        if system == System::Degrees && min.y.abs().max(max.y.abs()) > 90.0 {
            return Err("a latitude is beyond 90°; longitude must come first".into());
        }
        let origin = *self.0.get_or_init(|| Origin::new(system, extent));
        if origin.system != system {
            let [own, earlier] = [system, origin.system].map(System::describe);
            return Err(format!("is in {own}, but an earlier file is in {earlier}; convert one of them"));
        }
        Ok(origin)
    }

    pub fn get(&self) -> Origin {
        self.0.get().copied().unwrap_or(Origin::KEPT)
    }
}
