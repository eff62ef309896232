//! Samplers, described by value and created on first use.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use ash::vk::{self, Filter, SamplerAddressMode as Address, SamplerMipmapMode as Mipmap};

use super::During;
use super::device::{Device, Owned};
use crate::Result;

/// How a shader reads an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    filter: Filter,
    mipmap: Mipmap,
    address: [Address; 2],
    anisotropy: f32,
}

impl Sampler {
    /// For reading a pass's image texel by texel.
    pub const NEAREST: Self = Self {
        filter: Filter::NEAREST,
        mipmap: Mipmap::NEAREST,
        address: [Address::CLAMP_TO_EDGE; 2],
        anisotropy: 1.0,
    };
    /// Bilinear within the nearest level, and clamped at the border.
    pub const LINEAR: Self = Self { filter: Filter::LINEAR, ..Self::NEAREST };
    /// Bilinear within two levels and linear between them. The image repeats.
    pub const TRILINEAR: Self =
        Self { mipmap: Mipmap::LINEAR, address: [Address::REPEAT; 2], ..Self::LINEAR };

    /// With this filter within a level, and this one between levels.
    pub const fn with_filters(self, filter: Filter, mipmap: Mipmap) -> Self {
        Self { filter, mipmap, ..self }
    }

    /// With these address modes along u and v.
    pub const fn with_address(self, address: [Address; 2]) -> Self {
        Self { address, ..self }
    }

    /// With anisotropic filtering, as far as the device offers it; 1 is none.
    pub const fn with_anisotropy(self, anisotropy: f32) -> Self {
        Self { anisotropy, ..self }
    }
}

impl fmt::Display for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { filter, mipmap, address: [u, v], anisotropy } = self;
        write!(f, "{filter:?}, mip {mipmap:?}, {u:?}")?;
        if u != v {
            write!(f, " and {v:?}")?;
        }
        if *anisotropy > 1.0 { write!(f, ", anisotropy {anisotropy}") } else { Ok(()) }
    }
}

pub(super) struct Samplers {
    made: RefCell<Vec<(Sampler, Owned<vk::Sampler>)>>,
    device: Rc<Device>,
}

impl Samplers {
    pub fn new(device: &Rc<Device>) -> Self {
        Self { made: RefCell::default(), device: device.clone() }
    }

    pub fn get(&self, wanted: Sampler) -> Result<vk::Sampler> {
        if let Some((_, sampler)) = self.made.borrow().iter().find(|(sampler, _)| *sampler == wanted) {
            return Ok(**sampler);
        }
        let adapter = &self.device.adapter;
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(wanted.filter)
            .min_filter(wanted.filter)
            .mipmap_mode(wanted.mipmap)
            .address_mode_u(wanted.address[0])
            .address_mode_v(wanted.address[1])
            .anisotropy_enable(wanted.anisotropy > 1.0 && adapter.features.sampler_anisotropy == vk::TRUE)
            .max_anisotropy(wanted.anisotropy.min(adapter.properties.limits.max_sampler_anisotropy))
            .max_lod(vk::LOD_CLAMP_NONE);
        // SAFETY: anisotropy is enabled only with its feature, and within its limit.
        let sampler = unsafe { self.device.raw.create_sampler(&info, None) }.during("creating a sampler")?;
        self.made.borrow_mut().push((wanted, self.device.own(sampler)));
        Ok(sampler)
    }
}
