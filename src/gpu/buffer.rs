//! Buffers.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use gpu_allocator::MemoryLocation;

use super::During;
use super::barrier::History;
use super::device::{Device, Memory, Owned};
use super::layout::Layout;
use crate::Result;

/// A shared handle to a buffer.
#[derive(Clone)]
pub struct Buffer {
    pub(super) inner: Rc<Allocated>,
    /// The Rust type of its elements, to be checked against the shader's.
    pub(super) element: Option<Layout>,
}

pub(super) struct Allocated {
    pub name: String,
    pub raw: Owned<vk::Buffer>,
    pub size: u64,
    pub history: Cell<History>,
    memory: RefCell<Memory>,
}

impl Buffer {
    pub(super) fn new(device: &Rc<Device>, name: &str, size: u64, location: MemoryLocation) -> Result<Self> {
        let usage = match location {
            MemoryLocation::GpuOnly => {
                Usage::VERTEX_BUFFER | Usage::INDEX_BUFFER | Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER
            }
            _ => Usage::UNIFORM_BUFFER | Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER,
        };
        Self::with_usage(device, name, size, location, usage)
    }

    pub(super) fn with_usage(
        device: &Rc<Device>,
        name: &str,
        size: u64,
        location: MemoryLocation,
        usage: Usage,
    ) -> Result<Self> {
        // Vulkan has no empty buffers.
        let size = size.max(16);
        let info = vk::BufferCreateInfo::default()
            .size(size)
            .usage(usage | Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
        // SAFETY: the size is not zero.
        let raw = device.own(unsafe { device.raw.create_buffer(&info, None) }.during("creating a buffer")?);
        // SAFETY: the buffer is alive.
        let requirements = unsafe { device.raw.get_buffer_memory_requirements(*raw) };
        // The instances of an acceleration structure need 16 bytes, which not every driver asks of a buffer.
        let requirements = requirements.alignment(requirements.alignment.max(16));
        let memory = device.allocate(name, requirements, location, true)?;
        // SAFETY: the memory meets the buffer's requirements, and is freed only after it.
        unsafe {
            device.raw.bind_buffer_memory(*raw, memory.allocation.memory(), memory.allocation.offset())
        }
        .during("binding a buffer's memory")?;
        device.set_name(*raw, name);
        Ok(Self {
            inner: Rc::new(Allocated {
                name: name.into(),
                raw,
                size,
                history: Cell::default(),
                memory: RefCell::new(memory),
            }),
            element: None,
        })
    }

    pub(super) fn raw(&self) -> vk::Buffer {
        *self.inner.raw
    }

    /// Runs `access` on the bytes of a host-visible buffer.
    pub(super) fn mapped<T>(&self, access: impl FnOnce(&mut [u8]) -> T) -> T {
        let mut memory = self.inner.memory.borrow_mut();
        access(memory.allocation.mapped_slice_mut().expect("only host-visible buffers are mapped"))
    }
}
