//! Colours and textures. They name their surfaces by id, from anywhere in the file.

use std::path::Path;
use std::sync::Arc;

use glam::{Vec2, Vec4};
use rustc_hash::FxHashMap;

use super::geometry::{Id, Ring};
use crate::base::color::decode;
use crate::base::error::unknown;
use crate::import::city::omissions::Omissions;
use crate::import::settings::THEME;
use crate::import::texture;
use crate::import::xml::{Element, numbers};
use crate::scene::material::{Alpha, Material, Wrap};
use crate::scene::{Content, palette};
use crate::{Error, Result, Settings};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Look {
    /// sRGB and opacity, in bytes.
    Color([u8; 4]),
    Texture(String, Wrap),
    /// A texture that is placed by a matrix, and not by coordinates.
    Projected,
}

struct SurfaceData {
    theme: String,
    look: Look,
    targets: Vec<Id>,
    coordinates: Vec<(Id, Vec<Vec2>)>,
}

#[derive(Default)]
pub struct Appearances {
    read: Vec<SurfaceData>,
    /// Once a theme is chosen: its looks, and the number of each target's, counted from 1.
    looks: Vec<Look>,
    by_target: FxHashMap<Id, u32>,
    by_ring: FxHashMap<Id, Vec<Vec2>>,
}

impl Appearances {
    /// Reads an `Appearance`.
    pub fn read_whole(&mut self, path: &Path, appearance: &Element) -> Result<()> {
        let theme = appearance.child("theme").map_or("", |theme| theme.text.trim());
        appearance.children.iter().try_for_each(|member| self.read(path, theme, member))
    }

    /// Reads one of its members.
    pub fn read(&mut self, path: &Path, theme: &str, member: &Element) -> Result<()> {
        let Some(data) = member.children.first() else { return Ok(()) };
        let text = |name: &str| data.child(name).map_or("", |child| child.text.trim());
        let look = match &*data.name {
            _ if ["false", "0"].contains(&text("isFront")) => return Ok(()),
            "X3DMaterial" => {
                let read = |name: &str| {
                    data.child(name)
                        .into_iter()
                        .flat_map(|child| numbers(path, child))
                        .collect::<Result<Vec<_>>>()
                };
                let [red, green, blue] = read("diffuseColor")?.try_into().unwrap_or([0.8; 3]);
                let opacity = 1.0 - read("transparency")?.first().unwrap_or(&0.0);
                Look::Color([red, green, blue, opacity].map(|share| (255.0 * share).round() as u8))
            }
            "ParameterizedTexture" if data.descendants().any(|inner| inner.name == "TexCoordList") => {
                let wrap = match text("wrapMode") {
                    "mirror" => Wrap::Mirror,
                    "wrap" | "" => Wrap::Repeat,
                    _ => Wrap::Clamp,
                };
                Look::Texture(text("imageURI").into(), wrap)
            }
            "ParameterizedTexture" | "GeoreferencedTexture" => Look::Projected,
            _ => return Ok(()),
        };
        let targets = data.descendants().filter(|inner| inner.name == "target");
        let targets = targets
            .map(|target| {
                Id::of(target.attribute("uri").or(target.attribute("href")).unwrap_or(&target.text))
            })
            .collect();
        let mut coordinates = Vec::new();
        for list in data.descendants().filter(|inner| inner.name == "TexCoordList") {
            // CityGML 3 lists the rings after the coordinates, in the same order.
            let mut rings = list.children_named("ring").map(|ring| ring.text.as_str());
            for pairs in list.children_named("textureCoordinates") {
                let numbers = numbers(path, pairs).collect::<Result<Vec<_>>>()?;
                let uvs =
                    numbers.as_chunks().0.iter().map(|&[u, v]| Vec2::new(u as f32, 1.0 - v as f32)).collect();
                coordinates
                    .extend(pairs.attribute("ring").or_else(|| rings.next()).map(|ring| (Id::of(ring), uvs)));
            }
        }
        self.read.push(SurfaceData { theme: theme.into(), look, targets, coordinates });
        Ok(())
    }

