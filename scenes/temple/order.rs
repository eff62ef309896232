//! The members that recur throughout: cornices, door frames and papyrus columns.

use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

/// The profile of a cavetto cornice: a hollow that leans out to a flat band.
pub fn cavetto(foot: f32, height: f32) -> Vec<(f32, f32)> {
    let unit = [(0.0, 0.0), (0.03, 0.3), (0.12, 0.53), (0.27, 0.7), (0.48, 0.8), (0.48, 1.0)];
    unit.iter().map(|(out, up)| (out * height, foot + up * height)).collect()
}

/// A flat roof whose edge is a cornice.
pub fn cornice(x: Span, y: Span, z: Span) -> Mesh {
    moulded(x, z, &cavetto(y[0], y[1] - y[0]))
}

/// Jambs, lintel and cornice for a doorway in a wall that faces south at z = 0.
pub fn door_frame(width: f32, height: f32) -> [Mesh; 2] {
    let (x, head) = (around(0.0, 1.5 * width), height + 0.3 * width);
    let doorway = square_headed(0.0, width, [0.0, height]);
    [wall(x, [0.0, head], [0.0, 0.2], &[doorway]), cornice(x, [head, head + 0.25 * width], [0.02, 0.18])]
}

#[derive(Clone, Copy)]
pub enum Papyrus {
    Bud,
    Flower,
}

/// Base, stem with its capital, and abacus.
pub fn column(kind: Papyrus, height: f32) -> [Mesh; 3] {
    let stem = [(0.075, 0.035), (0.095, 0.09), (0.1, 0.17), (0.078, 0.68), (0.088, 0.68), (0.088, 0.72)];
    let capital: &[_] = match kind {
        Papyrus::Bud => &[(0.08, 0.72), (0.104, 0.745), (0.108, 0.79), (0.07, 0.94)],
        Papyrus::Flower => &[(0.08, 0.72), (0.09, 0.8), (0.112, 0.87), (0.165, 0.925), (0.165, 0.94)],
    };
    let abacus = around(0.0, 0.145);
    let parts = [
        lathe(&[(0.14, 0.0), (0.135, 0.035)], 20),
        lathe(&[&stem, capital].concat(), 20),
        block(abacus, [0.94, 1.0], abacus),
    ];
    parts.map(|part| part.scaled(0.85 * height, height, 0.85 * height))
}
