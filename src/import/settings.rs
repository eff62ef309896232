//! The settings that say how model files are read.

use encoding_rs::Encoding;
use glam::DVec2;

use super::city::crs::System;
use crate::geometry::roof::Shape;
use crate::settings::Scope::Import;
use crate::settings::{Kind, SettingType, Source, Value, extra, paper, parse_number, settings};

settings! {
    /// The scene to read from a glTF file, by its name or its number from 0; auto is the file's own choice.
    SCENE: Option<String> = extra("import.scene", "auto").scope(Import);
    /// The code page of text that is not Unicode; auto guesses it, with a warning.
    ENCODING: Option<CodePage> = extra("import.encoding", "auto").scope(Import);
    /// The storey of an IFC file to draw, cut as a floor plan is; auto is the whole building.
    STOREY: Option<String> = extra("import.storey", "auto").scope(Import);
    /// The reference system of city files that name none; auto takes small numbers for degrees, and others for metres.
    CRS: Option<SystemName> = extra("city.crs", "auto").scope(Import);
    /// Whether city files have the latitude or the northing first; auto follows the format and the system, unless the numbers rule that out.
    SWAP_AXES: Option<bool> = extra("city.swap_axes", "auto").scope(Import);
    /// The box to crop OpenStreetMap and GeoJSON to, in the file's coordinates; auto is an extract's own bounds.
    CROP: Option<Area> = extra("city.crop", "auto").scope(Import);
    /// The CityGML appearance to show, or none; auto is the first with a texture.
    THEME: Option<String> = extra("city.theme", "auto").scope(Import);
    /// The reference system of the terrain file; auto is that of its .prj file, or else the city's.
    TERRAIN_CRS: Option<SystemName> = extra("city.terrain_crs", "auto").scope(Import);
    /// The highest CityJSON or CityGML level of detail to read, where 2 includes 2.2; auto is the highest there is.
    LOD: Option<f64> = extra("city.lod", "auto").range(0.0, 4.0).scope(Import);
    /// The roof of a footprint whose tags name none; auto chooses by its size and use.
    ROOF: Option<Shape> = paper("city.roof", "auto").scope(Import);
    /// The storeys of a footprint whose tags give no height; auto is 3, or 1 for sheds and the like.
    LEVELS: Option<f64> = extra("city.levels", "auto").range(1.0, 200.0).scope(Import);
    /// The height of a storey, for footprints that give storeys but no height.
    LEVEL_HEIGHT: f64 = extra("city.level_height", "3.2").range(1.0, 20.0).unit("metres").scope(Import);
    /// The terrain to stand the city on: an ESRI ASCII grid, or a grey PNG stretched over the city.
    TERRAIN: Source = paper("city.terrain", "none").sources(|| vec!["none"], "a file").scope(Import);
    /// The height of white above black in a PNG terrain.
    TERRAIN_HEIGHT: f64 = extra("city.terrain_height", "40").range(0.0, 9000.0).unit("metres").scope(Import);
    /// Scales the heights of the terrain, and moves what stands on it along.
    TERRAIN_SCALE: f64 = paper("city.terrain_scale", "1").range(0.0, 20.0).scope(Import);
}

/// A legacy encoding, named by any of its labels in the WHATWG Encoding Standard.
#[derive(Clone, Copy)]
pub struct CodePage(pub &'static Encoding);

impl CodePage {
    fn named(label: &str) -> Result<Self, String> {
        let encoding =
            Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible());
        encoding.map(Self).ok_or_else(|| {
            format!("`{label}` is not a code page such as windows-1251, shift_jis, gbk, big5 or euc-kr")
        })
    }
}

impl SettingType for CodePage {
    const KIND: Kind =
        Kind::Text { form: "a code page, like windows-1251", check: |label| Self::named(label).map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        Self::named(value.text()?).ok()
    }
}

/// The name of a reference system that Veduta can convert.
pub struct SystemName(pub String);

impl SystemName {
    fn checked(name: &str) -> Result<Self, String> {
        let is_known = System::named(name, [DVec2::ZERO; 2]).is_some_and(|system| system.can_reproject());
        is_known
            .then(|| Self(name.into()))
            .ok_or_else(|| format!("`{name}` is not a known system such as EPSG:25832"))
    }
}

impl SettingType for SystemName {
    const KIND: Kind =
        Kind::Text { form: "a system, like EPSG:25832", check: |name| Self::checked(name).map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        Some(Self(value.text()?.into()))
    }
}

/// The south-western and the north-eastern corner of a box.
pub struct Area(pub [DVec2; 2]);

impl Area {
    fn parse(text: &str) -> Result<Self, String> {
        match text.split(',').map(|word| parse_number(word.trim())).collect::<Result<Vec<_>, _>>()?[..] {
            [west, south, east, north] if west < east && south < north => {
                Ok(Self([DVec2::new(west, south), DVec2::new(east, north)]))
            }
            _ => Err(format!("`{text}` is not a box: WEST,SOUTH,EAST,NORTH, with the first two the smaller")),
        }
    }
}

impl SettingType for Area {
    const KIND: Kind =
        Kind::Text { form: "WEST,SOUTH,EAST,NORTH", check: |text| Self::parse(text).map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        Self::parse(value.text()?).ok()
    }
}