    pub fn append(&mut self, mut later: Self) {
        self.read.append(&mut later.read);
    }

    /// Keeps the theme that the settings name, or else the first with a texture, or the first.
    pub fn choose_theme(
        &mut self,
        path: &Path,
        settings: &Settings,
        omissions: &mut Omissions,
    ) -> Result<()> {
        let is_texture = |data: &SurfaceData| matches!(data.look, Look::Texture(..));
        let Some(usual) = self.read.iter().find(|data| is_texture(data)).or(self.read.first()) else {
            return Ok(());
        };
        let theme = settings.get(&THEME).unwrap_or(usual.theme.clone());
        if theme != "none" && self.read.iter().all(|data| data.theme != theme) {
            let known = self.read.iter().map(|data| data.theme.as_str());
            return Err(Error::input(path, format!("city.theme: {}", unknown("theme", &theme, known))));
        }
        let mut chosen: Vec<SurfaceData> =
            std::mem::take(&mut self.read).into_iter().filter(|data| data.theme == theme).collect();
        // A texture covers a colour.
        chosen.sort_by_key(is_texture);
        let mut numbers = FxHashMap::default();
        for data in chosen {
            if data.look == Look::Projected {
                omissions.add("texture without coordinates, left out", &format!("in theme `{theme}`"));
                continue;
            }
            let number = *numbers.entry(data.look).or_insert_with_key(|look| {
                self.looks.push(look.clone());
                self.looks.len() as u32
            });
            self.by_target.extend(data.targets.into_iter().map(|target| (target, number)));
            self.by_ring.extend(data.coordinates);
        }
        Ok(())
    }

    pub fn of(&self, target: Id) -> Option<u32> {
        self.by_target.get(&target).copied()
    }

    /// The appearance that a polygon can show, and its texture coordinates.
    pub fn on(&self, appearance: u32, rings: &[Ring], omissions: &mut Omissions) -> (u32, Vec<Vec2>) {
        let Some(Look::Texture(image, _)) =
            appearance.checked_sub(1).map(|number| &self.looks[number as usize])
        else {
            return (appearance, Vec::new());
        };
        let uvs: Option<Vec<&[Vec2]>> =
            rings.iter().map(|ring| self.by_ring.get(&ring.id?)?.get(..ring.points.len())).collect();
        if uvs.is_none() {
            omissions.add("surface that lacks texture coordinates, drawn plain", image);
        }
        uvs.map_or((0, Vec::new()), |uvs| (appearance, uvs.concat()))
    }

    /// Makes a material for each pair of a role and an appearance that the objects use.
    pub fn apply(&self, path: &Path, content: &mut Content) {
        let (mut objects, mut textures, mut numbers) =
            (std::mem::take(&mut content.objects), texture::Files::default(), FxHashMap::default());
        let triangles = objects.iter_mut().flat_map(|object| &mut Arc::make_mut(&mut object.mesh).triangles);
        for triangle in triangles.filter(|triangle| triangle.material >= palette::SIZE) {
            triangle.material = *numbers.entry(triangle.material).or_insert_with_key(|&pair| {
                let plain = content.materials[(pair % palette::SIZE) as usize].clone();
                let material = match &self.looks[(pair / palette::SIZE - 1) as usize] {
                    &Look::Color(bytes) => {
                        let [red, green, blue, opacity] = bytes.map(|byte| f32::from(byte) / 255.0);
                        let alpha = if opacity < 1.0 { Alpha::Blend } else { Alpha::Opaque };
                        Material {
                            color: Vec4::new(decode(red), decode(green), decode(blue), opacity),
                            alpha,
                            ..plain
                        }
                    }
                    Look::Texture(image, wrap) => match textures.load(path, image, *wrap, content) {
                        None => plain,
                        texture => Material { color: Vec4::ONE, texture, ..plain },
                    },
                    Look::Projected => plain,
                };
                content.add_material(material)
            });
        }
        content.objects = objects;
    }
}
