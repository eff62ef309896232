//! `single-pass`: one geometry pass links every fragment into its sample's list, which is then sorted.

use veduta::Result;
use veduta::style::{Bind, Frame, Inputs, Rect};

use super::super::layer::Peeler;

pub fn capture(frame: &mut Frame, peeler: &Peeler, lists: &Inputs, rect: Rect) -> Result<()> {
    let projection = peeler.context.projection;
    frame
        .raster("blueprint/capture", &["styles/blueprint/peel.vert", "styles/blueprint/lists/capture.frag"])
        .size(projection.size)
        .viewport(projection.data.guard_band)
        .inputs(lists)
        .scissor(rect)
        // No fragment is rejected, so the order does not matter, and the buffer's own joins up best.
        .draw(&peeler.draws.clone().in_buffer_order())
}
