//! Reads heights from an ESRI ASCII grid or a grey PNG.

use std::io::Cursor;
use std::path::Path;

use glam::{DVec2, dvec2};
use image::{ImageFormat, ImageReader};

use crate::base::limits;
use crate::base::{files, text};
use crate::import::city::origin::Origin;
use crate::settings::parse_number;
use crate::{Error, Result};

/// Heights at the nodes of a regular grid, in rows from north to south. Places are the world's x and z.
pub struct Raster {
    pub columns: usize,
    pub heights: Vec<f32>,
    /// The place of the first node.
    pub first: DVec2,
    pub step: DVec2,
}

impl Raster {
    /// A PNG is stretched over `area`, with white at the height `white`.
    pub fn read(path: &Path, origin: &Origin, area: [DVec2; 2], white: f64) -> Result<Self> {
        let bytes = files::read(path)?;
        if image::guess_format(&bytes).is_ok_and(|format| format == ImageFormat::Png) {
            Self::from_png(&bytes, area, white).map_err(|cause| Error::input(path, cause))
        } else {
            let text = text::decode(path, &bytes, None);
            Self::from_ascii(path, &text.map_err(|_| Error::input(path, UNKNOWN))?, origin)
        }
    }

    fn from_png(bytes: &[u8], [min, max]: [DVec2; 2], white: f64) -> Result<Self, String> {
        let reader = || ImageReader::with_format(Cursor::new(bytes), ImageFormat::Png);
        let (width, height) = reader().into_dimensions().map_err(|error| error.to_string())?;
        limits::check("heights", width as usize * height as usize, limits::TERRAIN_HEIGHTS)?;
        let grey = reader().decode().map_err(|error| error.to_string())?.into_luma16();
        Ok(Self {
            columns: width as usize,
            heights: grey.iter().map(|&value| (f64::from(value) / 65_535.0 * white) as f32).collect(),
            first: min,
            step: (max - min) / (dvec2(width.into(), height.into()) - 1.0).max(DVec2::ONE),
        })
    }

    pub fn from_ascii(path: &Path, text: &str, origin: &Origin) -> Result<Self> {
        let lines = text.lines().zip(1..);
        let mut words =
            lines.flat_map(|(text, line)| text.split_whitespace().map(move |word| (word, line))).peekable();
        let is_nan = |word: &str| word.eq_ignore_ascii_case("nan");
        let number = |(word, line): (&str, usize)| match is_nan(word) {
            true => Ok(f64::NAN),
            false => parse_number(word).map_err(|cause| Error::at_line(path, line, cause)),
        };
        if !words.peek().is_some_and(|(word, _)| ["ncols", "nrows"].contains(&word.to_lowercase().as_str())) {
            return Err(Error::input(path, UNKNOWN));
        }
        let mut header = Vec::new();
        while let Some((key, line)) =
            words.next_if(|(word, _)| word.starts_with(char::is_alphabetic) && !is_nan(word))
        {
            header.push((key.to_lowercase(), number(words.next().unwrap_or(("", line)))?));
        }
        let find = |key: &str| header.iter().find(|(own, _)| own == key).map(|&(_, value)| value);
        let positive = |key: &str| {
            let fault = || Error::input(path, format!("the header needs `{key}` above 0"));
            find(key).filter(|&value| value > 0.0).ok_or_else(fault)
        };
        let (columns, rows) = (positive("ncols")?.ceil() as usize, positive("nrows")?.ceil() as usize);
        let count = columns.saturating_mul(rows);
        limits::check("heights", count, limits::TERRAIN_HEIGHTS)
            .map_err(|cause| Error::input(path, cause))?;
        let side = |key| positive(if find(key).is_some() { key } else { "cellsize" });
        let cell = dvec2(side("dx")?, side("dy")?);
        // A height belongs to the middle of its cell.
        let middle = |axis: &str, side: f64| {
            let corner = find(&format!("{axis}llcorner")).map(|corner| corner + side / 2.0);
            let middle = corner.or(find(&format!("{axis}llcenter"))).filter(|middle| middle.is_finite());
            middle.ok_or_else(|| Error::input(path, format!("the header needs `{axis}llcorner`")))
        };
        let north_west = dvec2(middle("x", cell.x)?, middle("y", cell.y)? + (rows - 1) as f64 * cell.y);

        let void = find("nodata_value").unwrap_or(-9999.0);
        let height = |value: f64| if value == void || value.abs() > 1e5 { f32::NAN } else { value as f32 };
        let heights = words.map(|word| number(word).map(height)).collect::<Result<Vec<_>>>()?;
        if heights.len() != count {
            let cause =
                format!("the header promises {columns} × {rows} heights, but there are {}", heights.len());
            return Err(Error::input(path, cause));
        }
        let first = origin.to_local(north_west) * dvec2(1.0, -1.0);
        let mut raster = Self { columns, heights, first, step: cell * origin.metres };
        raster.fill_voids();
        if raster.heights[0].is_nan() {
            Err(Error::input(path, "every height is missing"))
        } else {
            Ok(raster)
        }
    }

    /// Gives each missing height that of a neighbour in its row, or else in its column.
    fn fill_voids(&mut self) {
        fn spread(heights: &mut [f32], stride: usize) {
            let pairs = (stride..heights.len()).map(|later| (later - stride, later));
            for (from, to) in pairs.clone().chain(pairs.rev().map(|(earlier, later)| (later, earlier))) {
                if heights[to].is_nan() {
                    heights[to] = heights[from];
                }
            }
        }
        self.heights.chunks_mut(self.columns).for_each(|row| spread(row, 1));
        spread(&mut self.heights, self.columns);
    }

    pub fn rows(&self) -> usize {
        self.heights.len() / self.columns
    }

    /// The place of the last node.
    pub fn last(&self) -> DVec2 {
        self.first + self.step * (dvec2(self.columns as f64, self.rows() as f64) - 1.0)
    }

    /// The height on the two triangles of a cell, which meet between its first and last node.
    /// Beyond the grid, it is that of the nearest edge.
    pub fn height_at(&self, place: DVec2) -> f64 {
        let at = (place.clamp(self.first, self.last()) - self.first) / self.step;
        let node = |right: usize, down: usize| {
            let (column, row) = (at.x as usize + right, at.y as usize + down);
            f64::from(self.heights[row.min(self.rows() - 1) * self.columns + column.min(self.columns - 1)])
        };
        let within = at.fract();
        let between = if within.x > within.y { node(1, 0) } else { node(0, 1) };
        node(0, 0)
            + (between - node(0, 0)) * within.max_element()
            + (node(1, 1) - between) * within.min_element()
    }
}

const UNKNOWN: &str = "is neither a PNG nor an ESRI ASCII grid; `gdal_translate -of AAIGrid` converts to one";
