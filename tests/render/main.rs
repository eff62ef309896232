//! Tests that draw. Each needs a Vulkan device, and runs under the validation layer.

mod blueprint;
mod city;
mod cli;
mod foundation;
mod golden;
mod hatching;
mod hybrid;
mod lines;
mod measuring;
mod print;
mod real_models;
mod support;
mod watercolor;
