//! Tests of the Vulkan layer itself. They need a device and the validation layer.

use std::rc::Rc;

use ash::vk;
use glam::{UVec2, Vec3};

use super::shader::{EMBEDDED, Sources, kind_of};
use super::*;
use crate::Stats;

const SIZE: UVec2 = UVec2::splat(192);

/// The same dependent arithmetic in both stages, `rounds` times over.
const LOAD: &str = "
layout(scalar, binding = PARAMETERS) uniform Load { uint rounds; };
float load(vec2 place) {
    float value = place.x;
    for (uint i = 0; i < rounds; i++) { value = fract(sin(value + place.y) * 43.7) + sqrt(abs(cos(value))); }
    return value;
}";

const SHADERS: [(&str, &str); 5] = [
    ("load.glsl", LOAD),
    ("load.frag", "#include \"load.glsl\"\nlayout(location = 0) out float o;\nvoid main() { o = load(gl_FragCoord.xy); }"),
    (
        "load.comp",
        "#include \"load.glsl\"\nlayout(local_size_x = 8, local_size_y = 8) in;\nlayout(binding = 0, r32f) uniform writeonly image2D o;
         void main() { imageStore(o, ivec2(gl_GlobalInvocationID), vec4(load(vec2(gl_GlobalInvocationID)))); }",
    ),
    (
        "copy.frag",
        "layout(binding = 0) uniform sampler2D source;\nlayout(location = 0) out float o;
         float read(sampler2D from) { return texelFetch(from, ivec2(gl_FragCoord.xy), 0).r; }\nvoid main() { o = read(source); }",
    ),
    (
        "block.frag",
        "layout(scalar, binding = PARAMETERS) uniform Block { float first; vec3 second; };\nlayout(location = 0) out float o;
         void main() { o = first + second.z; }",
    ),
];

shader_struct! {
    struct Rounds {
        rounds: u32,
    }
}

fn start(mode: Mode) -> (Rc<Gpu>, Frame) {
    let gpu = Gpu::new(&DeviceOptions { validate: true, ..DeviceOptions::default() }).unwrap();
    gpu.add_shaders(&SHADERS);
    let mut frame = Frame::new(&gpu).unwrap();
    frame.begin(mode).unwrap();
    (gpu, frame)
}

#[test]
fn every_shader_compiles_and_reflects_without_a_device() {
    let sources = Sources::new(None).unwrap();
    let shaders: Vec<_> = EMBEDDED.iter().filter(|(name, _)| kind_of(name).is_some()).collect();
    assert!(shaders.len() > 40);
    let lines = EMBEDDED.iter().flat_map(|(_, text)| text.lines());
    let mut switches: Vec<&str> = lines.filter_map(|line| line.strip_prefix("#ifdef ")).collect();
    switches.sort_unstable();
    switches.dedup();
    for ((name, _), defines) in shaders.iter().flat_map(|shader| [(shader, &[][..]), (shader, &switches)]) {
        let spirv = sources.compile(name, defines).unwrap_or_else(|error| panic!("{error}"));
        reflect::Interface::default()
            .add(&spirv, vk::ShaderStageFlags::FRAGMENT)
            .unwrap_or_else(|cause| panic!("{name}: {cause}"));
    }
}

#[test]
fn a_compile_error_names_its_file_and_line() {
    let sources = Sources::new(None).unwrap();
    sources.embed(&[
        ("inner.glsl", "\n\nfloat broken() { return missing; }"),
        ("outer.frag", "#include \"inner.glsl\"\nvoid main() {}"),
    ]);
    assert!(sources.compile("outer.frag", &[]).unwrap_err().to_string().starts_with("inner.glsl:3: error"));
}

/// The recorder makes this check for every block of every pass, so each test that draws repeats it.
#[test]
fn host_offsets_are_held_against_reflection() {
    shader_struct! { struct Right { first: f32, second: Vec3, } }
    shader_struct! { struct Swapped { second: Vec3, first: f32, } }
    shader_struct! { struct Padded { first: [f32; 4], second: Vec3, } }
    fn draw<T: ShaderStruct>(block: T) -> Result<f32> {
        let (_, mut frame) = start(Mode::Free);
        let target = frame.image("target", Format::R32_SFLOAT, UVec2::ONE)?;
        frame.fullscreen("block", "block.frag").color(&target, Load::DontCare).parameters(&block).fill()?;
        Ok(frame.download(&target)?.value(UVec2::ZERO, 0))
    }
    assert_eq!(draw(Right { first: 1.0, second: Vec3::new(10.0, 20.0, 30.0) }).unwrap(), 31.0);
    let message = |result: Result<f32>| result.unwrap_err().to_string();
    assert!(
        message(draw(Swapped { first: 0.0, second: Vec3::ZERO }))
            .contains("Swapped has `second` at byte 0 where the shader has `first`")
    );
    assert!(
        message(draw(Padded { first: [0.0; 4], second: Vec3::ZERO }))
            .contains("`second` at byte 16 where the shader has `second` at byte 4")
    );
}

