//! `veduta devices`

use crate::Result;

use super::terminal;

pub fn run() -> Result<()> {
    crate::devices()?.iter().enumerate().try_for_each(|(index, device)| {
        let remark = match index {
            _ if !device.missing.is_empty() => format!("; unusable without {}", device.missing.join(", ")),
            0 => "; the default".into(),
            _ => String::new(),
        };
        terminal::print(format_args!("{index}: {device}, Vulkan {}{remark}\n", device.vulkan))
    })
}
