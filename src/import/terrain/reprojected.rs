//! Reads a terrain that may be in another reference system than the city.

use std::path::Path;

use glam::{DVec2, dvec2};

use super::CELLS;
use super::raster::Raster;
use crate::base::files::read_text;
use crate::import::city::crs::System;
use crate::import::city::origin::{Origin, SharedOrigin};
use crate::import::settings::TERRAIN_CRS;
use crate::scene::Content;
use crate::{Error, Result};

/// The heights over `area`, in the world's x and z.
pub fn read(
    path: &Path,
    origin: &Origin,
    area: [DVec2; 2],
    white: f64,
    content: &mut Content,
) -> Result<Raster> {
    let is_image = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
    let named = if is_image { None } else { named_system(path, content)? };
    let Some(system) =
        named.filter(|system| !system.is_same(&origin.system) && origin.system.can_reproject())
    else {
        return Raster::read(path, origin, area, white);
    };
    // Without an origin, the grid keeps its own coordinates.
    let source = Raster::read(path, &SharedOrigin::default().get(), area, white)?;
    let flip = dvec2(1.0, -1.0);
    let in_source =
        |place: DVec2| Some(origin.system.reproject(&system, origin.to_system(place * flip))? * flip);
    let is_covered = |place: DVec2| {
        place.cmpge(source.first - source.step).all() && place.cmple(source.last() + source.step).all()
    };

    let [min, max] = area;
    let metres = source.step * system.metres_at(source.first * flip);
    let cells = ((max - min) / metres).round().clamp(DVec2::splat(CELLS[0]), DVec2::splat(CELLS[1]));
    let (step, columns, rows) = ((max - min) / cells, cells.x as usize + 1, cells.y as usize + 1);
    let nodes = (0..columns * rows)
        .map(|node| in_source(min + step * dvec2((node % columns) as f64, (node / columns) as f64)));
    let places =
        nodes.collect::<Option<Vec<_>>>().filter(|places| places.iter().any(|&place| is_covered(place)));
    let places =
        places.ok_or_else(|| Error::input(path, format!("lies beside the city, if it is in {system:?}")))?;
    if places.iter().filter(|&&place| !is_covered(place)).count() > places.len() / 4 {
        content.warn(path, "covers only a part of the city, so the heights at its edge are continued");
    }
    let heights =
        places.into_iter().map(|place| (source.height_at(place) * system.height_unit()) as f32).collect();
    Ok(Raster { columns, heights, first: min, step })
}

/// By the setting, or else by the `.prj` file beside the grid.
fn named_system(path: &Path, content: &mut Content) -> Result<Option<System>> {
    if let Some(name) = content.shot.settings.get(&TERRAIN_CRS) {
        return Ok(System::named(&name.0, [DVec2::ZERO; 2]));
    }
    let Some(file) =
        ["prj", "PRJ"].map(|ending| path.with_extension(ending)).into_iter().find(|file| file.is_file())
    else {
        return Ok(None);
    };
    let system = System::of_well_known_text(&read_text(&file)?).filter(System::can_reproject);
    if system.is_none() {
        content
            .warn(&file, "names no known system, so the city's is assumed; city.terrain_crs says otherwise");
    }
    content.sources.push(file);
    Ok(system)
}
