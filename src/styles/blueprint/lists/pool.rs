//! The pool of fragments: its size, its bands, and what its counters say.

use std::cell::Cell;
use std::rc::Rc;

use glam::UVec2;
use veduta::style::{
    Bind, Buffer, Cache, DrawContext, Format, Frame, Image, Inputs, Load, Raster, Rect, shader_constants,
    shader_struct,
};
use veduta::{Error, Result};

use super::super::counts::add_at;
use super::super::settings::POOL;

shader_constants!("styles/blueprint/lists/lists.glsl" => ROW: u32, SHARDS: u32, COUNTER_STRIDE: usize, BINS: usize);

/// The fragments a sample that a first frame makes room for.
const EXPECTED_DENSITY: f32 = 12.0;
/// After an overflow, room is made for this many times what was needed.
const HEADROOM: f32 = 1.2;
/// A small picture gets a pool of this many fragments, which is ample for its deepest row.
const SMALLEST: u32 = 1 << 21;
/// A texel of the pool, and its link.
const FRAGMENT_BYTES: u64 = 20;
/// The device's memory is this many times what a pool may take, unless the settings give its size.
const MEMORY_PER_POOL: u64 = 8;

shader_struct! {
    /// `glsl/styles/blueprint/lists/lists.glsl` explains the fields.
    struct BandData {
        counted: [u32; 4],
        shard_size: u32,
        limit: u32,
    }
}

#[derive(Default)]
pub struct PoolCache {
    /// The head of each sample's list, by the number of samples.
    heads: Cache<u32, Buffer>,
    /// The most fragments a sample that any band has needed room for.
    density: Rc<Cell<f32>>,
}

pub struct Pool {
    fragments: Image,
    links: Image,
    firsts: Image,
    heads: Buffer,
    area: Rect,
    has_ballot: bool,
    is_warm_up: bool,
    pub sizing: Sizing,
}

/// Some rows of the tile, whose fragments are in the pool together.
pub struct Band {
    data: BandData,
    pub counters: Buffer,
}

/// Learns from a frame's counters how much room the next one needs.
#[derive(Clone)]
pub struct Sizing {
    shard_size: u32,
    /// The fragments a sample that this frame has made room for.
    planned: f32,
    density: Rc<Cell<f32>>,
}

/// How many samples have exactly n layers, and how many of the mask's lie behind exactly n.
#[derive(Default)]
pub struct Usage {
    pub layers: Vec<u64>,
    pub hiding: Vec<u64>,
    pub fragments: u64,
}

impl PoolCache {
    /// A pool for the samples in `area`: large enough for them all, if the device has the room.
    pub fn get(&mut self, frame: &mut Frame, context: &DrawContext, area: Rect) -> Result<Pool> {
        let samples = context.projection.size.element_product();
        let planned = self.density.get().max(EXPECTED_DENSITY);
        // Powers of two keep the size, and so the images, the same while the camera moves.
        let wanted = ((planned * area.size().element_product() as f32) as u64)
            .next_power_of_two()
            .max(SMALLEST.into());
        let most = context
            .settings
            .get(&POOL)
            .map_or(frame.device_memory() / MEMORY_PER_POOL / FRAGMENT_BYTES, u64::from);
        let rows =
            (wanted.min(most) / u64::from(ROW)).min(frame.limits().max_image_dimension2_d.into()) as u32;
        let size = UVec2::new(ROW, (rows / SHARDS).max(1) * SHARDS);
        Ok(Pool {
            fragments: frame.compute_image("fragments", Format::R32G32B32A32_UINT, size)?,
            links: frame.compute_image("links", Format::R32_UINT, size)?,
            firsts: context.image(frame, "first layers", Format::R32G32_UINT)?,
            heads: self.heads.get(samples, || frame.scratch("list heads", samples as usize))?.clone(),
            area,
            has_ballot: frame.has_subgroup_ballot(),
            is_warm_up: frame.is_warm_up(),
            sizing: Sizing {
                shard_size: size.element_product() / SHARDS,
                planned,
                density: self.density.clone(),
            },
        })
    }
}

