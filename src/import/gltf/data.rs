//! Buffers, buffer views and accessors, read with every bound checked.

use std::borrow::Cow;
use std::path::Path;

use base64::Engine;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::{Accessor, Index, Root};

use super::{get, valid};
use crate::import::source;
use crate::limits;
use crate::scene::Content;

pub struct Data<'a> {
    pub root: &'a Root,
    buffers: Vec<Cow<'a, [u8]>>,
}

/// An accessor's elements, each of `width` numbers.
pub struct Elements {
    numbers: Vec<f64>,
    width: usize,
}

impl Elements {
    pub fn len(&self) -> usize {
        self.numbers.len() / self.width
    }

    /// Each element cut or padded with ones to `N` numbers.
    pub fn vectors<const N: usize, V: From<[f32; N]>>(&self) -> Vec<V> {
        let vector =
            |element: &[f64]| std::array::from_fn(|i| element.get(i).map_or(1.0, |&number| number as f32));
        self.numbers.chunks_exact(self.width).map(|element| vector(element).into()).collect()
    }

    pub fn indices(&self) -> Vec<u32> {
        self.numbers.iter().map(|&number| if number < 0.0 { u32::MAX } else { number as u32 }).collect()
    }
}

impl<'a> Data<'a> {
    pub fn load(
        path: &Path,
        root: &'a Root,
        binary: Option<&'a [u8]>,
        content: &mut Content,
    ) -> Result<Self, String> {
        let mut buffers = Vec::new();
        for (number, buffer) in root.buffers.iter().enumerate() {
            buffers.push(match &buffer.uri {
                Some(uri) => {
                    read_uri(path, uri, content).map_err(|cause| format!("buffer {number}: {cause}"))?.into()
                }
                None => binary.filter(|_| number == 0).unwrap_or_default().into(),
            });
        }
        Ok(Self { root, buffers })
    }

    pub fn view(&self, index: Index<View>) -> Result<&[u8], String> {
        let view = get(self.root, index, "buffer view")?;
        let buffer =
            self.buffers.get(view.buffer.value()).ok_or(format!("buffer {} does not exist", view.buffer))?;
        slice(buffer, view.byte_offset.unwrap_or_default().0, view.byte_length.0)
            .map_err(|cause| format!("buffer view {index} {cause}"))
    }

    /// Reads an accessor whose elements have one of `widths`.
    pub fn elements(&self, index: Index<Accessor>, widths: &[usize]) -> Result<Elements, String> {
        let accessor = get(self.root, index, "accessor")?;
        self.read(accessor, widths).map_err(|cause| format!("accessor {index}: {cause}"))
    }

    fn read(&self, accessor: &Accessor, widths: &[usize]) -> Result<Elements, String> {
        let width = valid(&accessor.type_, "type")?.multiplicity();
        if !widths.contains(&width) {
            return Err(format!("its elements have {width} numbers where {} are expected", widths[0]));
        }
        let format = Format {
            component: valid(&accessor.component_type, "component type")?.0,
            width,
            normalized: accessor.normalized,
        };
        let count = usize::try_from(accessor.count.0).unwrap_or(usize::MAX);
        limits::check("elements", count, 3 * limits::TRIANGLES)?;

        let mut numbers = match accessor.buffer_view {
            Some(view) => self.run(view, accessor.byte_offset.unwrap_or_default().0, count, format)?,
            None => {
                // No bytes back this count, so it cannot be checked against any.
                limits::check("elements without data", count, limits::OBJECTS)?;
                vec![0.0; count * width]
            }
        };
        if let Some(sparse) = &accessor.sparse {
            let changed = usize::try_from(sparse.count.0).unwrap_or(usize::MAX).min(count);
            let component = valid(&sparse.indices.component_type, "component type")?.0;
            let scalar = Format { component, width: 1, normalized: false };
            let places =
                self.run(sparse.indices.buffer_view, sparse.indices.byte_offset.0, changed, scalar)?;
            let values = self.run(sparse.values.buffer_view, sparse.values.byte_offset.0, changed, format)?;
            for (&place, value) in places.iter().zip(values.chunks_exact(width)) {
                let element = numbers.chunks_exact_mut(width).nth(place as usize);
                element
                    .ok_or(format!("sparse index {place} is past its {count} elements"))?
                    .copy_from_slice(value);
            }
        }
        Ok(Elements { numbers, width })
    }

    fn run(&self, view: Index<View>, offset: u64, count: usize, format: Format) -> Result<Vec<f64>, String> {
        let size = format.component.size() * format.width;
        let stride = get(self.root, view, "buffer view")?.byte_stride.map_or(size, |stride| stride.0);
        if stride < size {
            return Err(format!("a stride of {stride} bytes is less than an element's {size}"));
        }
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = slice(self.view(view)?, offset, length as u64)
            .map_err(|cause| format!("with {count} elements it {cause}"))?;
        let components =
            bytes.chunks(stride).flat_map(|element| element[..size].chunks_exact(format.component.size()));
        Ok(components.map(|component| format.number(component)).collect())
    }
}

#[derive(Clone, Copy)]
struct Format {
    component: ComponentType,
    width: usize,
    normalized: bool,
}

impl Format {
    fn number(self, bytes: &[u8]) -> f64 {
        let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
        let (number, full) = match self.component {
            ComponentType::I8 => (f64::from(word as i8), 127.0),
            ComponentType::U8 => (f64::from(word), 255.0),
            ComponentType::I16 => (f64::from(word as i16), 32_767.0),
            ComponentType::U16 => (f64::from(word), 65_535.0),
            ComponentType::U32 => return f64::from(word),
            ComponentType::F32 => return f64::from(f32::from_bits(word)),
        };
        if self.normalized { (number / full).max(-1.0) } else { number }
    }
}

fn slice(bytes: &[u8], offset: u64, length: u64) -> Result<&[u8], String> {
    let end = offset.saturating_add(length);
    if end > bytes.len() as u64 {
        return Err(format!("ends at byte {end}, but its data has only {}", bytes.len()));
    }
    Ok(&bytes[offset as usize..end as usize])
}

/// The bytes of a `data:` URI, or of a local file.
pub fn read_uri(gltf: &Path, uri: &str, content: &mut Content) -> Result<Vec<u8>, String> {
    if let Some(data) = uri.strip_prefix("data:") {
        let (_, encoded) = data.split_once(";base64,").ok_or("the data URI is not base64")?;
        let decoded = base64::engine::general_purpose::STANDARD_NO_PAD.decode(encoded.trim_end_matches('='));
        return decoded.map_err(|cause| format!("damaged data URI: {cause}"));
    }
    // Some exporters leave a `%` in a file's name unescaped.
    let decoded = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let path =
        source::resolve(gltf, &decoded).or_else(|cause| source::resolve(gltf, uri).map_err(|_| cause))?;
    let bytes = source::read(&path).map_err(|error| error.to_string());
    content.sources.push(path);
    bytes
}
