//! A frame's command buffers, and the fence that follows the last.

use std::rc::Rc;

use ash::vk;

use super::During;
use super::device::{Device, Owned};
use crate::Result;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Idle,
    Recording,
    Pending,
}

pub struct Commands {
    buffers: Vec<vk::CommandBuffer>,
    /// The one that is recorded into. Those before it have been submitted without a fence.
    current: usize,
    pool: Owned<vk::CommandPool>,
    fence: Owned<vk::Fence>,
    phase: Phase,
    /// Makes the next submission fail, as a driver's would.
    #[cfg(test)]
    pub fault: Option<vk::Result>,
    device: Rc<Device>,
}

impl Commands {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let info = vk::CommandPoolCreateInfo::default().queue_family_index(device.adapter.queue_family);
        // SAFETY: the family is the one that the device was created with.
        let pool = device
            .own(unsafe { device.raw.create_command_pool(&info, None) }.during("creating a command pool")?);
        // SAFETY: the default description is valid.
        let fence =
            unsafe { device.raw.create_fence(&Default::default(), None) }.during("creating a fence")?;
        Ok(Self {
            buffers: Vec::new(),
            current: 0,
            pool,
            fence: device.own(fence),
            phase: Phase::Idle,
            #[cfg(test)]
            fault: None,
            device: device.clone(),
        })
    }

    /// The command buffer, in the recording state.
    pub fn recording(&mut self) -> Result<vk::CommandBuffer> {
        if self.phase != Phase::Recording {
            self.wait()?;
            // SAFETY: after the wait, none of the pool's buffers is pending.
            unsafe { self.device.raw.reset_command_pool(*self.pool, Default::default()) }
                .during("resetting a command pool")?;
            self.begin_buffer()?;
        }
        Ok(self.buffers[self.current])
    }

    fn begin_buffer(&mut self) -> Result<()> {
        if self.current == self.buffers.len() {
            let info =
                vk::CommandBufferAllocateInfo::default().command_pool(*self.pool).command_buffer_count(1);
            // SAFETY: the pool is alive, and frees the buffer with itself.
            let allocated = unsafe { self.device.raw.allocate_command_buffers(&info) };
            self.buffers.extend(allocated.during("allocating a command buffer")?);
        }
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the buffer is new, or has not been used since its pool was reset.
        unsafe { self.device.raw.begin_command_buffer(self.buffers[self.current], &info) }
            .during("beginning a command buffer")?;
        self.phase = Phase::Recording;
        Ok(())
    }

    /// Hands what has been recorded to the queue, and goes on in another buffer without waiting.
    /// The fence of the last submission also covers those before it.
    pub fn submit_part(&mut self) -> Result<()> {
        if self.phase != Phase::Recording {
            return Ok(());
        }
        self.end_and_submit(vk::SubmitInfo2::default(), vk::Fence::null())?;
        self.current += 1;
        self.begin_buffer()
    }

    /// Whether there is work that has not been waited for.
    pub fn has_work(&self) -> bool {
        self.phase != Phase::Idle
    }

    /// Hands what has been recorded to the queue.
    pub fn submit(
        &mut self,
        waits: &[vk::SemaphoreSubmitInfo],
        signals: &[vk::SemaphoreSubmitInfo],
    ) -> Result<()> {
        if self.phase != Phase::Recording {
            return Ok(());
        }
        // SAFETY: the fence's last work has ended.
        unsafe { self.device.raw.reset_fences(&[*self.fence]) }.during("resetting a fence")?;
        let info = vk::SubmitInfo2::default().wait_semaphore_infos(waits).signal_semaphore_infos(signals);
        self.end_and_submit(info, *self.fence)?;
        self.phase = Phase::Pending;
        Ok(())
    }

    fn end_and_submit(&mut self, info: vk::SubmitInfo2, fence: vk::Fence) -> Result<()> {
        self.phase = Phase::Idle;
        #[cfg(test)]
        self.fault.take().map_or(Ok(()), Err).during("submitting work")?;
        let buffer = self.buffers[self.current];
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(buffer)];
        // SAFETY: the buffer is recording, outside any pass, and a fence has been reset. The device is
        // not `Send`, so no other thread uses the queue.
        unsafe {
            self.device.raw.end_command_buffer(buffer).during("recording")?;
            self.device
                .raw
                .queue_submit2(self.device.queue, &[info.command_buffer_infos(&buffers)], fence)
                .during("submitting work")
        }
    }

    /// Whether [`wait`](Self::wait) would block. A lost device is left for that to report.
    pub fn is_running(&self) -> bool {
        // SAFETY: the fence is alive.
        self.phase == Phase::Pending && unsafe { self.device.raw.get_fence_status(*self.fence) } == Ok(false)
    }

    /// Waits for what has been submitted.
    pub fn wait(&mut self) -> Result<()> {
        if self.phase == Phase::Pending {
            // SAFETY: the fence has been submitted, so it will be signalled.
            unsafe { self.device.raw.wait_for_fences(&[*self.fence], true, u64::MAX) }.during("rendering")?;
            (self.phase, self.current) = (Phase::Idle, 0);
        } else if self.current > 0 {
            // A frame was given up after some of its parts had been submitted, so they have no fence.
            // SAFETY: the device is not `Send`, so no other thread uses the queue.
            unsafe { self.device.raw.queue_wait_idle(self.device.queue) }.during("rendering")?;
            self.current = if self.phase == Phase::Idle { 0 } else { self.current };
        }
        Ok(())
    }
}

impl Drop for Commands {
    fn drop(&mut self) {
        // A lost device has stopped too, which is all that the resources' destructors need.
        _ = self.wait();
    }
}
