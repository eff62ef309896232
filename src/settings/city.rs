//! The settings that shape city data, whichever style draws it.

use super::Scope::{Geometry, Import};
use super::{Source, extra, paper, settings};
use crate::geometry::roof::Shape;

settings! {
    /// The highest CityJSON level of detail to read, where 2 includes 2.2; auto is the highest there is.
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
    /// Scales the height of buildings up to their eaves.
    BODY_SCALE: f32 = paper("city.body_scale", "1").range(0.1, 10.0).scope(Geometry);
    /// Scales the height of roofs above their eaves.
    ROOF_SCALE: f32 = paper("city.roof_scale", "1").range(0.05, 10.0).scope(Geometry);
}
