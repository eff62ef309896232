//! Which reader a file's ending calls for, and what to do with a format that has none.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::{LoadOptions, city, citygml, obj, osm, ply, source, stl};
use crate::scene::Content;
use crate::{Error, Result};

type Reader = fn(&Path, &LoadOptions) -> Result<Content>;

pub struct Format {
    endings: &'static [&'static str],
    read: Reader,
    /// Whether its files say which way is up, and are turned by their reader.
    pub is_upright: bool,
}

/// A reader that a Cargo feature can leave out.
macro_rules! optional {
    ($feature:literal, $name:literal, $reader:expr) => {{
        #[cfg(feature = $feature)]
        let read: Reader = $reader;
        #[cfg(not(feature = $feature))]
        let read: Reader = |path, _| {
            let cause = concat!(
                "this program was built without Veduta's `",
                $feature,
                "` feature, so it cannot read ",
                $name
            );
            Err(Error::input(path, cause))
        };
        read
    }};
}

const fn model(endings: &'static [&'static str], read: Reader) -> Format {
    Format { endings, read, is_upright: false }
}

const fn upright(endings: &'static [&'static str], read: Reader) -> Format {
    Format { endings, read, is_upright: true }
}

static FORMATS: [Format; 10] = [
    model(&["obj"], |path, options| obj::read(path, &source::read_model(path)?, &options.settings)),
    model(
        &["gltf", "glb"],
        optional!("gltf", "glTF", |path, options| super::gltf::read(
            path,
            &source::read_model(path)?,
            &options.settings
        )),
    ),
    model(&["stl"], |path, options| stl::read(path, &source::read_model(path)?, &options.settings)),
    model(&["ply"], |path, options| ply::read(path, &source::read_model(path)?, &options.settings)),
    upright(&["fbx"], optional!("fbx", "FBX", super::fbx::read)),
    upright(&["ifc", "ifczip"], optional!("ifc", "IFC", super::ifc::read)),
    upright(
        &["json", "jsonl", "cityjson", "geojson", "geojsonl", "geojsons", "geojsonseq", "ndjson"],
        city::read,
    ),
    upright(&["gml", "citygml"], citygml::read),
    upright(&["osm"], osm::read_xml),
    upright(&["pbf"], optional!("pbf", "OpenStreetMap's PBF", osm::read_pbf)),
];

/// CityGML and OpenStreetMap also come as `.xml`.
static XML: Format = upright(&["xml"], |path, options| {
    let root = super::xml::Document::open(path, options)?.root()?;
    if root.name == "osm" { osm::read_xml(path, options) } else { citygml::read(path, options) }
});

/// Each with its endings, and a way to convert it.
const UNREAD: [(&str, &[&str], &str); 8] = [
    ("STEP", &["step", "stp"], "open it in FreeCAD, and export glTF or STL"),
    ("IGES", &["iges", "igs"], "open it in FreeCAD, and export glTF or STL"),
    ("COLLADA", &["dae"], "convert it with `assimp export model.dae model.glb`"),
    ("3MF", &["3mf"], "convert it with `assimp export model.3mf model.glb`, or export STL from a slicer"),
    ("SketchUp (SKP)", &["skp"], "export glTF, FBX, OBJ or IFC from SketchUp"),
    ("Revit (RVT)", &["rvt", "rfa"], "export IFC or FBX from Revit"),
    ("DWG or DXF", &["dwg", "dxf"], "export STL from AutoCAD, or open it in FreeCAD and export glTF"),
    ("a compressed file", &["gz", "bz2", "xz", "zip", "7z"], "unpack it first"),
];

impl Format {
    /// `ending` is in lower case.
    pub fn of(path: &Path, ending: &str) -> Result<&'static Self> {
        if let Some(format) = FORMATS.iter().chain([&XML]).find(|format| format.endings.contains(&ending)) {
            return Ok(format);
        }
        source::size_of(path)?;
        let known: Vec<_> =
            FORMATS.iter().flat_map(|format| format.endings).map(|known| format!(".{known}")).collect();
        Err(Error::input(
            path,
            match UNREAD.iter().find(|(_, endings, _)| endings.contains(&ending)) {
                Some((name, _, remedy)) => format!("is {name}, which Veduta does not read; {remedy}"),
                None => format!(
                    "unknown format; Veduta reads {} and .toml, so export the model as one of those",
                    known.join(", ")
                ),
            },
        ))
    }

    /// A panic in a library that reads the format becomes an error about the file.
    pub fn read(&self, path: &Path, options: &LoadOptions) -> Result<Content> {
        without_panic(|| (self.read)(path, options)).unwrap_or_else(|cause| Err(Error::input(path, cause)))
    }
}

pub fn without_panic<T>(read: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(read)).map_err(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("{READER_FAILED}: {}", message.unwrap_or("no cause was given"))
    })
}

const READER_FAILED: &str = "its reader failed on damaged content";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_readers_panic_is_an_error_about_the_file() {
        let error = model(&[], |_, _| panic!("index 7")).read(Path::new("a.fbx"), &LoadOptions::default());
        assert_eq!(error.err().unwrap().to_string(), format!("a.fbx: {READER_FAILED}: index 7"));
    }
}
