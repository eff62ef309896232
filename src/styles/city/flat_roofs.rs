//! Gives neighbouring buildings different colours for their flat roofs, which all have the same tone and
//! would merge. This goes beyond the paper.

use glam::Vec3;
use veduta::style::geometry::Bounds;
use veduta::style::texture::Random;
use veduta::style::{Color, DrawContext};

/// Gravel, zinc, pale tiles, slate, and ochre.
const COLORS: [u32; 5] = [0xbfa58c, 0xaebbb0, 0xdf9c7a, 0x9aa3b1, 0xdcb679];
/// A building looks this far back along the list for its neighbours, so the time stays linear.
const MOST_CANDIDATES: usize = 512;

/// For each object.
pub fn colors(context: &DrawContext) -> Vec<Vec3> {
    let bounds: Vec<Bounds> = context.geometry.objects.iter().map(|object| object.bounds).collect();
    let is_building = |object: usize| context.objects[object].building.is_some();
    choose(&bounds, is_building).into_iter().map(|choice| Color::hex(COLORS[choice]).linear()).collect()
}

/// From west to east, each building takes the colour that the fewest of its neighbours so far have.
fn choose(bounds: &[Bounds], is_building: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..bounds.len()).filter(|&object| is_building(object)).collect();
    order.sort_by(|&a, &b| bounds[a].min.x.total_cmp(&bounds[b].min.x));
    let (mut choices, mut open) = (vec![1; bounds.len()], Vec::<usize>::new());
    for object in order {
        let Bounds { min, max } = bounds[object];
        open.retain(|&other| bounds[other].max.x >= min.x);
        let mut uses = [0; COLORS.len()];
        let touches = |other: &&usize| bounds[**other].min.z <= max.z && bounds[**other].max.z >= min.z;
        open.iter().filter(touches).for_each(|&other| uses[choices[other]] += 1);
        let first = (Random(object as u64).unit() * COLORS.len() as f32) as usize;
        let in_turn = (0..COLORS.len()).map(|step| (first + step) % COLORS.len());
        choices[object] = in_turn.min_by_key(|&color| uses[color]).unwrap_or(0);
        open.push(object);
        open.drain(..open.len().saturating_sub(MOST_CANDIDATES));
    }
    choices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_houses_of_a_block_that_touch_have_one_colour() {
        let house = |number: usize| {
            let min = Vec3::new((number / 20) as f32, 0.0, (number % 20) as f32);
            Bounds { min, max: min + 1.0 }
        };
        let bounds: Vec<Bounds> = (0..400).map(house).collect();
        let choices = choose(&bounds, |_| true);
        for (a, b) in (0..400).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert!(bounds[a].min.distance(bounds[b].min) > 1.5 || choices[a] != choices[b], "{a} and {b}");
        }
    }
}
