//! The end of a frame: its fence, and what the host reads after it. Nothing here holds the device up.

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::barrier::Access;
use super::frame::{Frame, Mode, Uses};
use super::recorder::cmd;
use super::timings::{Timings, milliseconds_since};
use super::{Buffer, Image, Query};
use crate::Result;

/// Data that the device copies to the host at the end of the frame.
#[derive(Clone)]
pub struct Readback {
    staging: Buffer,
    bytes: usize,
}

/// What a [`Readback`] is copied from.
pub(super) enum Source {
    Buffer(Buffer),
    Image(Image, vk::BufferImageCopy),
}

/// A frame whose fence has been signalled.
pub struct Finished<'a>(pub(crate) &'a Frame);

impl Finished<'_> {
    /// What [`Frame::read_after`] was asked for.
    pub fn words(&self, readback: &Readback) -> Vec<u32> {
        self.bytes(readback).chunks_exact(4).map(bytemuck::pod_read_unaligned).collect()
    }

    pub(crate) fn bytes(&self, readback: &Readback) -> Vec<u8> {
        readback.staging.mapped(|bytes| bytes[..readback.bytes].into())
    }

    /// The number of samples that passed in a counted pass.
    pub fn count(&self, query: Query) -> Result<u64> {
        self.0.occlusion.result(query)
    }
}

impl Frame {
    /// Asks for what `buffer` holds at the end of the frame. Unlike a download, it does not wait.
    pub fn read_after(&mut self, buffer: &Buffer) -> Result<Readback> {
        self.readback(Source::Buffer(buffer.clone()), buffer.inner.size as usize)
    }

    /// The same for an image's first level.
    pub(crate) fn read_image_after(&mut self, image: &Image) -> Result<Readback> {
        let (region, bytes) = super::transfer::region(image, 0, 1)?;
        self.readback(Source::Image(image.clone(), region), bytes)
    }

    fn readback(&mut self, source: Source, bytes: usize) -> Result<Readback> {
        let readback = self.staging_for(bytes)?;
        self.readbacks.push((source, readback.clone()));
        Ok(readback)
    }

    fn staging_for(&self, bytes: usize) -> Result<Readback> {
        let staging = Buffer::new(&self.gpu.device, "read-back", bytes as u64, MemoryLocation::GpuToCpu)?;
        Ok(Readback { staging, bytes })
    }

    /// Copies `source` to the host now, and waits for it.
    pub(super) fn read_now(&mut self, source: Source, bytes: usize) -> Result<Vec<u8>> {
        let readback = self.staging_for(bytes)?;
        self.record_copy(&source, &readback.staging)?;
        self.flush()?;
        Ok(Finished(self).bytes(&readback))
    }

    fn record_copy(&mut self, source: &Source, staging: &Buffer) -> Result<()> {
        let to = self.recorder()?;
        let mut uses = Uses { buffers: vec![(staging.clone(), Access::COPY_TO)], ..Uses::default() };
        match source {
            Source::Buffer(buffer) => uses.buffers.push((buffer.clone(), Access::COPY_FROM)),
            Source::Image(image, _) => uses.images.push((image.clone(), Access::COPY_FROM)),
        }
        self.synchronize(&to, &uses);
        // SAFETY: the buffer is recording, and `staging` has the size of the region.
        unsafe {
            match source {
                Source::Buffer(buffer) => {
                    let region = vk::BufferCopy::default().size(buffer.inner.size);
                    cmd!(to, cmd_copy_buffer(buffer.raw(), staging.raw(), &[region]), "to the host");
                }
                Source::Image(image, region) => {
                    let (image, layout) = (*image.inner.raw, Access::COPY_FROM.layout);
                    cmd!(
                        to,
                        cmd_copy_image_to_buffer(image, layout, staging.raw(), &[*region]),
                        "to the host"
                    );
                }
            }
        }
        // A fence alone does not make the copy visible to the host.
        self.synchronize(
            &to,
            &Uses { buffers: vec![(staging.clone(), Access::HOST_READ)], ..Uses::default() },
        );
        Ok(())
    }

    /// Starts the GPU on the frame. Once it has stopped [running](Self::is_running),
    /// [`finish`](Self::finish) does not stall.
    pub(crate) fn submit(&mut self) -> Result<()> {
        if self.is_submitted {
            return Ok(());
        }
        if let Some(&(_, [_, end])) = self.timed.first().filter(|_| self.mode == Mode::Batch) {
            let recorder = self.recorder()?;
            self.timestamp(&recorder, end);
        }
        // After the last timestamp, so that no pass is charged with them.
        for (source, readback) in std::mem::take(&mut self.readbacks) {
            self.record_copy(&source, &readback.staging)?;
        }
        self.is_submitted = true;
        self.record_ms = milliseconds_since(self.began) - self.waited_ms;
        self.commands.submit(&[], &[])
    }

    /// Runs the frame to its end.
    pub(crate) fn finish(&mut self) -> Result<Timings> {
        let round_trips = self.waits;
        self.submit()?;
        self.flush()?;
        let frame_ms = milliseconds_since(self.began);
        let read = |&(name, [start, end]): &(_, [Query; 2])| {
            Ok((name, [self.timestamps.result(start)?, self.timestamps.result(end)?]))
        };
        let ticks: Vec<_> = self.timed.iter().map(read).collect::<Result<_>>()?;
        self.timed.clear();
        self.timestamps.recycle();
        let (device, mut timings) =
            (&self.gpu.device, Timings::of_timestamps(self.gpu.device.clock(), &ticks));
        if self.mode == Mode::Batch {
            timings.passes.clear();
        }
        let fragments = self.counted.iter().map(|&(name, query)| Ok((name, self.occlusion.result(query)?)));
        let statistics =
            self.measured.iter().map(|&(name, query)| Ok((name, self.statistics.results(query)?)));
        self.gpu.check_validation()?;
        Ok(Timings {
            frame_ms,
            record_ms: self.record_ms,
            gpu_start_ms: ticks
                .first()
                .and_then(|(_, [start, _])| device.milliseconds_after(self.began, *start)),
            round_trips,
            triangles: self.triangles
                + self.culled.iter().map(|commands| self.triangles_in(commands)).sum::<u64>(),
            fragments: fragments.collect::<Result<_>>()?,
            statistics: statistics.collect::<Result<_>>()?,
            ..timings
        })
    }

    /// The triangles that some `VkDrawIndexedIndirectCommand`s drew.
    fn triangles_in(&self, commands: &Readback) -> u64 {
        let words = Finished(self).words(commands);
        words
            .as_chunks::<5>()
            .0
            .iter()
            .map(|&[indices, instances, ..]| u64::from(indices / 3 * instances))
            .sum()
    }
}
