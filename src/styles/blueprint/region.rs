//! Where the full-screen passes of a layer run.

use veduta::Result;
use veduta::style::passes::CoarseDepth;
use veduta::style::{Bind, Draws, Frame, Image, Raster, Rect};

/// A quad's two triangles.
const ROW_VERTICES: u32 = 6;

/// A rectangle, less what the device has found to be finished.
#[derive(Clone)]
pub struct Region {
    pub rect: Rect,
    pub remaining: Option<CoarseDepth>,
}

impl Region {
    pub fn whole(rect: Rect) -> Self {
        Self { rect, remaining: None }
    }

    /// Leaves out the blocks where `depth` is `empty`.
    pub fn shrink(&mut self, frame: &mut Frame, depth: &Image, empty: f32) -> Result<&CoarseDepth> {
        let earlier = self.remaining.as_ref();
        let coarse =
            CoarseDepth::of_remaining(frame, "blueprint/finished", depth, self.rect, empty, earlier)?;
        Ok(self.remaining.insert(coarse))
    }

    /// Starts a pass over the region, with a fragment shader or none. It ends with [`draws`](Self::draws).
    pub fn pass<'a>(
        &self,
        frame: &'a mut Frame,
        name: &'static str,
        fragment: Option<&'static str>,
    ) -> Raster<'a> {
        let vertex =
            if self.remaining.is_some() { "styles/blueprint/rows.vert" } else { "common/fullscreen.vert" };
        let shaders: Vec<_> = [vertex].into_iter().chain(fragment).collect();
        let inputs = self.remaining.as_ref().map(CoarseDepth::inputs).unwrap_or_default();
        frame.raster(name, &shaders).inputs(&inputs).scissor(self.rect)
    }

    pub fn draws(&self) -> Draws {
        Draws::vertices(self.remaining.as_ref().map_or(3, |remaining| ROW_VERTICES * remaining.rows()))
    }
}
