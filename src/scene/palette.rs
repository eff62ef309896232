//! The materials that the objects of a city share: one for each [`Role`], numbered like it, and [`OPENING`].

use super::material::{Material, Role};
use crate::base::color::Color;

/// The number of the material of windows and doors.
pub const OPENING: u32 = 8;
/// The number of materials.
pub const SIZE: u32 = OPENING + 1;

pub fn materials() -> Vec<Material> {
    let colors = [
        (Role::Roof, 0xb9603f),
        (Role::Wall, 0xeadfc6),
        (Role::Ground, 0xc5c59a),
        (Role::Road, 0xd6cdb8),
        (Role::Water, 0x7fb0c8),
        (Role::Green, 0x9fba76),
        (Role::Tree, 0x6a9650),
        (Role::Structure, 0xb0a797),
    ];
    let plain = colors.map(|(role, color)| material(&role.to_string(), role, color));
    plain.into_iter().chain([material("opening", Role::Structure, 0x454a58)]).collect()
}

pub fn material(name: &str, role: Role, color: u32) -> Material {
    Material { role: Some(role), ..Material::plain(name, Color::hex(color)) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_role_is_the_number_of_its_material() {
        let mut materials = super::materials();
        assert_eq!(materials.remove(super::OPENING as usize).name, "opening");
        for (number, material) in materials.iter().enumerate() {
            assert_eq!(material.role.map(|role| role as usize), Some(number));
        }
    }
}
