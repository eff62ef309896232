//! OBJ's material libraries.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::import::source::{self, fields, statements};
use crate::import::texture;
use crate::scene::Content;
use crate::scene::material::{Alpha, Material, Texture, Wrap};
use crate::settings::parse_number;
use crate::{Error, Result};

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

/// Adds one material for each of `names`, in order, and returns their texture mappings.
pub fn load(
    obj: &Path,
    libraries: &[String],
    names: &[String],
    content: &mut Content,
) -> Result<Vec<Mapping>> {
    let mut defined = HashMap::new();
    let mut is_complete = true;
    for statement in libraries {
        // The statement is one name with spaces in it, or several names.
        let whole = source::resolve(obj, statement);
        let several: Vec<_> = statement.split_whitespace().map(|name| source::resolve(obj, name)).collect();
        for found in if whole.is_err() && several.iter().any(Result::is_ok) { several } else { vec![whole] } {
            match found.and_then(|path| Ok((source::read(&path).map_err(|error| error.to_string())?, path))) {
                Ok((bytes, path)) => {
                    for material in parse(&path, &bytes, content)? {
                        defined.entry(material.name.clone()).or_insert((path.clone(), material));
                    }
                    content.sources.push(path);
                }
                Err(cause) => {
                    is_complete = false;
                    content.warn(obj, format!("material library {cause}; its materials are drawn grey"));
                }
            }
        }
    }
    let mut textures = HashMap::new();
    let mut mappings = Vec::new();
    for name in names {
        let (material, mapping) = match defined.get(name) {
            Some((path, material)) => convert(path, material, &mut textures, content),
            None => {
                if is_complete && !name.is_empty() {
                    content.warn(obj, format!("material `{name}` is not defined, and is drawn grey"));
                }
                (Material { name: name.clone(), ..Material::default() }, Mapping::IDENTITY)
            }
        };
        content.add_material(material);
        mappings.push(mapping);
    }
    Ok(mappings)
}

/// Checks the statements that matter, and hands them to tobj in the spelling that it expects.
fn parse(path: &Path, bytes: &[u8], content: &mut Content) -> Result<Vec<tobj::Material>> {
    let text = source::decode(path, bytes)?;
    content.warnings.extend(text.warning(path));
    let mut spelling = String::new();
    for statement in statements(&text) {
        let (keyword, rest) = statement.split();
        let known = ["newmtl", "map_Kd", "map_d", "Kd", "Ke", "d", "Tr", "Ns", "Pr", "Pm"];
        let Some(keyword) = known.into_iter().find(|known| known.eq_ignore_ascii_case(keyword)) else {
            continue;
        };
        let argument = match keyword {
            "newmtl" | "map_Kd" | "map_d" if rest.is_empty() => continue,
            "newmtl" | "map_Kd" | "map_d" => rest.into(),
            _ if rest.starts_with("spectral") || rest.starts_with("xyz") => {
                content.warn(path, "spectral and CIE XYZ colours are not read");
                continue;
            }
            _ => {
                let words = fields(rest).filter(|word| *word != "-halo");
                let numbers = words.map(parse_number).collect::<Result<Vec<_>, _>>();
                match (
                    numbers.map_err(|cause| Error::at_line(path, statement.line, cause))?.as_slice(),
                    keyword,
                ) {
                    ([grey], "Kd" | "Ke") => format!("{grey} {grey} {grey}"),
                    ([r, g, b, ..], "Kd" | "Ke") => format!("{r} {g} {b}"),
                    ([number, ..], "d" | "Tr" | "Ns" | "Pr" | "Pm") => number.to_string(),
                    _ => {
                        return Err(Error::at_line(
                            path,
                            statement.line,
                            format!("`{keyword}` lacks a number"),
                        ));
                    }
                }
            }
        };
        spelling.extend([keyword, " ", &argument, "\n"]);
    }
    Ok(tobj::load_mtl_buf(&mut spelling.as_bytes()).map_err(|cause| Error::input(path, cause))?.0)
}

type Textures = HashMap<(PathBuf, String), Option<Arc<Texture>>>;

fn convert(
    path: &Path,
    source: &tobj::Material,
    textures: &mut Textures,
    content: &mut Content,
) -> (Material, Mapping) {
    let number = |key: &str| source.unknown_param.get(key).and_then(|text| text.parse::<f64>().ok());
    let color = |rgb: [f64; 3]| DVec3::from(rgb).as_vec3().clamp(Vec3::ZERO, Vec3::ONE);
    let mut material = Material { name: source.name.clone(), ..Material::default() };
    let mut mapping = Mapping::IDENTITY;
    if let Some(statement) = &source.diffuse_texture {
        let (file, wrap) = texture_options(statement, &mut mapping);
        let load = || {
            let loaded = texture::from_file(path, file, [wrap; 2], content);
            loaded
                .map_err(|cause| content.warn(path, format!("texture {cause}; the plain colour is drawn")))
                .ok()
        };
        material.texture = textures.entry((path.into(), statement.clone())).or_insert_with(load).clone();
    }
    // Beside a texture, exporters write no `Kd` or a black one when they mean "the texture alone".
    let diffuse = match (source.diffuse.map(color), &material.texture) {
        (None | Some(Vec3::ZERO), Some(_)) => Vec3::ONE,
        (diffuse, _) => diffuse.unwrap_or(material.color.truncate()),
    };
    let opacity = source.dissolve.or(number("Tr").map(|clear| 1.0 - clear)).unwrap_or(1.0).clamp(0.0, 1.0);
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
