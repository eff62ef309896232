//! What OpenStreetMap's tags mean, and their values as people type them.

use std::ops::RangeInclusive;

use super::{Feature, roads};
use glam::DVec2;

use crate::geometry::roof::{Ridge, Shape};
use crate::import::city::attributes::Attributes;
use crate::import::city::omissions::Omissions;
use crate::scene::material::Role;

/// What a feature is drawn as.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Building,
    Part,
    /// Water, green or road on the ground.
    Cover(Role),
    Tree,
    /// A line with the sea to its right.
    Coast,
}

#[rustfmt::skip]
const COVERS: [(Role, &str, &[&str]); 8] = [
    (Role::Water, "natural", &["water", "bay"]),
    (Role::Water, "landuse", &["reservoir", "basin"]),
    (Role::Water, "waterway", &["river", "riverbank", "canal", "stream", "ditch", "dock"]),
    (Role::Green, "leisure", &["park", "garden", "pitch", "playground", "golf_course"]),
    (Role::Green, "natural", &["wood", "scrub", "grassland", "heath"]),
    (Role::Green, "landuse", &[
        "grass", "forest", "meadow", "orchard", "vineyard", "farmland", "cemetery", "allotments",
        "village_green", "recreation_ground",
    ]),
    (Role::Road, "place", &["square"]),
    (Role::Road, "amenity", &["parking", "marketplace"]),
];

/// Keys that show an area to be something other than a bare footprint.
#[rustfmt::skip]
const OTHER_AREAS: [&str; 32] = [
    "building", "building:part", "landuse", "natural", "leisure", "amenity", "boundary", "place",
    "railway", "barrier", "man_made", "indoor", "aeroway", "power", "tourism", "military", "historic",
    "shop", "office", "craft", "healthcare", "emergency", "public_transport", "sport", "golf", "playground",
    "waterway", "water", "wetland", "landcover", "geological", "aerialway",
];
/// Ways that are planned, lie indoors, or only repeat the street beside them.
const HIDDEN_WAYS: [(&str, &[&str]); 4] = [
    ("highway", &["proposed", "construction", "corridor", "elevator", "platform", "abandoned", "razed"]),
    ("footway", &["sidewalk", "crossing"]),
    ("cycleway", &["sidewalk", "crossing"]),
    ("indoor", &["yes"]),
];

pub fn is_underground(tags: &Attributes) -> bool {
    tags.is("location", &["underground"])
        || tags.is("parking", &["underground"])
        || tags.has("is_underground")
        || tags.is("tunnel", &["yes", "culvert"])
}

impl Kind {
    /// In a file of footprints, a polygon without a telling tag is a building; `has_footprints` says so.
    pub fn of(feature: &Feature, has_footprints: bool) -> Option<Self> {
        let tags = &feature.tags;
        let (is_area, is_line) = (!feature.polygons.is_empty(), !feature.lines.is_empty());
        let is_rail = is_line && tags.is("railway", &roads::RAILS);
        let is_way = (tags.has("highway") || tags.has("area:highway") || is_rail)
            && !HIDDEN_WAYS.iter().any(|(key, words)| tags.is(key, words));
        let cover = COVERS.iter().find(|(_, key, words)| tags.is(key, words)).map(|&(role, ..)| role);
        let is_bare = || !tags.has("highway") && OTHER_AREAS.iter().all(|key| tags.get(key).is_none());
        // Overture's parts name their building. An underground part is not drawn, but covers its share of that.
        let is_part = tags.has("building:part") || tags.has("building_id") && !tags.has("building");
        match cover.or(is_way.then_some(Role::Road)) {
            _ if is_area && is_part && !tags.has("building") => Some(Self::Part),
            _ if is_underground(tags) => None,
            _ if is_area && tags.has("building") => Some(Self::Building),
            Some(role) if is_area || is_line && (is_way || tags.has("waterway")) => Some(Self::Cover(role)),
            _ if tags.is("natural", &["tree"]) && !feature.points.is_empty() => Some(Self::Tree),
            _ if tags.is("natural", &["tree_row"]) && is_line => Some(Self::Tree),
            _ if tags.is("natural", &["coastline"]) && is_line && !has_footprints => Some(Self::Coast),
            _ => (is_area && has_footprints && is_bare()).then_some(Self::Building),
        }
    }
}

/// Reads the values of one feature, and counts those that make no sense.
pub struct Reader<'a> {
    pub feature: &'a Feature,
    pub omissions: &'a mut Omissions,
}

