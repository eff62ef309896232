//! STL, as text and binary.
//!
//! A facet's normal only repeats its winding, and is often zero or wrong, so it is not read.

use std::path::Path;

use glam::{DVec3, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::source::{self, coordinate, fields, statements};
use super::stem;
use super::surface::Surface;
use crate::base::color::{self, Color};
use crate::base::limits;
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::{Dropped, Smoothing};
use crate::{Error, Result, Settings};

/// 80 bytes of any content, and the number of triangles.
const HEADER: usize = 84;
/// A normal, three corners, and two spare bytes.
const RECORD: usize = 50;

pub fn read(path: &Path, bytes: &[u8], settings: &Settings) -> Result<Content> {
    let mut content = Content::default();
    let mut dropped = Dropped::default();
    let promised =
        bytes.get(80..).and_then(<[u8]>::first_chunk).map_or(0, |&count| u32::from_le_bytes(count));
    // Many binary files start with "solid" as text does, so the size decides first.
    let size_fits = bytes.len() as u64 == HEADER as u64 + RECORD as u64 * u64::from(promised);
    let text = if size_fits { None } else { source::decode_with(path, bytes, settings).ok() };
    if let Some(text) = text.filter(|text| has_keywords(text)) {
        content.warnings.extend(text.warning(path));
        read_text(path, &text, &mut content, &mut dropped)?;
    } else {
        read_binary(path, bytes, promised as usize, &mut content, &mut dropped)
            .map_err(|cause| Error::input(path, cause))?;
    }
    content.warn_dropped(path, dropped);
    Ok(content)
}

fn has_keywords(text: &str) -> bool {
    text.split_whitespace()
        .any(|word| ["facet", "endsolid"].iter().any(|known| word.eq_ignore_ascii_case(known)))
}

/// STL repeats a vertex for each of its facets. Sharing them saves five sixths of the memory.
#[derive(Default)]
struct Solid {
    surface: Surface,
    known: FxHashMap<([u64; 3], u16), u32>,
}

impl Solid {
    /// Vertices of different `paint` stay apart.
    fn vertex(&mut self, position: DVec3, paint: u16) -> u32 {
        *self.known.entry((position.to_array().map(f64::to_bits), paint)).or_insert_with(|| {
            self.surface.positions.push(position);
            self.surface.positions.len() as u32 - 1
        })
    }
}

fn read_text(path: &Path, text: &str, content: &mut Content, dropped: &mut Dropped) -> Result<()> {
    content.add_material(Material::default());
    let (mut solid, mut name) = (Solid::default(), stem(path));
    let mut corners = Vec::new();
    let mut last_line = 1;
    for statement in statements(text) {
        let (keyword, rest) = statement.split();
        let fail = |cause| Error::at_line(path, statement.line, cause);
        last_line = statement.line;
        if keyword.eq_ignore_ascii_case("vertex") {
            corners.push(solid.vertex(position(rest).map_err(fail)?, 0));
            continue;
        }
        if !corners.is_empty() {
            solid.surface.add_polygon(&corners, 0, Smoothing::Unsaid).map_err(fail)?;
            corners.clear();
        }
        // Some exporters write no space between `endsolid` and the name.
        let keyword_in_lower_case = keyword.to_ascii_lowercase();
        match if keyword_in_lower_case.starts_with("endsolid") { "endsolid" } else { &keyword_in_lower_case }
        {
            "solid" | "endsolid" => {
                if !solid.known.is_empty() {
                    std::mem::take(&mut solid).surface.finish(&name, content, dropped);
                }
                name = if rest.is_empty() { stem(path) } else { rest.into() };
            }
            "facet" | "outer" | "outerloop" | "endloop" | "endfacet" | "end" | "color" => {}
            _ => return Err(fail(format!("`{keyword}` is not an STL statement"))),
        }
    }
    if !corners.is_empty() {
        return Err(Error::at_line(path, last_line, "the file is cut off within a facet"));
    }
    if !solid.known.is_empty() {
        solid.surface.finish(&name, content, dropped);
        content.warn(path, "there is no `endsolid`, so the file may be cut off");
    }
    Ok(())
}

fn position(rest: &str) -> Result<DVec3, String> {
    let numbers = fields(rest).map(coordinate).collect::<Result<Vec<_>, _>>()?;
    match *numbers {
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(format!("a vertex has 3 coordinates; this has {}", numbers.len())),
    }
}

fn read_binary(
    path: &Path,
    bytes: &[u8],
    promised: usize,
    content: &mut Content,
    dropped: &mut Dropped,
) -> Result<(), String> {
    let (header, body) =
        bytes.split_at_checked(HEADER).ok_or("it has no `facet`, and is too short for binary STL")?;
    let (records, spare) = body.as_chunks::<RECORD>();
    // A program that streams its output cannot go back to fill in the count.
    let count = if promised == 0 && spare.is_empty() { records.len() } else { promised };
    if count > records.len() {
        return Err(format!(
            "the header promises {count} triangles, but the file has room for {}; it is cut off, or is not STL",
            records.len()
        ));
    }
    limits::check("triangles", count, limits::TRIANGLES)?;
    if count < records.len() {
        content.warn(
            path,
            format!("{} bytes after the last triangle are not read", body.len() - count * RECORD),
        );
    }

    let paints = Paints::new(header);
    let paint_of = |record: &[u8; RECORD]| u16::from_le_bytes([record[48], record[49]]);
    let is_painted = records[..count].iter().any(|record| paints.color(paint_of(record)).is_some());
    let mut solid = Solid::default();
    for record in &records[..count] {
        let numbers = record.as_chunks::<4>().0;
        let paint = if is_painted { paint_of(record) } else { 0 };
        let corners = [3, 6, 9].map(|first| {
            solid.vertex(DVec3::from([0, 1, 2].map(|i| f32::from_le_bytes(numbers[first + i]).into())), paint)
        });
        if is_painted {
            let color = paints.color(paint).unwrap_or(Material::default().color);
            solid.surface.mesh.colors.resize(solid.surface.positions.len(), color);
        }
        solid.surface.add_polygon(&corners, 0, Smoothing::Unsaid)?;
    }
    content.add_material(if is_painted { Material::white() } else { Material::default() });
    solid.surface.finish(&stem(path), content, dropped);
    Ok(())
}

/// The two conventions that keep a 15-bit colour in a record's spare bytes.
enum Paints {
    /// The top bit is set if the facet has a colour. Blue is lowest.
    VisCam,
    /// The top bit is set if the facet has the header's colour. Red is lowest.
    Magics(Color),
}

impl Paints {
    fn new(header: &[u8]) -> Self {
        match header.windows(9).find(|window| window.starts_with(b"COLOR=")) {
            Some(&[.., r, g, b]) => Self::Magics(Color([r, g, b])),
            _ => Self::VisCam,
        }
    }

    fn color(&self, paint: u16) -> Option<Vec4> {
        let channels = |shifts: [u16; 3]| {
            Vec3::from(shifts.map(|shift| color::decode(f32::from(paint >> shift & 31) / 31.0)))
        };
        let linear = match (self, paint >> 15) {
            (Self::VisCam, 0) => return None,
            (Self::VisCam, _) => channels([10, 5, 0]),
            // Programs that only copy the header leave every facet at 0, and do not mean black.
            (Self::Magics(_), 0) if paint != 0 => channels([0, 5, 10]),
            (Self::Magics(whole), _) => whole.linear(),
        };
        Some(linear.extend(1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn painted(header: &[u8], paints: [u16; 2]) -> Vec<Vec4> {
        let mut bytes = header.to_vec();
        bytes.resize(80, b' ');
        bytes.extend(2u32.to_le_bytes());
        for paint in paints {
            bytes.extend(
                [0., 0., 0., 0., 0., 0., 1., 0., 0., 0., 1., 0.].into_iter().flat_map(f32::to_le_bytes),
            );
            bytes.extend(paint.to_le_bytes());
        }
        let content = read(Path::new("a.stl"), &bytes, &Settings::default()).unwrap();
        content.objects[0].mesh.colors.iter().step_by(3).copied().collect()
    }

    #[test]
    fn both_colour_conventions_are_read() {
        let [red, green, blue] = [Vec3::X, Vec3::Y, Vec3::Z].map(|color| color.extend(1.0));
        assert_eq!(painted(b"", [0x8000 | 31, 0x8000 | 31 << 10]), [blue, red]);
        assert_eq!(painted(b"part COLOR=\0\xff\0\xff", [31, 0x8000]), [red, green]);
        assert_eq!(painted(b"", [0, 0x2020]), []);
    }
}
