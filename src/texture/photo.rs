//! A material's image, with ordinary mips: each level averages the one above in linear light.

use std::io::Cursor;
use std::path::Path;

use glam::{UVec2, Vec4};
use image::{ImageFormat, ImageReader};

use super::{MipChain, level_sizes};
use crate::base::color::{self, Color, to_byte};
use crate::base::{files, limits};
use crate::{Error, Result};

/// The format of an image file's bytes, if its header is sound and its size within the limit.
pub fn check_header(name: &str, bytes: &[u8]) -> Result<ImageFormat, String> {
    let unreadable = |cause: image::ImageError| format!("`{name}` cannot be read: {cause}");
    // TGA has no signature, so the name decides where the bytes do not.
    let format = image::guess_format(bytes).or_else(|_| ImageFormat::from_path(name)).map_err(unreadable)?;
    let (width, height) =
        ImageReader::with_format(Cursor::new(bytes), format).into_dimensions().map_err(unreadable)?;
    if width.max(height) > limits::TEXTURE_SIDE {
        return Err(format!(
            "`{name}` has {width}x{height} pixels, past the limit of {} a side",
            limits::TEXTURE_SIDE
        ));
    }
    Ok(format)
}

/// Decodes to sRGB with alpha, and leaves out the levels longer than `longest_side`.
pub fn decode(name: &str, bytes: &[u8], longest_side: u32) -> Result<MipChain, String> {
    let image = pixels(name, bytes)?;
    let sizes: Vec<UVec2> = level_sizes(image.dimensions().into()).collect();
    let mut levels = vec![image.into_raw()];
    for &[above, size] in sizes.array_windows() {
        levels.push(halve(&levels[levels.len() - 1], above, size));
    }
    let first = sizes.partition_point(|size| size.max_element() > longest_side);
    Ok(MipChain { size: sizes[first], levels: levels.split_off(first) })
}

/// An image file as amounts of ink: 255 where it is black and opaque.
pub fn read_ink(path: &Path) -> Result<(UVec2, Vec<u8>)> {
    let image =
        pixels(&path.to_string_lossy(), &files::read(path)?).map_err(|cause| Error::input(path, cause))?;
    let ink = |&[r, g, b, alpha]: &[u8; 4]| {
        (1.0 - Color([r, g, b]).linear().element_sum() / 3.0) * f32::from(alpha) / 255.0
    };
    Ok((image.dimensions().into(), image.as_chunks().0.iter().map(ink).map(to_byte).collect()))
}

fn pixels(name: &str, bytes: &[u8]) -> Result<image::RgbaImage, String> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), check_header(name, bytes)?);
    // The check has held the image's size against Veduta's own limit.
    reader.no_limits();
    Ok(reader.decode().map_err(|cause| format!("`{name}` cannot be read: {cause}"))?.into_rgba8())
}

fn halve(texels: &[u8], above: UVec2, size: UVec2) -> Vec<u8> {
    let linear: [f32; 256] = std::array::from_fn(|byte| color::decode(byte as f32 / 255.0));
    let stored: Vec<u8> = (0..4096).map(|step| to_byte(color::encode(step as f32 / 4095.0))).collect();
    let texels = texels.as_chunks::<4>().0;
    let average = |texel: UVec2| {
        let premultiplied = |corner: UVec2| {
            let at = (2 * texel + corner).min(above - 1);
            let [r, g, b, a] = texels[(at.y * above.x + at.x) as usize];
            // The floor keeps a colour under zero alpha, which an opaque material still shows.
            Vec4::new(linear[usize::from(r)], linear[usize::from(g)], linear[usize::from(b)], 1.0)
                * (f32::from(a) + 0.01)
        };
        let sum: Vec4 = [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE].map(premultiplied).iter().sum();
        let [r, g, b] =
            (sum.truncate() / sum.w).to_array().map(|light| stored[(light * 4095.0 + 0.5) as usize]);
        [r, g, b, (sum.w / 4.0 + 0.5) as u8]
    };
    (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y))).flat_map(average).collect()
}