/// Two passes into one attachment need no layout change, so only synchronization validation can object.
#[test]
fn a_removed_barrier_is_caught() {
    let run = |forgotten| {
        let (_, mut frame) = start(Mode::Free);
        frame.forget_barriers_of = forgotten;
        let [first, second] =
            ["first", "second"].map(|name| frame.image(name, Format::R32_SFLOAT, SIZE).unwrap());
        for (name, load) in [("write", Load::Clear), ("overwrite", Load::Keep)] {
            frame
                .fullscreen(name, "load.frag")
                .color(&first, load)
                .parameters(&Rounds { rounds: 1 })
                .fill()?;
        }
        frame
            .fullscreen("read", "copy.frag")
            .color(&second, Load::DontCare)
            .sample("source", &first)
            .fill()?;
        frame.finish()
    };
    run(None).unwrap();
    let Err(error) = run(Some("overwrite")) else {
        panic!(
            "the validation layer missed a hazard; Debian 12's is too old, and `make test` sets up a current one"
        );
    };
    assert!(error.to_string().contains("SYNC-HAZARD"), "{error}");
}

#[test]
fn time_lands_in_the_pass_that_takes_it() {
    let (_, mut frame) = start(Mode::Isolated);
    let mut measure = |raster: u32, compute: u32| {
        frame.begin(Mode::Isolated).unwrap();
        let target = frame.image("target", Format::R32_SFLOAT, SIZE).unwrap();
        let stored = frame.compute_image("stored", Format::R32_SFLOAT, SIZE).unwrap();
        frame
            .fullscreen("raster", "load.frag")
            .color(&target, Load::DontCare)
            .parameters(&Rounds { rounds: raster })
            .fill()
            .unwrap();
        frame
            .compute("compute", "load.comp")
            .storage_image("o", &stored)
            .parameters(&Rounds { rounds: compute })
            .dispatch(SIZE)
            .unwrap();
        let passes = frame.finish().unwrap().passes;
        assert!(passes[1].start_ms >= passes[0].start_ms + passes[0].ms - 1e-6, "the passes overlap");
        [passes[0].ms, passes[1].ms]
    };
    // Each pass is held against itself under the swapped load, since the two stages differ in speed.
    // Other work on the machine can halve or double one pair's ratio; the median of 101 stays put.
    let rounds: Vec<_> = (0..101).map(|_| (measure(150, 600), measure(600, 150))).collect();
    let raster = Stats::of(rounds.iter().map(|(light, heavy)| heavy[0] / light[0]).collect()).median;
    let compute = Stats::of(rounds.iter().map(|(heavy, light)| heavy[1] / light[1]).collect()).median;
    println!("a load of 1:4 reads as 1:{raster:.2} in raster and 1:{compute:.2} in compute");
    assert!((2.8..5.5).contains(&raster) && (2.8..5.5).contains(&compute), "{raster} and {compute}");
}

#[test]
fn a_lost_device_ends_in_an_error_and_a_clean_teardown() {
    let (gpu, mut frame) = start(Mode::Isolated);
    let target = frame.image("target", Format::R32_SFLOAT, SIZE).unwrap();
    frame
        .fullscreen("load", "load.frag")
        .color(&target, Load::DontCare)
        .parameters(&Rounds { rounds: 1 })
        .fill()
        .unwrap();
    frame.commands.fault = Some(vk::Result::ERROR_DEVICE_LOST);
    assert!(frame.finish().unwrap_err().to_string().contains("the device was lost"));
    drop((frame, target));
    gpu.close().unwrap();
}

#[test]
fn running_out_of_memory_says_what_to_do_and_leaves_the_device_usable() {
    let gpu = Gpu::new(&DeviceOptions::default()).unwrap();
    let requirements = vk::MemoryRequirements { size: 1 << 46, alignment: 256, memory_type_bits: u32::MAX };
    let error = gpu
        .device
        .allocate("a test", requirements, gpu_allocator::MemoryLocation::GpuOnly, true)
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("ran out of memory") && error.to_string().contains("output.tile"),
        "{error}"
    );
    let mut frame = Frame::new(&gpu).unwrap();
    let buffer = frame.upload("words", &[1u32, 2, 3, 4]).unwrap();
    assert_eq!(frame.download_words(&buffer).unwrap(), [1, 2, 3, 4]);
}

