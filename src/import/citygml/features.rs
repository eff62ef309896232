//! A city object with its parts, attributes and surface types. The three versions name these alike.

use std::ops::Range;
use std::path::Path;

use super::appearance::Appearances;
use super::geometry::Geometry;
use crate::Result;
use crate::import::city::attributes::{Attributes, Keys};
use crate::import::city::surfaces::role_of_surface;
use crate::import::xml::{Element, Name};
use crate::scene::material::Role;

/// What becomes one object of the scene.
#[derive(Default)]
pub struct Family {
    /// The whole comes first.
    pub members: Vec<Member>,
    pub geometry: Geometry,
}

pub struct Member {
    pub id: String,
    pub kind: Name,
    pub attributes: Attributes,
    pub shapes: Vec<Shape>,
}

/// One geometry of a member, or of one of its surfaces.
pub struct Shape {
    pub level: u8,
    pub role: Option<Role>,
    /// In the family's [`Geometry::items`].
    pub items: Range<usize>,
}

/// In GML, objects have capitalised names, and their properties do not.
pub fn is_feature(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The families of one element at the top of the file: one, unless it is a group.
pub fn read(path: &Path, element: &Element, keys: &mut Keys) -> Result<(Vec<Family>, Appearances)> {
    let mut reader = Reader { path, keys, family: Family::default(), appearances: Appearances::default() };
    let (mut families, mut pending) = (Vec::new(), vec![element]);
    while let Some(element) = pending.pop() {
        if element.name == "CityObjectGroup" {
            // A group's own geometry is only its outline.
            let members = element.children_named("groupMember").flat_map(|member| &member.children);
            pending.extend(members.flat_map(|member| {
                member.child("groupMember").map_or(std::slice::from_ref(member), |role| &role.children)
            }));
        } else {
            reader.add_member(element)?;
            reader.family.geometry.shrink();
            families.push(std::mem::take(&mut reader.family));
        }
    }
    Ok((families, reader.appearances))
}

struct Reader<'a> {
    path: &'a Path,
    keys: &'a mut Keys,
    family: Family,
    appearances: Appearances,
}

/// The level of detail of a property that holds surfaces, such as `lod2MultiSurface`.
fn level_of(name: &str) -> Option<u8> {
    match name.as_bytes() {
        [b'l', b'o', b'd', digit @ b'0'..=b'4', ..] => Some(digit - b'0'),
        b"tin" => Some(1),
        _ => None,
    }
}

impl Reader<'_> {
    fn add_member(&mut self, element: &Element) -> Result<()> {
        let id = element
            .attribute("id")
            .map_or_else(|| format!("{} at line {}", &*element.name, element.line), Into::into);
        let attributes = self.attributes(element);
        self.family.members.push(Member { id, kind: element.name.clone(), attributes, shapes: Vec::new() });
        self.add_properties(element, self.family.members.len() - 1, None)
    }

    /// `element` is the member with this number, or one of its surfaces.
    fn add_properties(&mut self, element: &Element, member: usize, role: Option<Role>) -> Result<()> {
        for property in &element.children {
            match (&*property.name, level_of(&property.name)) {
                // A roof's outline lies above the footprint, and would float.
                ("lod0RoofEdge", _) if element.child("lod0FootPrint").is_some() => {}
                (_, Some(level)) => {
                    let items = self.family.geometry.add(self.path, property)?;
                    if !items.is_empty() {
                        self.family.members[member].shapes.push(Shape { level, role, items });
                    }
                    for appearance in property.descendants().filter(|inner| inner.name == "Appearance") {
                        self.appearances.read_whole(self.path, appearance)?;
                    }
                }
                ("address", _) => {}
                _ => property.children.iter().try_for_each(|inner| self.add_inner(inner, member))?,
            }
        }
        Ok(())
    }

    fn add_inner(&mut self, inner: &Element, member: usize) -> Result<()> {
        let has_geometry = || inner.descendants().any(|element| level_of(&element.name).is_some());
        match (&*inner.name, role_of_surface(&inner.name)) {
            ("Appearance", _) => self.appearances.read_whole(self.path, inner),
            ("Envelope", _) => {
                self.family.geometry.system =
                    self.family.geometry.system.take().or(super::geometry::system_in(inner));
                Ok(())
            }
            (name, role) if role.is_some() || name.ends_with("Surface") || name.ends_with("TrafficArea") => {
                self.add_properties(inner, member, role)
            }
            (name, _) if is_feature(name) && has_geometry() => self.add_member(inner),
            _ => Ok(()),
        }
    }

    fn attributes(&mut self, element: &Element) -> Attributes {
        let mut attributes = Attributes::default();
        for property in &element.children {
            // CityGML 3 wraps a generic attribute once more, and has its name as an element.
            let generic =
                property.children.first().filter(|_| property.name == "genericAttribute").unwrap_or(property);
            let name = generic.attribute("name").or(generic.child("name").map(|name| name.text.trim()));
            match name.zip(generic.child("value")) {
                Some((name, value)) => attributes.add_text(name, &value.text, self.keys),
                None if property.children.is_empty() => {
                    attributes.add_text(&property.name, &property.text, self.keys)
                }
                None => {}
            }
        }
        attributes
    }
}
