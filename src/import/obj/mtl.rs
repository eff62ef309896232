//! OBJ's material libraries.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::import::source::{self, fields, statements};
use crate::import::texture;
use crate::scene::Content;
use crate::scene::material::{Alpha, Material, Wrap};
use crate::settings::parse_number;
use crate::{Error, Result, Settings};

/// A texture's `-s` and `-o` options.
#[derive(Clone, Copy)]
pub struct Mapping {
    scale: DVec2,
    offset: DVec2,
}

impl Mapping {
    const IDENTITY: Self = Self { scale: DVec2::ONE, offset: DVec2::ZERO };

    /// OBJ counts v from the image's bottom.
    pub fn apply(&self, uv: DVec2) -> Vec2 {
        let uv = (uv * self.scale + self.offset).as_vec2();
        Vec2::new(uv.x, 1.0 - uv.y)
    }
}

/// The materials that an OBJ file's libraries define, each with the library's path.
pub struct Library {
    defined: HashMap<String, (PathBuf, tobj::Material)>,
    is_complete: bool,
}

impl Library {
    /// A fault in a library costs only colours, so each is a warning.
    pub fn load(obj: &Path, statements: &[String], settings: &Settings, content: &mut Content) -> Self {
        let mut library = Self { defined: HashMap::new(), is_complete: true };
        // Some exporters repeat `mtllib` before every object.
        let mut seen = HashSet::new();
        let files = statements.iter().flat_map(|statement| files(obj, statement));
        for found in files.filter(|found| seen.insert(found.clone())) {
            let added =
                found.and_then(|path| library.add(path, settings, content).map_err(|e| e.to_string()));
            if let Err(cause) = added {
                library.is_complete = false;
                content.warn(obj, format!("material library {cause}; its materials are drawn grey"));
            }
        }
        library
    }

    fn add(&mut self, path: PathBuf, settings: &Settings, content: &mut Content) -> Result<()> {
        let bytes = source::read(&path)?;
        content.sources.push(path.clone());
        let text = source::decode_with(&path, &bytes, settings)?;
        content.warnings.extend(text.warning(&path));
        let spelling = spell(&path, &text, content);
        let parsed =
            tobj::load_mtl_buf(&mut spelling.as_bytes()).map_err(|cause| Error::input(&path, cause))?;
        for material in parsed.0 {
            self.defined.entry(material.name.clone()).or_insert((path.clone(), material));
        }
        Ok(())
    }

    /// Adds one material for each of `names`, in order, and returns their texture mappings.
    pub fn add_materials(
        &self,
        obj: &Path,
        names: &[String],
        plain: &Material,
        content: &mut Content,
    ) -> Vec<Mapping> {
        let mut textures = texture::Files::default();
        let add = |name: &String| {
            let (material, mapping) = match self.defined.get(name) {
                Some((path, material)) => convert(path, material, &mut textures, content),
                None => {
                    if self.is_complete && !name.is_empty() {
                        content.warn(obj, format!("material `{name}` is not defined, and is drawn grey"));
                    }
                    (Material { name: name.clone(), ..plain.clone() }, Mapping::IDENTITY)
                }
            };
            content.add_material(material);
            mapping
        };
        names.iter().map(add).collect()
    }
}

/// What `mtllib` names: one file with spaces in its name, or several, in which a backslash may
/// protect a space.
fn files(obj: &Path, statement: &str) -> Vec<Result<PathBuf, String>> {
    let whole = source::resolve(obj, statement);
    if whole.is_ok() {
        return vec![whole];
    }
    // Text holds no zero bytes, so one can stand in for a protected space.
    let protected = statement.replace("\\ ", "\0");
    let names = protected.split_whitespace().map(|name| name.replace('\0', " "));
    let several: Vec<_> = names.map(|name| source::resolve(obj, &name)).collect();
    if several.iter().any(Result::is_ok) { several } else { vec![whole] }
}

/// The statements that matter, in the spelling that tobj expects.
fn spell(path: &Path, text: &str, content: &mut Content) -> String {
    let mut spelling = String::new();
    for statement in statements(text) {
        let (keyword, rest) = statement.split();
        let known = ["newmtl", "map_Kd", "map_d", "Kd", "Ke", "d", "Tr", "Ns", "Pr", "Pm"];
        let Some(keyword) = known.into_iter().find(|known| known.eq_ignore_ascii_case(keyword)) else {
            continue;
        };
        match argument(keyword, rest) {
            _ if rest.is_empty() && keyword.starts_with("map_") => {}
            Ok(argument) => spelling.extend([keyword, " ", &argument, "\n"]),
            Err(cause) => content.warn(path, format!("line {} is left out: {cause}", statement.line)),
        }
    }
    spelling
}