#[test]
fn what_the_device_cannot_do_is_refused_by_name() {
    let (gpu, mut frame) = start(Mode::Free);
    let too_wide = UVec2::new(gpu.limits().max_image_dimension2_d + 1, 1);
    assert!(
        frame
            .image("a wide image", Format::R8_UNORM, too_wide)
            .err()
            .unwrap()
            .to_string()
            .contains("which a wide image needs")
    );
    assert!(
        frame
            .compute_image("depth", Format::BC1_RGB_UNORM_BLOCK, SIZE)
            .err()
            .unwrap()
            .to_string()
            .contains("does not support")
    );
    gpu.check_validation().unwrap();
}

#[test]
fn a_wrongly_described_pass_or_texture_is_an_error_with_its_name() {
    let (gpu, mut frame) = start(Mode::Free);
    let [small, large] =
        [UVec2::ONE, SIZE].map(|size| frame.image("target", Format::R32_SFLOAT, size).unwrap());
    let texture = |frame: &mut Frame, format, levels: &[Vec<u8>]| {
        frame.upload_texture("map", format, UVec2::splat(2), None, levels).map(drop)
    };
    let outcomes = [
        (frame.fullscreen("bare", "copy.frag").fill(), "bare needs attachments"),
        (
            frame.fullscreen("odd", "copy.frag").color(&small, Load::Clear).color(&large, Load::Clear).fill(),
            "of one size",
        ),
        (frame.raster("half", &["copy.frag"]).color(&small, Load::Clear).fill(), "half needs a .vert"),
        (
            frame.fullscreen("unbound", "copy.frag").color(&small, Load::Clear).fill(),
            "`source`: the shader reads it",
        ),
        (frame.compute("wide", "load.comp").dispatch_groups(UVec2::MAX), "wide has more workgroups"),
        (texture(&mut frame, Format::R8_UNORM, &[vec![0; 4], vec![0; 4]]), "needs 1 bytes in level 1"),
        (texture(&mut frame, Format::R8_UNORM, &[]), "map needs 1 to 2 levels"),
        (texture(&mut frame, Format::B8G8R8A8_UNORM, &[vec![0; 16]]), "cannot be uploaded"),
    ];
    for (outcome, expected) in outcomes {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    gpu.check_validation().unwrap();
}

#[test]
fn a_planted_wait_is_a_round_trip_and_a_read_after_the_frame_is_none() {
    let (_, mut frame) = start(Mode::Free);
    let mut round_trips = |waits: bool| {
        frame.begin(Mode::Free).unwrap();
        let buffer = frame.scratch("words", 4).unwrap();
        frame.reset("write", &buffer, &[1, 2, 3, 4]).unwrap();
        frame.submit_part().unwrap();
        if waits {
            assert_eq!(frame.download_words(&buffer).unwrap(), [1, 2, 3, 4]);
        }
        let readback = frame.read_after(&buffer).unwrap();
        frame.reset("write", &buffer, &[5]).unwrap();
        let timings = frame.finish().unwrap();
        assert_eq!(Finished(&frame).words(&readback), [5, 2, 3, 4]);
        timings.round_trips
    };
    assert_eq!([false, true, false].map(&mut round_trips), [0, 1, 0]);
}

#[test]
fn many_frames_share_one_query_pool() {
    let (gpu, _) = start(Mode::Free);
    let mut frames: Vec<Frame> = (0..40).map(|_| Frame::new(&gpu).unwrap()).collect();
    for frame in &mut frames {
        frame.begin(Mode::Free).unwrap();
        (0..100).try_for_each(|_| frame.empty_pass()).unwrap();
        assert_eq!(frame.finish().unwrap().passes.len(), 100);
    }
    assert_eq!(gpu.timestamps.pool_count(), 1);
}

/// The shaders that no built-in style uses. `tests/drivers.rs` compiles all the others.
#[test]
#[ignore = "needs RADV_FORCE_FAMILY"]
fn the_viewers_and_the_plain_lines_shaders_do_not_spill_on_amd() {
    let compiler = Gpu::new(&DeviceOptions::default()).unwrap().compiler("radv").unwrap();
    for name in ["viewer/show.frag", "passes/lines/plain.vert"] {
        let shaders = if name.ends_with(".vert") {
            vec![name, "passes/lines/plain.frag"]
        } else {
            vec!["common/fullscreen.vert", name]
        };
        let colors = vec![(Format::R8G8B8A8_UNORM, Blend::REPLACE)];
        let state = state::RasterState {
            colors,
            topology: vk::PrimitiveTopology::TRIANGLE_LIST,
            ..Default::default()
        };
        let key = pipeline::Key { shaders, constants: Vec::new(), defines: Vec::new(), raster: Some(state) };
        let spills = compiler
            .executables(&key)
            .unwrap()
            .into_iter()
            .map(|shader| shader.statistics["Spilled VGPRs"].clone());
        assert_eq!(spills.collect::<Vec<_>>(), [0, 0], "{name}");
    }
}
