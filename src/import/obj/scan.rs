//! Checks an OBJ file line by line and spells it again for tobj.
//!
//! tobj names no line in its errors, skips smoothing groups, reads a three-point polyline as a
//! face, and misaligns attributes that only some corners have. So every statement is checked
//! here, and tobj gets a file in which each corner has all three indices.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::base::limits;
use crate::import::source::{coordinate, fields, statements};
use crate::scene::mesh::Smoothing;
use crate::{Error, Result};

pub struct Face {
    pub material: u32,
    pub smoothing: Smoothing,
}

/// The faces and lines that carry one name.
pub struct Group {
    pub name: String,
    /// The `o` that a `g` stands under.
    pub parent: Option<String>,
    /// Whether its name is from a `g` line.
    pub is_group: bool,
    pub faces: Vec<Face>,
    spelling: String,
}

#[derive(Default)]
pub struct Scan {
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    /// What follows each `usemtl`; faces before any have the empty name.
    pub materials: Vec<String>,
    pub has_colors: bool,
    /// Faces with fewer than three corners.
    pub stubs: usize,
    /// The value of a full vertex colour: 1 or 255.
    pub white: f64,
    groups: Vec<Group>,
    attributes: String,
    ignored: BTreeSet<&'static str>,
}

impl Scan {
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn spelling(&self) -> impl BufRead + '_ {
        let groups = Pieces { current: &[], rest: self.groups.iter() };
        BufReader::new(self.attributes.as_bytes().chain(groups))
    }

    pub fn ignored_warning(&self) -> Option<String> {
        let kinds: Vec<_> = self.ignored.iter().copied().collect();
        (!kinds.is_empty()).then(|| format!("{} are not drawn", kinds.join(" and ")))
    }
}

/// Reads the groups' text one after another.
struct Pieces<'a> {
    current: &'a [u8],
    rest: std::slice::Iter<'a, Group>,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.current.is_empty() {
            self.current = self.rest.next().map_or(&[], |group| group.spelling.as_bytes());
        }
        self.current.read(buffer)
    }
}

/// The three kinds of attribute, in the order of a corner's indices.
const ATTRIBUTES: [(&str, &str); 3] = [("v", "vertex"), ("vt", "texture coordinate"), ("vn", "normal")];

#[derive(Default)]
struct Scanner {
    scan: Scan,
    /// How many of each attribute the file has, and how many have been passed.
    total: [usize; 3],
    passed: [usize; 3],
    object: Option<String>,
    name: String,
    group: Option<usize>,
    groups_by_name: HashMap<(Option<String>, String), usize>,
    material: u32,
    materials_by_name: HashMap<String, u32>,
    smoothing: Option<Smoothing>,
}

pub fn scan(path: &Path, text: &str) -> Result<Scan> {
    let mut scanner = Scanner { name: crate::import::stem(path), ..Scanner::default() };
    scanner.use_material("");
    scanner.scan.white = 1.0;
    // A corner without a texture coordinate or a normal points at these.
    scanner.scan.attributes.push_str("vt 0 0\nvn 0 0 0\n");

    // Faces may refer to vertices that come later, so they are counted first.
    let mut triangles = 0;
    for statement in statements(text) {
        let (keyword, rest) = statement.split();
        if let Some(kind) = ATTRIBUTES.iter().position(|(known, _)| known.eq_ignore_ascii_case(keyword)) {
            scanner.total[kind] += 1;
            if kind == 0 && fields(rest).count() >= 6 {
                scanner.scan.has_colors = true;
                // Scanners write colours from 0 to 255.
                if fields(rest).skip(3).take(3).any(|word| word.parse().is_ok_and(|value: f64| value > 2.0)) {
                    scanner.scan.white = 255.0;
                }
            }
        } else if keyword.eq_ignore_ascii_case("f") {
            triangles += fields(rest).count().saturating_sub(2);
        }
    }
    limits::check("triangles", triangles, limits::TRIANGLES).map_err(|cause| Error::input(path, cause))?;

    for statement in statements(text) {
        let (keyword, rest) = statement.split();
        scanner.statement(keyword, rest).map_err(|cause| Error::at_line(path, statement.line, cause))?;
    }
    Ok(scanner.scan)
}

impl Scanner {
    fn statement(&mut self, keyword: &str, rest: &str) -> Result<(), String> {
        match keyword {
            "v" => return self.vertex(rest),
            "vt" => return self.attribute(1, rest, 1, 2),
            "vn" => return self.attribute(2, rest, 3, 3),
            "f" | "fo" => return self.face(rest),
            "l" => return self.polyline(rest),
            "o" | "g" => self.rename(keyword == "o", rest),
            "s" => self.smoothing = Some(smoothing(fields(rest).next().unwrap_or("off"))?),
            "mtllib" => self.scan.libraries.push(rest.into()),
            "usemtl" => self.use_material(rest),
            "p" => drop(self.scan.ignored.insert("points")),
            "curv" | "curv2" | "surf" => drop(self.scan.ignored.insert("free-form curves and surfaces")),
            _ if keyword.chars().any(|letter| letter.is_ascii_uppercase()) => {
                return self.statement(&keyword.to_ascii_lowercase(), rest);
            }
            // Skipping `v1 2 3` or `v,1,2,3` would shift every later index.
            _ if keyword
                .trim_start_matches(['v', 't', 'n', 'f'])
                .starts_with(|c: char| !c.is_ascii_alphabetic()) =>
            {
                return Err(format!("`{keyword}` is not an OBJ statement"));
            }
            _ => {}
        }
        Ok(())
    }

