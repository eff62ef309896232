//! Catches a frame's intermediate images, to show one in place of the picture.

use glam::{UVec2, Vec2};

use crate::Result;
use crate::draw::dump::{Array, Dump, DumpKind};
use crate::draw::log::DumpObserver;
use crate::draw::page::Page;
use crate::gpu::{Format, Frame, Image};

/// The memory for the chosen image's neighbours, which make stepping free of a new frame.
const NEIGHBOUR_BYTES: usize = 192 << 20;

#[derive(Default)]
pub struct Inspector {
    /// The images of the last full frame, in its order.
    pub names: Vec<String>,
    /// `None` shows the picture.
    pub chosen: Option<String>,
    pub shown: Option<Shown>,
    capture: Option<Capture>,
}

/// An image as `--dump` would write it.
pub struct Shown {
    pub name: String,
    pub format: Format,
    pub kind: DumpKind,
    pub array: Array,
    pub preview: Image,
    /// It covers the picture, unlike a shadow map or a texture.
    pub is_screen_space: bool,
}

/// Observes one frame.
pub struct Capture {
    wanted: Vec<String>,
    names: Vec<String>,
    dumps: Vec<Dump>,
    picture: UVec2,
    is_draft: bool,
}

impl DumpObserver for Capture {
    fn wants(&mut self, name: &str) -> bool {
        // Two styles in one picture may offer the same name, such as the shadow map's.
        let is_new = !self.names.iter().any(|known| known == name);
        self.names.extend(is_new.then(|| name.into()));
        is_new && self.wanted.iter().any(|wanted| wanted == name)
    }

    fn take(&mut self, dump: Dump) -> Result<()> {
        self.dumps.push(dump);
        Ok(())
    }

    fn reads_images(&self) -> bool {
        !self.wanted.is_empty()
    }
}

impl Inspector {
    fn position(&self) -> Option<usize> {
        self.names.iter().position(|name| Some(name) == self.chosen.as_ref())
    }

    /// While nothing is chosen it only lists names, and so reads nothing back.
    pub fn capture(&self, page: &Page, is_draft: bool) -> Capture {
        let image_bytes = 8 * (page.size * page.supersampling).as_usizevec2().element_product();
        let reach = if is_draft { 0 } else { (NEIGHBOUR_BYTES / image_bytes / 2).min(8) };
        let near =
            |at: usize| self.names[at.saturating_sub(reach)..self.names.len().min(at + reach + 1)].to_vec();
        let wanted = self.position().map(near).unwrap_or_default();
        Capture { wanted, names: Vec::new(), dumps: Vec::new(), picture: page.size, is_draft }
    }

    pub fn accept(&mut self, capture: Capture) {
        // A draft has fewer layers, and would make the list flicker.
        if !capture.is_draft {
            self.names = capture.names.clone();
            self.chosen = self.position().and(self.chosen.take());
        }
        (self.capture, self.shown) = (Some(capture), None);
    }

    /// Adds the images that a style has announced after its frame. They are a blueprint's layers, which come first.
    pub fn list(&mut self, mut announced: Vec<String>) {
        announced.retain(|name| !self.names.contains(name));
        self.names.splice(..0, announced);
    }

    /// Moves through the images. The picture comes after the last and before the first.
    pub fn step(&mut self, by: isize) {
        let count = self.names.len();
        let next = (self.position().unwrap_or(count) as isize + by).rem_euclid(count as isize + 1);
        self.chosen = self.names.get(next as usize).cloned();
    }

    /// Whether the chosen image takes another frame to get.
    pub fn needs_frame(&self) -> bool {
        self.chosen
            .as_ref()
            .zip(self.capture.as_ref())
            .is_some_and(|(name, capture)| !capture.wanted.contains(name))
    }

    pub fn is_up_to_date(&self) -> bool {
        self.shown.as_ref().map(|shown| &shown.name) == self.chosen.as_ref()
    }

    /// Turns the chosen image into something to look at, and returns whether that has changed.
    pub fn update(&mut self, frame: &mut Frame) -> Result<bool> {
        let Some((name, capture)) = self.chosen.as_ref().zip(self.capture.as_ref()) else {
            return Ok(self.shown.take().is_some());
        };
        let Some(dump) = capture.dumps.iter().find(|dump| dump.name == *name) else { return Ok(false) };
        let size = dump.pixels.size;
        let array = dump.at_size_of(capture.picture);
        let bytes = array.preview(dump.kind);
        let aspect = |size: UVec2| size.x as f32 / size.y as f32;
        self.shown = Some(Shown {
            name: name.clone(),
            format: dump.pixels.format,
            kind: dump.kind,
            preview: frame.upload_texture("inspected", Format::R8G8B8A8_SRGB, array.size, None, &[bytes])?,
            is_screen_space: (aspect(size) / aspect(capture.picture) - 1.0).abs() < 0.02,
            array,
        });
        Ok(true)
    }
}

impl Shown {
    /// Its top left corner and its size in a canvas of `canvas` pixels.
    pub fn placement(&self, canvas: Vec2) -> (Vec2, Vec2) {
        let own = self.array.size.as_vec2();
        let size = match () {
            () if self.is_screen_space => canvas,
            // A texture of one row, like the hatch map, is as high as one likes.
            () if own.y == 1.0 => canvas * Vec2::new(1.0, 0.5),
            () => own * (canvas / own).min_element(),
        };
        let size = size.round().max(Vec2::ONE);
        (((canvas - size) / 2.0).floor(), size)
    }

    /// The texel at a pixel of the canvas, and its channels.
    pub fn value_at(&self, pixel: Vec2, canvas: Vec2) -> Option<(UVec2, &[f32])> {
        let ((corner, size), array) = (self.placement(canvas), &self.array);
        let place = (pixel.floor() + 0.5 - corner) / size;
        let texel = (place * array.size.as_vec2()).as_uvec2();
        let is_inside = place.min_element() >= 0.0 && texel.cmplt(array.size).all();
        let start = || (texel.y as usize * array.size.x as usize + texel.x as usize) * array.channels;
        is_inside.then(|| (texel, &array.values[start()..][..array.channels]))
    }
}
