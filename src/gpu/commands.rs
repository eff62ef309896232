//! One command buffer and its fence.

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
    buffer: vk::CommandBuffer,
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
        let info = vk::CommandBufferAllocateInfo::default().command_pool(*pool).command_buffer_count(1);
        // SAFETY: the pool is alive, and frees the buffer with itself.
        let buffer =
            unsafe { device.raw.allocate_command_buffers(&info) }.during("allocating a command buffer")?[0];
        // SAFETY: the default description is valid.
        let fence =
            unsafe { device.raw.create_fence(&Default::default(), None) }.during("creating a fence")?;
        Ok(Self {
            buffer,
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
            let info =
                vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
            // SAFETY: after the wait, the pool's one buffer is not pending.
            unsafe {
                self.device
                    .raw
                    .reset_command_pool(*self.pool, Default::default())
                    .during("resetting a command pool")?;
                self.device
                    .raw
                    .begin_command_buffer(self.buffer, &info)
                    .during("beginning a command buffer")?;
            }
            self.phase = Phase::Recording;
        }
        Ok(self.buffer)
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
        self.phase = Phase::Idle;
        #[cfg(test)]
        self.fault.take().map_or(Ok(()), Err).during("submitting work")?;
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(self.buffer)];
        let info = vk::SubmitInfo2::default()
            .command_buffer_infos(&buffers)
            .wait_semaphore_infos(waits)
            .signal_semaphore_infos(signals);
        // SAFETY: the buffer is recording, outside any pass, and the fence's last work has ended.
        // The device is not `Send`, so no other thread uses the queue.
        unsafe {
            self.device.raw.end_command_buffer(self.buffer).during("recording")?;
            self.device.raw.reset_fences(&[*self.fence]).during("resetting a fence")?;
            self.device
                .raw
                .queue_submit2(self.device.queue, &[info], *self.fence)
                .during("submitting work")?;
        }
        self.phase = Phase::Pending;
        Ok(())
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
            self.phase = Phase::Idle;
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
