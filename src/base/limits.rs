//! The largest input that is accepted. Each is checked before memory is allocated for it.
//! `docs/formats.md` lists them for users.

/// Bytes in one file, and in all buffers and images of a glTF file.
pub const FILE_BYTES: u64 = 4 << 30;
/// Triangles in a scene, with every instance counted.
pub const TRIANGLES: usize = 100_000_000;
/// Objects in a scene, with every instance counted.
pub const OBJECTS: usize = 5_000_000;
/// Bytes in the names of a scene's objects, with every instance counted.
pub const NAME_BYTES: usize = 1_000_000_000;
/// Lights in a scene.
pub const LIGHTS: usize = 1024;
/// Depth of a node hierarchy.
pub const NODE_DEPTH: usize = 512;
/// Depth of scene files that include scene files.
pub const SCENE_DEPTH: usize = 8;
/// Different files that scene files include.
pub const INCLUDED_FILES: usize = 50_000;
/// Files behind a scene, with each counted as often as it is placed.
pub const FILE_USES: usize = 1_000_000;
/// Distance of an object from the origin, and its scale.
pub const COORDINATE: f64 = 1e30;
/// Warnings about one file.
pub const WARNINGS: usize = 100;
/// Corners of one polygon, with its holes.
pub const POLYGON_CORNERS: usize = 200_000;
/// A polygon with more corners than this may cross itself only so often.
pub const TANGLED_CORNERS: usize = 300;
pub const CROSSINGS: usize = 16;
/// Levels of XML elements.
pub const XML_DEPTH: usize = 128;
/// Bytes in one XML tag, or in the text between two.
pub const XML_TEXT_BYTES: usize = 64 << 20;
/// References that lead to references: XLinks, and IFC's wholes and placements.
pub const LINK_DEPTH: usize = 64;
/// Corners that XLinks, templates or multipolygons add to those that a file spells out.
pub const LINKED_CORNERS: usize = 200_000_000;
/// How many times its size a ZIP archive or an FBX file may unpack to.
#[cfg(any(feature = "ifc", feature = "fbx"))]
pub const PACKING: u64 = 200;
/// Corners of a footprint that gets a pitched roof; one with more gets a flat roof.
pub const ROOF_CORNERS: usize = 500;
/// Heights in a terrain file.
pub const TERRAIN_HEIGHTS: usize = 150_000_000;
/// Pixels on a side of a texture.
pub const TEXTURE_SIDE: u32 = 16_384;
/// Pixels on a side of the output.
pub const OUTPUT_SIDE: u32 = 65_535;
/// Pixels in the output; A0 at 600 dpi has 558 million.
pub const OUTPUT_PIXELS: u64 = 600_000_000;

/// Refuses `count` of `what` if it is past `limit`.
pub fn check(what: &str, count: usize, limit: usize) -> Result<(), String> {
    if count > limit { Err(format!("{count} {what} are past the limit of {limit}")) } else { Ok(()) }
}
