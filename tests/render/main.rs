//! Tests that draw. Each needs a Vulkan device, and runs under the validation layer.

mod blueprint;
mod browser;
mod builder;
mod city;
mod cli;
mod explain;
mod figure_checks;
mod foundation;
mod golden;
mod hatching;
mod hybrid;
mod illustration;
mod lines;
mod measuring;
mod own_style;
mod paper_references;
mod preset;
mod print;
mod real_models;
mod released;
mod support;
mod watercolor;
