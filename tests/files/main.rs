//! Input files, through the public interface. No test here needs a Vulkan device.

mod city_data;
mod citygml;
mod encodings;
mod faults;
mod fbx;
mod fuzz;
#[path = "../../benches/ratios/formats.rs"]
mod generated_formats;
mod gltf;
mod ifc;
#[cfg(target_os = "linux")]
mod limits;
mod obj;
mod osm;
mod ply;
mod real_models;
mod references;
mod scene_files;
mod stl;
mod support;