impl Pool {
    /// The area, cut into bands that are expected to fit.
    pub fn bands(&self) -> Vec<Rect> {
        let (area, room) = (self.area, self.fragments.size().element_product() as f32);
        let height = (room / (self.sizing.planned * area.size().x as f32)).max(1.0) as u32;
        let band = |top: u32| Rect {
            min: area.min.with_y(top),
            max: area.max.with_y(area.max.y.min(top.saturating_add(height))),
        };
        let tops = (area.min.y..area.max.y).step_by(height as usize).filter(|_| area.size().x > 0);
        tops.map(band).take(if self.is_warm_up { 1 } else { usize::MAX }).collect()
    }

    /// Empties the lists. The histograms will count the samples in `counted`.
    pub fn start_band(&self, frame: &mut Frame, counted: Rect, limit: usize) -> Result<Band> {
        let counters = frame.scratch("counters", SHARDS as usize * COUNTER_STRIDE + 2 * BINS)?;
        frame.clear("blueprint/clear", &self.heads)?;
        frame.clear("blueprint/clear", &counters)?;
        let counted = [counted.min.x, counted.min.y, counted.max.x, counted.max.y];
        Ok(Band {
            data: BandData { counted, shard_size: self.sizing.shard_size, limit: limit as u32 },
            counters,
        })
    }

    /// What `append.glsl` reads and writes.
    pub fn storage(&self, band: &Band) -> Inputs {
        Inputs::default()
            .define("HAS_BALLOT", self.has_ballot)
            .uniform("band", &band.data)
            .storage("heads", &self.heads)
            .storage("counters", &band.counters)
            .storage_image("pool", &self.fragments)
    }

    /// Gives `pass` what `ordering.glsl` reads and writes.
    pub fn ordering<'a>(&self, pass: Raster<'a>, band: &Band) -> Raster<'a> {
        pass.color(&self.firsts, Load::DontCare)
            .inputs(&self.storage(band))
            .storage_image("next_layers", &self.links)
            .sample("fragments", &self.fragments)
    }

    /// What `block.glsl` reads of the ordered lists.
    pub fn layers(&self, band: &Band) -> Inputs {
        Inputs::default()
            .uniform("band", &band.data)
            .sample("fragments", &self.fragments)
            .sample("links", &self.links)
            .sample("firsts", &self.firsts)
    }
}

impl Sizing {
    /// Sums up the counters of each band. If one has overflowed, it returns nothing, and the next pool has room.
    pub fn examine(&self, bands: &[(Rect, Vec<u32>)]) -> Result<Option<Usage>> {
        let (mut usage, mut has_overflowed) = (Usage::default(), false);
        for (band, counters) in bands {
            let (shards, histograms) = counters.split_at(SHARDS as usize * COUNTER_STRIDE);
            let fullest = shards.iter().copied().fold(0, u32::max);
            if fullest >= self.shard_size {
                if band.size().y == 1 {
                    let cause = "one row has more fragments than blueprint.fragments; raise that, or set \
                                 blueprint.strategy=peel";
                    return Err(Error::Scene(cause.into()));
                }
                let needed = fullest as f32 * SHARDS as f32 / band.size().element_product() as f32;
                self.density.set(self.density.get().max(HEADROOM * needed.max(self.planned)));
                has_overflowed = true;
            }
            for (sums, counts) in
                [&mut usage.layers, &mut usage.hiding].into_iter().zip(histograms.chunks(BINS))
            {
                counts.iter().enumerate().for_each(|(bin, &count)| add_at(sums, bin, count.into()));
            }
            usage.fragments += shards.iter().copied().map(u64::from).sum::<u64>();
        }
        Ok((!has_overflowed).then_some(usage))
    }
}
