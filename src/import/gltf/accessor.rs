//! Accessors: plain, interleaved, quantised and sparse.
//!
//! Elements are converted one at a time, as they are asked for. Many primitives may share one large
//! accessor, and each then pays only for the vertices that it uses.

use std::borrow::Cow;

use gltf::json::accessor::ComponentType;
use gltf::json::accessor::sparse::Sparse;
use gltf::json::buffer::View;
use gltf::json::{Accessor, Index};
use rustc_hash::FxHashMap;

use super::data::{Data, slice};
use super::{get, size, valid};
use crate::base::limits;

#[derive(Clone, Copy)]
pub struct Format {
    pub component: ComponentType,
    /// The numbers in one element.
    pub width: usize,
    pub normalized: bool,
}

impl Format {
    pub fn size(self) -> usize {
        self.component.size() * self.width
    }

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

pub struct Elements<'a> {
    pub count: usize,
    format: Format,
    bytes: Cow<'a, [u8]>,
    stride: usize,
    /// The elements that a sparse accessor replaces.
    replaced: FxHashMap<usize, &'a [u8]>,
}

impl<'a> Elements<'a> {
    /// Elements that follow each other without a gap.
    pub fn packed(bytes: Vec<u8>, format: Format) -> Self {
        let stride = format.size();
        Self {
            count: bytes.len() / stride,
            format,
            bytes: bytes.into(),
            stride,
            replaced: FxHashMap::default(),
        }
    }

    /// Opens an accessor whose elements have one of `widths`.
    pub fn open(data: &'a Data, index: Index<Accessor>, widths: &[usize]) -> Result<Self, String> {
        let accessor = get(&data.root.accessors, index, "accessor")?;
        Self::of(data, accessor, widths).map_err(|cause| format!("accessor {index}: {cause}"))
    }

    fn of(data: &'a Data, accessor: &Accessor, widths: &[usize]) -> Result<Self, String> {
        let width = valid(&accessor.type_, "type")?.multiplicity();
        check_width(width, widths)?;
        let component = valid(&accessor.component_type, "component type")?.0;
        let format = Format { component, width, normalized: accessor.normalized };
        let count = size(accessor.count.0);
        let mut elements = match accessor.buffer_view {
            Some(view) => {
                Self::in_view(data, view, accessor.byte_offset.unwrap_or_default().0, count, format)?
            }
            None => {
                // No bytes back this count, so it cannot be checked against any.
                limits::check("elements without data", count, limits::OBJECTS)?;
                Self { count, stride: 0, ..Self::packed(vec![0; format.size()], format) }
            }
        };
        if let Some(sparse) = &accessor.sparse {
            elements.replace(data, sparse)?;
        }
        Ok(elements)
    }

    fn in_view(
        data: &'a Data,
        view: Index<View>,
        offset: u64,
        count: usize,
        format: Format,
    ) -> Result<Self, String> {
        let size = format.size();
        let stated = get(&data.root.buffer_views, view, "buffer view")?.byte_stride;
        // glTF 1.0 wrote 0 for packed elements, and some exporters still do.
        let stride = stated.map(|stride| stride.0).filter(|&stride| stride != 0).unwrap_or(size);
        if stride < size {
            return Err(format!("a stride of {stride} bytes is less than an element's {size}"));
        }
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = slice(data.view(view)?, offset, length as u64)
            .map_err(|cause| format!("with {count} elements {cause}"))?;
        Ok(Self { count, format, bytes: bytes.into(), stride, replaced: FxHashMap::default() })
    }

    fn replace(
        &mut self,
        data: &'a Data,
        Sparse { count, indices, values, .. }: &Sparse,
    ) -> Result<(), String> {
        let component = valid(&indices.component_type, "component type")?.0;
        let scalar = Format { component, width: 1, normalized: false };
        let places = Self::in_view(data, indices.buffer_view, indices.byte_offset.0, size(count.0), scalar)?;
        let length = count.0 * self.format.size() as u64;
        let values = slice(data.view(values.buffer_view)?, values.byte_offset.0, length)
            .map_err(|cause| format!("with {} sparse values {cause}", count.0))?;
        for (place, value) in places.indices().zip(values.chunks_exact(self.format.size())) {
            if place as usize >= self.count {
                return Err(format!("sparse index {place} is past its {} elements", self.count));
            }
            self.replaced.insert(place as usize, value);
        }
        Ok(())
    }

    /// Element `number`, cut or padded with ones to `N` numbers.
    pub fn get<const N: usize>(&self, number: usize) -> [f64; N] {
        let stored = || &self.bytes[number * self.stride..][..self.format.size()];
        let bytes = self.replaced.get(&number).copied().unwrap_or_else(stored);
        let mut components = bytes.chunks_exact(self.format.component.size());
        std::array::from_fn(|_| components.next().map_or(1.0, |bytes| self.format.number(bytes)))
    }

    pub fn indices(&self) -> impl Iterator<Item = u32> {
        (0..self.count).map(|i| self.get(i)).map(|[index]| if index < 0.0 { u32::MAX } else { index as u32 })
    }
}

pub fn check_width(width: usize, widths: &[usize]) -> Result<(), String> {
    match widths.contains(&width) {
        true => Ok(()),
        false => Err(format!("its elements have {width} numbers where {} are expected", widths[0])),
    }
}
