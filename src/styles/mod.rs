//! The styles: one paper each, with its settings. A style never imports another, and uses only
//! the public `veduta::style`, so its folder can be copied into another crate.

mod blueprint;
mod city;
mod ink;
mod shaded;
mod watercolor;

use veduta::style::StyleInfo;

pub static BUILT_IN: &[&StyleInfo] =
    &[&shaded::STYLE, &blueprint::STYLE, &ink::STYLE, &watercolor::STYLE, &city::STYLE];
