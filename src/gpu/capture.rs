//! A capture of a frame: each pass's state, resources and calls, and its images before and after it.

use std::any::Any;
use std::collections::HashMap;
use std::rc::Rc;

use ash::vk::{self, Handle};
use glam::UVec2;

use super::barrier::{Access, Barriers};
use super::describe;
use super::finish::Source;
use super::frame::{Frame, Uses};
use super::recorder::{Calls, CapturedBarrier, VulkanCall};
use super::{Image, Pixels};
use crate::Result;

/// A pass that runs more often than this keeps no pictures of its further runs.
pub const MOST_PICTURED_RUNS: usize = 64;
/// A pass may read hundreds of material textures. It keeps pictures of this many images.
const MOST_PICTURED_IMAGES: usize = 16;

/// Is given the layers of one mip level, and returns a number by which it will know them.
pub type KeepPicture = Box<dyn FnMut(Vec<Pixels>) -> usize>;

/// One run of a pass.
#[derive(Default)]
pub struct CapturedPass {
    pub name: &'static str,
    pub shaders: Vec<&'static str>,
    /// The attachments and the pipeline's state, each as a heading and its value.
    pub state: Vec<[String; 2]>,
    /// Each descriptor's binding number, its name in GLSL, and what is bound to it.
    pub bindings: Vec<(u32, [String; 2])>,
    pub inputs: Vec<CapturedResource>,
    pub outputs: Vec<CapturedResource>,
    /// From the pass's first call up to the next pass's.
    pub calls: Vec<VulkanCall>,
}

/// An image or a buffer, as one pass finds it or leaves it.
pub struct CapturedResource {
    pub name: String,
    /// Its format and its size.
    pub description: String,
    /// The pass that made this content, by its place in the frame.
    pub written_by: Option<usize>,
    /// An image's mip levels, by the numbers of [`KeepPicture`].
    pub levels: Vec<usize>,
}

/// What has happened to an image or a buffer in this frame.
struct Tracked {
    /// Keeps its handle from being given to another resource.
    _owner: Rc<dyn Any>,
    last_writer: Option<usize>,
    reader_since: Option<usize>,
    /// It has been taken from the pool or is being cleared, so what it holds means nothing.
    is_undefined: bool,
    levels: Vec<usize>,
}

pub struct Capture {
    passes: Vec<CapturedPass>,
    /// The pass that is being described.
    pub(super) next: CapturedPass,
    pub(super) calls: Calls,
    tracked: HashMap<Key, Tracked>,
    keep: KeepPicture,
}

/// Whether it is an image, and its handle.
type Key = (bool, u64);

/// One resource of a pass, with all the ways in which the pass uses it.
struct Used {
    key: Key,
    image: Option<Image>,
    owner: Rc<dyn Any>,
    name: String,
    description: String,
    is_read: bool,
    is_written: bool,
}

fn key_of(image: &Image) -> Key {
    (true, image.inner.raw.as_raw())
}

fn resources_of(uses: &Uses) -> Vec<Used> {
    let used = |key, image, owner, name, description, access: &Access| {
        let is_written = !access.writes().is_empty();
        Used { key, image, owner, name, description, is_read: access.flags != access.writes(), is_written }
    };
    let images = uses.images.iter().map(|(image, access)| {
        let owner: Rc<dyn Any> = image.inner.clone();
        used(key_of(image), Some(image.clone()), owner, image.name(), describe::image(image), access)
    });
    let buffers = uses.buffers.iter().map(|(buffer, access)| {
        let (key, name) = ((false, buffer.raw().as_raw()), buffer.inner.name.clone());
        used(key, None, buffer.inner.clone(), name, describe::buffer(buffer), access)
    });
    let mut resources: Vec<Used> = Vec::new();
    for resource in images.chain(buffers) {
        match resources.iter_mut().find(|known| known.key == resource.key) {
            Some(known) => {
                known.is_read |= resource.is_read;
                known.is_written |= resource.is_written;
            }
            None => resources.push(resource),
        }
    }
    resources
}

impl Capture {
    fn track(&mut self, key: Key, owner: Rc<dyn Any>) -> &mut Tracked {
        let new = Tracked {
            _owner: owner,
            last_writer: None,
            reader_since: None,
            is_undefined: false,
            levels: Vec::new(),
        };
        self.tracked.entry(key).or_insert(new)
    }

    /// What `image` holds is no input to whichever pass uses it next.
    pub(super) fn discard(&mut self, image: &Image) {
        self.track(key_of(image), image.inner.clone()).is_undefined = true;
    }

