//! GML's surfaces and solids, flattened into polygons, links and placed templates.

use std::ops::Range;
use std::path::Path;

use glam::{DAffine3, DMat4, DVec3};

use crate::Result;
use crate::geometry::polygon;
use crate::import::xml::{Element, numbers};

/// A `gml:id`, by its hash. Large files have millions, and their text would take more memory than their points.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Id(u64);

impl Id {
    /// Of an id, or of a link to it.
    pub fn of(text: &str) -> Self {
        Self(twox_hash::XxHash3_128::oneshot(text.trim().trim_start_matches('#').as_bytes()) as u64)
    }
}

pub struct Ring {
    pub id: Option<Id>,
    pub points: Range<usize>,
}

pub enum Item {
    /// Its outline and then its holes, in [`Geometry::rings`].
    Polygon(Range<usize>),
    Link {
        to: Id,
        line: usize,
    },
    /// The items that follow, up to `end`, are a template with coordinates of its own.
    Instance {
        end: usize,
        matrix: Box<DAffine3>,
        anchor: DVec3,
    },
}

/// All geometry of one city object.
#[derive(Default)]
pub struct Geometry {
    pub items: Vec<Item>,
    pub rings: Vec<Ring>,
    pub points: Vec<DVec3>,
    /// The items of each geometry that has an id, inner ones first.
    pub named: Vec<(Id, Range<usize>)>,
    /// The first `srsName`.
    pub system: Option<String>,
}

/// The first `srsName` in an element.
pub fn system_in(element: &Element) -> Option<String> {
    element.descendants().find_map(|inner| inner.attribute("srsName")).map(Into::into)
}

impl Geometry {
    /// Returns the items of a property that holds a geometry.
    pub fn add(&mut self, path: &Path, property: &Element) -> Result<Range<usize>> {
        let first = self.items.len();
        self.add_any(path, property, None)?;
        Ok(first..self.items.len())
    }

    pub fn shrink(&mut self) {
        self.items.shrink_to_fit();
        self.rings.shrink_to_fit();
        self.points.shrink_to_fit();
        self.named.shrink_to_fit();
    }

    /// The points that are in the file's reference system, and not a template's own.
    pub fn placed_points(&self) -> impl Iterator<Item = DVec3> {
        let mut template_end = 0;
        self.items
            .iter()
            .enumerate()
            .flat_map(move |(number, item)| match item {
                _ if number < template_end => &[],
                Item::Polygon(rings) => &self.points[self.points_of(rings)],
                Item::Instance { end, anchor, .. } => {
                    template_end = *end;
                    std::slice::from_ref(anchor)
                }
                Item::Link { .. } => &[],
            })
            .copied()
    }

    pub fn points_of(&self, rings: &Range<usize>) -> Range<usize> {
        self.rings[rings.start].points.start..self.rings[rings.end - 1].points.end
    }

    /// `dimension` is the `srsDimension` of the elements around this one.
    fn add_any(&mut self, path: &Path, element: &Element, dimension: Option<&str>) -> Result<()> {
        let (first, dimension) = (self.items.len(), element.attribute("srsDimension").or(dimension));
        self.system = self.system.take().or(element.attribute("srsName").map(Into::into));
        match (&*element.name, element.attribute("href")) {
            (
                "MultiCurve" | "LineString" | "CompositeCurve" | "Curve" | "Point" | "MultiPoint"
                | "appearance",
                _,
            ) => {}
            (name, _)
                if name.ends_with("Curve") || name.ends_with("Intersection") || name.ends_with("Network") => {
            }
            ("Polygon" | "PolygonPatch" | "Triangle" | "Rectangle", _) => {
                self.add_polygon(path, element, dimension)?
            }
            ("ImplicitGeometry", _) => self.add_instance(path, element)?,
            (_, Some(link)) if element.children.is_empty() => {
                self.items.push(Item::Link { to: Id::of(link), line: element.line })
            }
            _ => element.children.iter().try_for_each(|child| self.add_any(path, child, dimension))?,
        }
        self.named.extend(element.attribute("id").map(|id| (Id::of(id), first..self.items.len())));
        Ok(())
    }