impl Reader<'_> {
    fn read<T>(&mut self, key: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        let text = self.feature.tags.text(key)?;
        let value = parse(&text.to_lowercase());
        if value.is_none() {
            self.omissions.add(format!("unreadable `{key}`"), &format!("\"{text}\" on {}", self.feature.id));
        }
        value
    }

    /// In metres.
    pub fn length(&mut self, key: &str, range: RangeInclusive<f64>) -> Option<f64> {
        self.read(key, |text| quantity(text, metres_in).filter(|length| range.contains(length)))
    }

    pub fn count(&mut self, key: &str) -> Option<f64> {
        self.read(key, |text| quantity(text, |unit| unit.is_empty().then_some(1.0)).filter(|&n| n <= 200.0))
    }

    /// In degrees.
    pub fn pitch(&mut self) -> Option<f64> {
        let degrees_in = |unit: &str| ["", "°", "deg", "degrees"].contains(&unit).then_some(1.0);
        self.read("roof:angle", |text| quantity(text, degrees_in).filter(|&angle| angle <= 85.0))
    }

    /// Shapes that are not built get the nearest one that is.
    pub fn shape(&mut self) -> Option<Shape> {
        self.read("roof:shape", |text| match text.replace(['_', ' '], "-").as_str() {
            "flat" | "skillion" | "lean-to" | "shed" | "sawtooth" | "butterfly" => Some(Shape::Flat),
            "gabled" | "gable" | "pitched" | "gambrel" | "saltbox" | "round" | "crosspitched" => {
                Some(Shape::Gable)
            }
            "hipped" | "hip" | "half-hipped" | "side-hipped" | "hipped-and-gabled" | "mansard" => {
                Some(Shape::Hip)
            }
            "pyramidal" | "pyramid" | "cone" | "conical" | "spire" => Some(Shape::Pyramid),
            "dome" | "onion" => Some(Shape::Dome),
            _ => None,
        })
    }

    /// `roof:direction` is the way that a slope faces, so the ridge runs across it.
    pub fn ridge(&mut self) -> Option<Ridge> {
        const POINTS: [&str; 16] = [
            "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw",
            "nnw",
        ];
        let bearing = |text: &str| {
            let point = POINTS.iter().position(|point| *point == text).map(|point| 22.5 * point as f64);
            point.or_else(|| {
                quantity(text, |unit| ["", "°"].contains(&unit).then_some(1.0))
                    .filter(|&degrees| degrees <= 360.0)
            })
        };
        if let Some(degrees) = self.read("roof:direction", bearing) {
            return Some(Ridge::Towards(DVec2::from_angle(-degrees.to_radians())));
        }
        self.read("roof:orientation", |text| match text {
            "along" => Some(Ridge::Along),
            "across" => Some(Ridge::Across),
            _ => None,
        })
    }
}

fn metres_in(unit: &str) -> Option<f64> {
    match unit {
        "" | "m" | "meter" | "meters" | "metre" | "metres" | "м" => Some(1.0),
        "cm" => Some(0.01),
        "'" | "′" | "’" | "ft" | "feet" | "foot" => Some(0.3048),
        "\"" | "''" | "″" | "”" | "in" | "inch" | "inches" => Some(0.0254),
        _ => None,
    }
}

/// Reads a number and its unit, or feet and then inches. Of a list with `;`, it gives the largest.
fn quantity(text: &str, size_of: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || letter == '.' || letter == ',';
    let term = |text: &str| {
        let (number, rest) = text.split_at(text.find(|letter| !is_numeric(letter)).unwrap_or(text.len()));
        let unit = rest.find(|letter: char| letter.is_ascii_digit()).map_or(rest, |end| &rest[..end]);
        let size = size_of(unit.trim().trim_end_matches('.'))?;
        // Where lengths are in feet, a comma before three digits parts the thousands.
        let has_thousands = Some(size) == metres_in("ft")
            && number
                .split(',')
                .skip(1)
                .all(|group| group.split('.').next().is_some_and(|digits| digits.len() == 3));
        Some((
            number.replace(',', if has_thousands { "" } else { "." }).parse::<f64>().ok()?,
            size,
            number.len() + unit.len(),
        ))
    };
    let single = |text: &str| {
        let hedges = ["~", "ca.", "approx.", "about"];
        let text = hedges.iter().fold(text.trim(), |text, hedge| text.trim_start_matches(hedge)).trim();
        let (number, size, read) = term(text)?;
        if read == text.len() {
            return Some(number * size);
        }
        let (inches, inch, rest) = term(&text[read..])?;
        let is_imperial = Some(size) == metres_in("ft") && (inch == 1.0 || Some(inch) == metres_in("in"));
        (is_imperial && read + rest == text.len()).then_some((number + inches / 12.0) * size)
    };
    text.split(';').try_fold(0.0, |largest: f64, item| Some(largest.max(single(item)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_read_as_people_type_them() {
        let read = |text| quantity(text, metres_in).map(|metres| (metres * 1e3).round() / 1e3);
        for (text, metres) in [("12.13 m", 12.13), ("3,5", 3.5), ("8m.", 8.0), ("~ 9", 9.0), ("6;12", 12.0)] {
            assert_eq!(read(text), Some(metres), "{text}");
        }
        assert_eq!(["10 ft", "10'"].map(read), [Some(3.048); 2]);
        assert_eq!(["7'6\"", "7 ft 6 in", "7′ 6″", "7'6"].map(read), [Some(2.286); 4]);
        assert_eq!(["", "tall", "-3", "3-4", "1.2.3", "3 4", "5 storeys", "nan", "1e9"].map(read), [None; 9]);
    }
}
