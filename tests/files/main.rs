//! Input files, through the public interface. No test here needs a Vulkan device.

mod city_data;
mod encodings;
mod fuzz;
mod gltf;
#[cfg(target_os = "linux")]
mod limits;
mod obj;
mod ply;
mod real_models;
mod references;
mod scene_files;
mod stl;
mod support;