    fn use_material(&mut self, name: &str) {
        self.material = *self.materials_by_name.entry(name.into()).or_insert_with(|| {
            self.scan.materials.push(name.into());
            self.scan.materials.len() as u32 - 1
        });
    }

    fn vertex(&mut self, rest: &str) -> Result<(), String> {
        let words = numbers(rest)?;
        // A fourth number is a weight, which only free-form geometry uses.
        let color = match words.len() {
            3 | 4 if self.scan.has_colors => format!(" {0} {0} {0}", self.scan.white),
            3 | 4 => String::new(),
            6 | 7 => format!(" {} {} {}", words[3], words[4], words[5]),
            count => {
                return Err(format!(
                    "a vertex has 3 coordinates, then a weight or a colour; this has {count} numbers"
                ));
            }
        };
        self.scan.attributes.extend(["v ", words[0], " ", words[1], " ", words[2], &color, "\n"]);
        self.passed[0] += 1;
        Ok(())
    }

    fn attribute(&mut self, kind: usize, rest: &str, least: usize, used: usize) -> Result<(), String> {
        let (keyword, name) = ATTRIBUTES[kind];
        let mut words = numbers(rest)?;
        if words.len() < least {
            return Err(format!("a {name} needs {least} numbers; this has {}", words.len()));
        }
        words.resize(used, "0");
        self.scan.attributes.extend([keyword, " ", &words.join(" "), "\n"]);
        self.passed[kind] += 1;
        Ok(())
    }

    fn face(&mut self, rest: &str) -> Result<(), String> {
        let corners = self.corners(rest)?;
        limits::check("corners of one polygon", corners.len(), limits::POLYGON_CORNERS)?;
        match corners.len() {
            ..3 => self.scan.stubs += 1,
            _ => self.add("f", &corners),
        }
        Ok(())
    }

    fn polyline(&mut self, rest: &str) -> Result<(), String> {
        for segment in self.corners(rest)?.windows(2) {
            self.add("l", segment);
        }
        Ok(())
    }

    /// The indices as tobj will count them, from 1.
    fn corners(&self, rest: &str) -> Result<Vec<[usize; 3]>, String> {
        let corner = |word: &str| {
            let mut indices = [0, 1, 1];
            for (kind, text) in word.split('/').enumerate().filter(|(_, text)| !text.is_empty()) {
                let (_, name) =
                    ATTRIBUTES.get(kind).ok_or_else(|| format!("`{word}` has more than three indices"))?;
                let index: i64 =
                    text.parse().map_err(|_| format!("`{word}` is not a list of whole indices"))?;
                let absolute = if index < 0 { self.passed[kind] as i64 + index + 1 } else { index };
                if (1..=self.total[kind] as i64).contains(&absolute) {
                    indices[kind] += absolute as usize;
                } else if kind == 0 || (self.total[kind] > 0 && index != 0) {
                    // Exporters do write indices for attributes that they leave out altogether.
                    return Err(format!("{name} {index} does not exist; the file has {}", self.total[kind]));
                }
            }
            if indices[0] == 0 { Err(format!("`{word}` names no vertex")) } else { Ok(indices) }
        };
        fields(rest).map(corner).collect()
    }

    fn rename(&mut self, is_object: bool, name: &str) {
        if is_object {
            self.object = Some(name.into());
        }
        // Exporters write a bare `g`, or `g default`, between the groups that they name.
        match &self.object {
            Some(object) if !object.is_empty() && (name.is_empty() || name == "default") => {
                self.name = object.clone()
            }
            _ if name.is_empty() => {}
            _ => self.name = name.into(),
        }
        self.group = None;
    }

    fn add(&mut self, keyword: &str, corners: &[[usize; 3]]) {
        let groups = &mut self.scan.groups;
        let index = *self.group.get_or_insert_with(|| {
            let parent = self.object.clone().filter(|object| *object != self.name);
            *self.groups_by_name.entry((parent.clone(), self.name.clone())).or_insert_with(|| {
                groups.push(Group {
                    name: self.name.clone(),
                    is_group: self.object.as_ref() != Some(&self.name),
                    parent,
                    faces: Vec::new(),
                    spelling: "o\n".into(),
                });
                groups.len() - 1
            })
        });
        let group = &mut groups[index];
        group
            .faces
            .push(Face { material: self.material, smoothing: self.smoothing.unwrap_or(Smoothing::Unsaid) });
        group.spelling.push_str(keyword);
        for [vertex, uv, normal] in corners {
            write!(group.spelling, " {vertex}/{uv}/{normal}").expect("a String grows");
        }
        group.spelling.push('\n');
    }
}

/// The statement's words, each checked to be a number.
fn numbers(rest: &str) -> Result<Vec<&str>, String> {
    fields(rest)
        .map(|word| coordinate(word).map(|number| if number.is_finite() { word } else { "NaN" }))
        .collect()
}

fn smoothing(word: &str) -> Result<Smoothing, String> {
    match word.to_lowercase().as_str() {
        "off" | "0" => Ok(Smoothing::Flat),
        "on" => Ok(Smoothing::Group(1)),
        number => {
            number.parse().map(Smoothing::Group).map_err(|_| format!("`{word}` is not a smoothing group"))
        }
    }
}
