//! Images, and the pool that lets a frame reuse them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ash::vk::{self, Format, FormatFeatureFlags as Feature, ImageUsageFlags as Usage};
use glam::UVec2;
use gpu_allocator::MemoryLocation;

use super::During;
use super::barrier::History;
use super::device::{Device, Memory, Owned};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Description {
    pub format: Format,
    pub size: UVec2,
    pub levels: u32,
    /// `Some` makes it an array.
    pub layers: Option<u32>,
    pub usage: Usage,
}

/// A shared handle to an image. One from a frame's pool is reused when its last handle drops.
#[derive(Clone)]
pub struct Image {
    pub(super) inner: Rc<Allocated>,
    lease: Rc<()>,
}

pub(super) struct Allocated {
    /// An image from the pool is renamed each time that it is handed out.
    name: RefCell<String>,
    pub view: Owned<vk::ImageView>,
    pub raw: Owned<vk::Image>,
    pub description: Description,
    pub range: vk::ImageSubresourceRange,
    pub history: Cell<History>,
    /// A swapchain's images have none of their own.
    _memory: Option<Memory>,
}

pub(super) fn is_depth(format: Format) -> bool {
    matches!(format, Format::D32_SFLOAT | Format::D16_UNORM)
}

impl Image {
    pub(super) fn new(device: &Rc<Device>, name: &str, description: Description) -> Result<Self> {
        check_support(device, name, description)?;
        let Description { format, size, levels, layers, usage } = description;
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(format)
            .extent(vk::Extent3D { width: size.x, height: size.y, depth: 1 })
            .mip_levels(levels)
            .array_layers(layers.unwrap_or(1))
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(usage);
        // SAFETY: `check_support` has held the description against the device's limits.
        let raw = device.own(unsafe { device.raw.create_image(&info, None) }.during("creating an image")?);
        // SAFETY: the image is alive.
        let requirements = unsafe { device.raw.get_image_memory_requirements(*raw) };
        let memory = device.allocate(name, requirements, MemoryLocation::GpuOnly, false)?;
        // SAFETY: the memory meets the image's requirements, and is freed only after it.
        unsafe { device.raw.bind_image_memory(*raw, memory.allocation.memory(), memory.allocation.offset()) }
            .during("binding an image's memory")?;
        Self::with_view(device, name, description, raw, Some(memory))
    }

    /// Completes an image that has its memory.
    pub(super) fn with_view(
        device: &Rc<Device>,
        name: &str,
        description: Description,
        raw: Owned<vk::Image>,
        memory: Option<Memory>,
    ) -> Result<Self> {
        let Description { format, levels, layers, .. } = description;
        let range = vk::ImageSubresourceRange::default()
            .aspect_mask(if is_depth(format) {
                vk::ImageAspectFlags::DEPTH
            } else {
                vk::ImageAspectFlags::COLOR
            })
            .level_count(levels)
            .layer_count(layers.unwrap_or(1));
        let view_type =
            if layers.is_some() { vk::ImageViewType::TYPE_2D_ARRAY } else { vk::ImageViewType::TYPE_2D };
        let info = vk::ImageViewCreateInfo::default()
            .image(*raw)
            .view_type(view_type)
            .format(format)
            .subresource_range(range);
        // SAFETY: the image has memory, and the view covers exactly the image.
        let view = device
            .own(unsafe { device.raw.create_image_view(&info, None) }.during("creating an image view")?);
        device.set_name(*raw, name);
        let inner = Rc::new(Allocated {
            name: RefCell::new(name.into()),
            view,
            raw,
            description,
            range,
            history: Cell::default(),
            _memory: memory,
        });
        Ok(Self { inner, lease: Rc::default() })
    }

    pub(super) fn name(&self) -> String {
        self.inner.name.borrow().clone()
    }

    /// The size of its first level.
    pub fn size(&self) -> UVec2 {
        self.inner.description.size
    }

    /// The number of its mip levels.
    pub fn levels(&self) -> u32 {
        self.inner.description.levels
    }

    /// The format of its texels.
    pub fn format(&self) -> Format {
        self.inner.description.format
    }
}

fn check_support(device: &Device, name: &str, description: Description) -> Result<()> {
    let needs = [
        (Usage::SAMPLED, Feature::SAMPLED_IMAGE),
        (Usage::STORAGE, Feature::STORAGE_IMAGE),
        (Usage::COLOR_ATTACHMENT, Feature::COLOR_ATTACHMENT),
        (Usage::DEPTH_STENCIL_ATTACHMENT, Feature::DEPTH_STENCIL_ATTACHMENT),
    ];
    let Description { format, size, usage, layers, .. } = description;
    let (offered, limits) = (device.format_features(format), &device.adapter.properties.limits);
    let fault =
        match needs.iter().find(|(wanted, feature)| usage.contains(*wanted) && !offered.contains(*feature)) {
            Some((_, feature)) => format!("{feature:?} in {format:?}"),
            None if size.min_element() == 0 || size.max_element() > limits.max_image_dimension2_d => {
                format!("{}x{} pixels", size.x, size.y)
            }
            None if layers.is_some_and(|layers| layers > limits.max_image_array_layers) => {
                "that many layers".into()
            }
            None => return Ok(()),
        };
    Err(Error::Device(format!("{} does not support {fault}, which {name} needs", device.adapter.info.name)))
}

/// The images that passes render into. Reuse within a frame is safe, because an image keeps its
/// history, and the next pass waits for the last.
#[derive(Default)]
pub(super) struct Pool {
    /// Each with the number of frames since it was last handed out.
    images: Vec<(Image, u32)>,
}

impl Pool {
    pub fn take(&mut self, device: &Rc<Device>, name: &str, description: Description) -> Result<Image> {
        let is_free =
            |image: &Image| Rc::strong_count(&image.lease) == 1 && image.inner.description == description;
        if let Some((image, idle)) = self.images.iter_mut().find(|(image, _)| is_free(image)) {
            *idle = 0;
            name.clone_into(&mut image.inner.name.borrow_mut());
            device.set_name(*image.inner.raw, name);
            return Ok(image.clone());
        }
        let image = Image::new(device, name, description)?;
        self.images.push((image.clone(), 0));
        Ok(image)
    }

    /// Lets go of what the last few frames have not used.
    pub fn age(&mut self) {
        self.images.iter_mut().for_each(|(_, idle)| *idle += 1);
        self.images.retain(|(image, idle)| *idle <= 3 || Rc::strong_count(&image.lease) > 1);
    }
}
