//! A command buffer that is being recorded, and the list of its calls that a capture keeps.

use std::cell::RefCell;
use std::rc::Rc;

use ash::vk;

use super::device::Device;

/// One call into Vulkan.
pub struct VulkanCall {
    /// As the specification spells it, such as `vkCmdDraw`.
    pub function: String,
    pub arguments: String,
    pub barriers: Vec<CapturedBarrier>,
}

/// One of the barriers of a `vkCmdPipelineBarrier2`.
pub struct CapturedBarrier {
    pub resource: String,
    /// The stages, the accesses and the layout before it, and after it.
    pub scopes: [String; 2],
    /// What could go wrong without it.
    pub hazard: String,
}

pub(super) type Calls = Rc<RefCell<Vec<VulkanCall>>>;

pub(super) struct Recorder {
    pub device: Rc<Device>,
    pub commands: vk::CommandBuffer,
    /// `None` unless the frame is being captured.
    pub calls: Option<Calls>,
}

/// `cmd!(recorder, cmd_draw(3, 1, 0, 0), "3 vertices")` is `vkCmdDraw` on the recorder's command
/// buffer. The text is formatted only for a capture.
macro_rules! cmd {
    ($recorder:expr, $function:ident($($argument:expr),*), $($text:tt)+) => {{
        $recorder.device.raw.$function($recorder.commands, $($argument),*);
        $recorder.note(stringify!($function), || format!($($text)+));
    }};
}
pub(super) use cmd;

impl Recorder {
    /// Lists a call for the capture, by its name in ash.
    pub fn note(&self, function: &str, arguments: impl FnOnce() -> String) {
        if let Some(calls) = &self.calls {
            calls.borrow_mut().push(VulkanCall::new(function, arguments()));
        }
    }

    /// Adds `barriers` to the call that was listed last.
    pub fn note_barriers(&self, barriers: impl FnOnce() -> Vec<CapturedBarrier>) {
        if let Some(call) =
            self.calls.as_ref().map(|calls| calls.borrow_mut()).as_mut().and_then(|calls| calls.last_mut())
        {
            call.barriers = barriers();
        }
    }
}

impl VulkanCall {
    pub(super) fn new(name_in_ash: &str, arguments: String) -> Self {
        let words = name_in_ash.split('_').map(|word| word[..1].to_uppercase() + &word[1..]);
        Self { function: format!("vk{}", words.collect::<String>()), arguments, barriers: Vec::new() }
    }
}