    fn add_polygon(&mut self, path: &Path, element: &Element, dimension: Option<&str>) -> Result<()> {
        let first = self.rings.len();
        let outline = element.child("exterior").or(element.child("outerBoundaryIs"));
        let holes = element.children_named("interior").chain(element.children_named("innerBoundaryIs"));
        for ring in outline
            .into_iter()
            .chain(holes.filter(|_| outline.is_some()))
            .filter_map(|boundary| boundary.children.first())
        {
            let start = self.points.len();
            read_points(path, ring, dimension, &mut self.points)?;
            if self.points.len() > start + 1 && self.points.last() == self.points.get(start) {
                self.points.pop();
            }
            if self.points.len() < start + 3 && self.rings.len() > first {
                self.points.truncate(start);
                continue;
            }
            self.rings.push(Ring { id: ring.attribute("id").map(Id::of), points: start..self.points.len() });
        }
        if self.rings.len() > first {
            let rings = self.rings[first..].iter().map(|ring| &self.points[ring.points.clone()]);
            polygon::check(rings).map_err(|cause| element.error(path, cause))?;
            self.items.push(Item::Polygon(first..self.rings.len()));
        }
        Ok(())
    }

    fn add_instance(&mut self, path: &Path, element: &Element) -> Result<()> {
        let matrix = match element.child("transformationMatrix") {
            None => DAffine3::IDENTITY,
            Some(matrix) => {
                let rows: [f64; 16] = (numbers(path, matrix).collect::<Result<Vec<_>>>()?.try_into())
                    .map_err(|_| matrix.error(path, "needs 16 numbers"))?;
                DAffine3::from_mat4(DMat4::from_cols_array(&rows).transpose())
            }
        };
        let mut anchor = Vec::new();
        element
            .child("referencePoint")
            .map_or(Ok(()), |point| read_points(path, point, None, &mut anchor))?;
        let &anchor = anchor.first().ok_or_else(|| element.error(path, "has no <referencePoint>"))?;
        // A template's own `srsName` says nothing about the city's.
        let (place, system) =
            (self.items.len(), self.system.clone().or(element.child("referencePoint").and_then(system_in)));
        self.items.push(Item::Polygon(0..0));
        let template = element.child("relativeGMLGeometry").or(element.child("relativeGeometry"));
        template.map_or(Ok(()), |template| self.add_any(path, template, None))?;
        self.items[place] = Item::Instance { end: self.items.len(), matrix: Box::new(matrix), anchor };
        self.system = system;
        Ok(())
    }
}

/// The points of a ring or of a point, however they are written.
fn read_points(
    path: &Path,
    element: &Element,
    dimension: Option<&str>,
    points: &mut Vec<DVec3>,
) -> Result<()> {
    let dimension = element.attribute("srsDimension").or(dimension);
    let mut add = |numbers: &[f64], width: usize| {
        if !(2..=3).contains(&width) || !numbers.len().is_multiple_of(width) {
            return Err(element
                .error(path, format!("{} numbers are no points of {width} coordinates", numbers.len())));
        }
        points.extend(
            numbers
                .chunks(width)
                .map(|point| DVec3::new(point[0], point[1], point.get(2).copied().unwrap_or(0.0))),
        );
        Ok(())
    };
    match &*element.name {
        "posList" => add(
            &numbers(path, element).collect::<Result<Vec<_>>>()?,
            dimension.map_or(3, |text| text.trim().parse().unwrap_or(0)),
        ),
        "pos" => numbers(path, element)
            .collect::<Result<Vec<_>>>()
            .and_then(|numbers| add(&numbers, numbers.len())),
        "coordinates" => element.text.split_ascii_whitespace().try_for_each(|point| {
            let numbers = point.split(',').map(crate::settings::parse_number).collect::<Result<Vec<_>, _>>();
            numbers
                .map_err(|cause| element.error(path, cause))
                .and_then(|numbers| add(&numbers, numbers.len()))
        }),
        _ => element.children.iter().try_for_each(|child| read_points(path, child, dimension, points)),
    }
}