fn argument(keyword: &str, rest: &str) -> Result<String, String> {
    match keyword {
        // Without a name it still ends the material before it.
        "newmtl" if rest.is_empty() => return Ok("unnamed".into()),
        "newmtl" | "map_Kd" | "map_d" => return Ok(rest.into()),
        _ if rest.starts_with("spectral") || rest.starts_with("xyz") => {
            return Err("spectral and CIE XYZ colours are not read".into());
        }
        _ => {}
    }
    let words = fields(rest).filter(|word| *word != "-halo");
    match (words.map(parse_number).collect::<Result<Vec<_>, _>>()?.as_slice(), keyword) {
        ([grey], "Kd" | "Ke") => Ok(format!("{grey} {grey} {grey}")),
        ([r, g, b, ..], "Kd" | "Ke") => Ok(format!("{r} {g} {b}")),
        ([number, ..], "d" | "Tr" | "Ns" | "Pr" | "Pm") => Ok(number.to_string()),
        _ => Err(format!("`{keyword}` lacks a number")),
    }
}

fn convert(
    path: &Path,
    source: &tobj::Material,
    textures: &mut texture::Files,
    content: &mut Content,
) -> (Material, Mapping) {
    let number = |key: &str| source.unknown_param.get(key).and_then(|text| text.parse::<f64>().ok());
    let color = |rgb: [f64; 3]| DVec3::from(rgb).as_vec3().clamp(Vec3::ZERO, Vec3::ONE);
    let mut material = Material { name: source.name.clone(), ..Material::default() };
    let mut mapping = Mapping::IDENTITY;
    if let Some(statement) = &source.diffuse_texture {
        let (file, wrap) = texture_options(statement, &mut mapping);
        material.texture = textures.load(path, file, wrap, content);
    }
    // Beside a texture, exporters write no `Kd` or a black one when they mean "the texture alone".
    let diffuse = match (source.diffuse.map(color), &material.texture) {
        (None | Some(Vec3::ZERO), Some(_)) => Vec3::ONE,
        (diffuse, _) => diffuse.unwrap_or(material.color.truncate()),
    };
    let mut opacity =
        source.dissolve.or(number("Tr").map(|clear| 1.0 - clear)).unwrap_or(1.0).clamp(0.0, 1.0);
    if opacity == 0.0 && source.dissolve.is_none() {
        // Some exporters write the opacity as `Tr`.
        content.warn(path, format!("`Tr 1` would make `{}` invisible, so it is drawn opaque", source.name));
        opacity = 1.0;
    }
    material.color = diffuse.extend(opacity as f32);
    if opacity < 1.0 {
        material.alpha = Alpha::Blend;
    } else if source.dissolve_texture.is_some() {
        material.alpha = Alpha::Mask(0.5);
    }
    material.emission = source.emissive.map_or(Vec3::ZERO, color);
    material.metallic = number("Pm").unwrap_or(0.0).clamp(0.0, 1.0) as f32;
    let from_shininess = source.shininess.map(|exponent| 1.0 - (exponent.max(0.0) / 1000.0).sqrt());
    material.roughness =
        number("Pr").or(from_shininess).map_or(material.roughness, |r| r.clamp(0.0, 1.0) as f32);
    (material, mapping)
}

/// Reads the options before a texture's file name, which may itself hold spaces.
fn texture_options<'a>(statement: &'a str, mapping: &mut Mapping) -> (&'a str, Wrap) {
    let next_word =
        |text: &'a str| text.split_once(char::is_whitespace).map(|(word, rest)| (word, rest.trim_start()));
    let mut rest = statement;
    let mut wrap = Wrap::Repeat;
    while let Some((option, after)) = next_word(rest).filter(|(word, _)| word.starts_with('-')) {
        rest = after;
        if matches!(option, "-s" | "-o" | "-t" | "-mm") {
            let mut numbers = Vec::new();
            while let Some((number, after)) =
                next_word(rest).and_then(|(word, after)| Some((parse_number(word).ok()?, after)))
            {
                numbers.push(number);
                rest = after;
            }
            let pair =
                |absent| DVec2::new(*numbers.first().unwrap_or(&absent), *numbers.get(1).unwrap_or(&absent));
            match option {
                "-s" => mapping.scale = pair(1.0),
                "-o" => mapping.offset = pair(0.0),
                _ => {}
            }
        } else if let Some((argument, after)) = next_word(rest) {
            if (option, argument) == ("-clamp", "on") {
                wrap = Wrap::Clamp;
            }
            rest = after;
        }
    }
    (rest, wrap)
}
