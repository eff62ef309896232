//! Ends the process cleanly on Ctrl-C, or when the system asks it to end.

use crate::AtomicFile;

use super::terminal;

/// If this fails, an interrupt still spares earlier files; it only leaves a draft behind.
#[cfg(unix)]
pub fn watch() {
    use std::io::{IsTerminal, stderr};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // A handler would undo `nohup`, which takes standard error away from the terminal.
    let hang_up = stderr().is_terminal().then_some(SIGHUP);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))
    {
        std::thread::spawn(move || signals.forever().for_each(|_| leave()));
    }
}

#[cfg(windows)]
pub fn watch() {
    _ = ctrlc::set_handler(leave);
}

fn leave() {
    AtomicFile::abandon_all(|| {
        terminal::say("interrupted");
        // `process::exit` would run the driver's and the shader compiler's destructors while other
        // threads are still inside them.
        signal_hook::low_level::exit(1);
    });
}
