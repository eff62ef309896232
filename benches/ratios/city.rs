//! A city of any size, as GeoJSON. It grows in square rings of blocks around the origin, so a
//! larger city holds every smaller one, and the same camera sees the same middle of each.

use std::fmt::Write;

/// In metres. A block has `LOTS` × `LOTS` lots.
const LOT: f64 = 22.0;
const STREET: f64 = 14.0;
const LOTS: usize = 3;

/// Outlines and holes on the unit square.
const PLANS: [&[&[[f64; 2]]]; 4] = [
    &[&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.7], [0.0, 0.7]]],
    &[&[[0.0, 0.0], [0.6, 0.0], [0.6, 1.0], [0.0, 1.0]]],
    &[&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.45], [0.45, 0.45], [0.45, 1.0], [0.0, 1.0]]],
    &[
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        &[[0.35, 0.35], [0.35, 0.65], [0.65, 0.65], [0.65, 0.35]],
    ],
];

/// A feature collection of exactly `buildings` footprints, in metres around (0, 0).
pub fn geojson(buildings: usize) -> String {
    let mut text = String::from(r#"{"type":"FeatureCollection","features":["#);
    for number in 0..buildings {
        text.push_str(if number == 0 { "\n" } else { ",\n" });
        write_building(&mut text, number).expect("writing to a string cannot fail");
    }
    text + "\n]}\n"
}

fn write_building(text: &mut String, number: usize) -> std::fmt::Result {
    let mut state = number as u64;
    let mut below = |count: usize| {
        state = (state ^ state >> 29).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        state = (state ^ state >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (state >> 33) as usize % count
    };
    let (block, lot) = (spiral(number / (LOTS * LOTS)), [number % LOTS, number / LOTS % LOTS]);
    let corner =
        [0, 1].map(|axis| block[axis] as f64 * (LOTS as f64 * LOT + STREET) + lot[axis] as f64 * LOT);
    let size = [0, 1].map(|_| LOT - 1.0 - below(60) as f64 / 10.0);
    let plan = PLANS[[0, 0, 0, 0, 1, 1, 1, 2, 2, 3][below(10)]];
    let roof = ["gabled", "gabled", "gabled", "hipped", "hipped", "flat", "flat", "pyramidal"][below(8)];
    let roof = if roof == "flat" || plan.len() == 1 && plan[0].len() == 4 { roof } else { "hipped" };
    let (kind, levels) = if below(500) == 0 { ("church", 9) } else { ("yes", 2 + below(5)) };

    write!(text, r#"{{"type":"Feature","id":{number},"properties":{{"building":"{kind}","#)?;
    write!(text, r#""building:levels":"{levels}","roof:shape":"{roof}","year":{}}},"#, 1850 + below(170))?;
    let ring = |ring: &&[[f64; 2]]| {
        let point =
            |[u, v]: &[f64; 2]| format!("[{:.2},{:.2}]", corner[0] + u * size[0], corner[1] + v * size[1]);
        format!("[{}]", ring.iter().chain(&ring[..1]).map(point).collect::<Vec<_>>().join(","))
    };
    let rings: Vec<String> = plan.iter().map(ring).collect();
    write!(text, r#""geometry":{{"type":"Polygon","coordinates":[{}]}}}}"#, rings.join(","))
}

/// The cell that has this number on a square spiral around the origin.
fn spiral(number: usize) -> [i64; 2] {
    let ring = number.isqrt().div_ceil(2) as i64;
    if ring == 0 {
        return [0, 0];
    }
    let along = number as i64 - (2 * ring - 1).pow(2);
    let step = along % (2 * ring) + 1 - ring;
    [[ring, step], [-step, ring], [-ring, -step], [step, -ring]][(along / (2 * ring)) as usize]
}