    /// The barriers that `uses` led to, each with the hazard that it prevents.
    pub(super) fn explain(&self, barriers: &Barriers, uses: &Uses) -> Vec<CapturedBarrier> {
        let resources = resources_of(uses);
        let explain = |key: Key, [before, after]: [Access; 2]| {
            let resource = resources.iter().find(|resource| resource.key == key)?;
            let name = |pass: Option<usize>| pass.map(|pass| self.passes[pass].name);
            let tracked = self.tracked.get(&key);
            let writer = name(tracked.and_then(|tracked| tracked.last_writer));
            let reader = name(tracked.and_then(|tracked| tracked.reader_since));
            Some(CapturedBarrier {
                resource: resource.name.clone(),
                scopes: [before, after].map(|access| describe::scope(access, resource.image.is_some())),
                hazard: describe::hazard(before, after, writer, reader),
            })
        };
        let access = |stages, flags, layout| Access { stages, flags, layout };
        let images = barriers.images.iter().filter_map(|barrier| {
            let before = access(barrier.src_stage_mask, barrier.src_access_mask, barrier.old_layout);
            let after = access(barrier.dst_stage_mask, barrier.dst_access_mask, barrier.new_layout);
            explain((true, barrier.image.as_raw()), [before, after])
        });
        let buffers = barriers.buffers.iter().filter_map(|barrier| {
            let before = access(barrier.src_stage_mask, barrier.src_access_mask, vk::ImageLayout::UNDEFINED);
            let after = access(barrier.dst_stage_mask, barrier.dst_access_mask, vk::ImageLayout::UNDEFINED);
            explain((false, barrier.buffer.as_raw()), [before, after])
        });
        images.chain(buffers).collect()
    }

    /// Gives the calls so far to the last pass. Those before the first pass are uploads, and are dropped.
    fn close_last_pass(&mut self) {
        let calls = self.calls.take();
        if let Some(last) = self.passes.last_mut() {
            last.calls = calls;
        }
    }
}

impl Frame {
    /// From now on, the frame waits around each pass to read its images. So its times mean nothing.
    pub(crate) fn start_capture(&mut self, keep: KeepPicture) {
        let (passes, next, calls, tracked) = Default::default();
        self.capture = Some(Capture { passes, next, calls, tracked, keep });
    }

    pub(crate) fn end_capture(&mut self) -> Vec<CapturedPass> {
        let Some(mut capture) = self.capture.take() else { return Vec::new() };
        capture.close_last_pass();
        capture.passes
    }

    pub(super) fn capture_inputs(&mut self, name: &'static str, uses: &Uses) -> Result<()> {
        // While the capture is out of the frame, the calls that read the images are not listed.
        let Some(mut capture) = self.capture.take() else { return Ok(()) };
        capture.close_last_pass();
        capture.next.name = name;
        for (place, resource) in resources_of(uses).into_iter().enumerate() {
            let is_undefined = capture.track(resource.key, resource.owner.clone()).is_undefined;
            if resource.is_read && !is_undefined {
                let input = self.capture_resource(&mut capture, resource, place < MOST_PICTURED_IMAGES)?;
                capture.next.inputs.push(input);
            }
        }
        self.capture = Some(capture);
        Ok(())
    }

    pub(super) fn capture_outputs(&mut self, uses: &Uses) -> Result<()> {
        let Some(mut capture) = self.capture.take() else { return Ok(()) };
        let this = Some(capture.passes.len());
        for resource in resources_of(uses) {
            let tracked = capture.track(resource.key, resource.owner.clone());
            if !resource.is_written {
                tracked.reader_since = this;
                continue;
            }
            (tracked.last_writer, tracked.reader_since, tracked.is_undefined) = (this, None, false);
            tracked.levels.clear();
            let output = self.capture_resource(&mut capture, resource, true)?;
            capture.next.outputs.push(output);
        }
        capture.passes.push(std::mem::take(&mut capture.next));
        self.capture = Some(capture);
        Ok(())
    }

    fn capture_resource(
        &mut self,
        capture: &mut Capture,
        resource: Used,
        wants_picture: bool,
    ) -> Result<CapturedResource> {
        let runs = capture.passes.iter().filter(|pass| pass.name == capture.next.name).count();
        let mut levels = capture.track(resource.key, resource.owner.clone()).levels.clone();
        let is_wanted = wants_picture && levels.is_empty() && runs < MOST_PICTURED_RUNS;
        if let Some(image) = resource.image.as_ref().filter(|_| is_wanted) {
            levels = self.read_unnoticed(image)?.into_iter().map(&mut capture.keep).collect();
        }
        let tracked = capture.track(resource.key, resource.owner);
        tracked.levels.clone_from(&levels);
        let Used { name, description, .. } = resource;
        Ok(CapturedResource { name, description, written_by: tracked.last_writer, levels })
    }

    /// The layers of each mip level. The image gets its layout and its history back, so that the next
    /// pass has the barriers that it has in any other frame.
    fn read_unnoticed(&mut self, image: &Image) -> Result<Vec<Vec<Pixels>>> {
        let history = image.inner.history.get();
        let can_be_read = super::pixels::texel_bytes(image.format()).is_ok();
        if !can_be_read || history.layout() == vk::ImageLayout::UNDEFINED {
            return Ok(Vec::new());
        }
        // Waiting lets go of what the frame keeps alive, but the next pass has yet to use some of it.
        let in_use = std::mem::take(&mut self.in_use);
        let layers = image.inner.range.layer_count;
        let mut levels = Vec::new();
        for level in 0..image.levels() {
            let (region, length) = super::transfer::region(image, level, layers)?;
            let bytes = self.read_now(Source::Image(image.clone(), region), length)?;
            let size = (image.size() >> level).max(UVec2::ONE);
            let layer = |bytes: &[u8]| Pixels::new(size, image.format(), bytes.into());
            levels.push(bytes.chunks(length / layers as usize).map(layer).collect::<Result<_>>()?);
        }
        let as_before = Access::anything(history.layout());
        self.transfer(&Uses { images: vec![(image.clone(), as_before)], ..Uses::default() }, |_| ())?;
        image.inner.history.set(history);
        self.in_use = in_use;
        Ok(levels)
    }
}
