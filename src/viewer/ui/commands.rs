//! What keys and buttons do. One table gives the keys, the help and the tooltips.

use egui::{Event, Key, RichText, Ui};

use super::panel::Tab;
use super::{ACCENT, Interface, canvas};
use crate::draw::style::StyleInfo;
use crate::render::registry;
use crate::render::settings::STYLE;
use crate::settings::{PRESET, Preset};
use crate::viewer::navigation::Navigator;
use crate::viewer::save::Save;
use crate::viewer::state::ViewerState;
use crate::{View, Viewpoint};

pub const VIEWS: [View; 4] = [View::Top, View::Front, View::Side, View::Iso];

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    FrameAll,
    NextView,
    NextCamera,
    Ortho,
    Walk,
    Preset,
    PreviousImage,
    NextImage,
    Compare,
    OtherPane,
    Screenshot,
    SaveState,
    Panel,
    Keys,
    Back,
    Quit,
}

struct Binding {
    command: Command,
    key: Key,
    needs_control: bool,
    meaning: &'static str,
}

const fn plain(key: Key, command: Command, meaning: &'static str) -> Binding {
    Binding { command, key, needs_control: false, meaning }
}

const fn control(key: Key, command: Command, meaning: &'static str) -> Binding {
    Binding { needs_control: true, ..plain(key, command, meaning) }
}

const BINDINGS: &[Binding] = &[
    plain(Key::G, Command::Walk, "Stand on the spot under the cursor, or orbit again"),
    plain(Key::F, Command::FrameAll, "Frame everything"),
    plain(Key::V, Command::NextView, "Next plan view"),
    plain(Key::C, Command::NextCamera, "Next camera of the scene"),
    plain(Key::O, Command::Ortho, "Orthographic or perspective"),
    plain(Key::K, Command::Preset, "The paper's algorithm alone, or the default"),
    plain(Key::Comma, Command::PreviousImage, "Previous image of the frame"),
    plain(Key::Period, Command::NextImage, "Next image of the frame"),
    plain(Key::B, Command::Compare, "Compare two sets of settings, A and B"),
    plain(Key::X, Command::OtherPane, "Edit the other side"),
    plain(Key::P, Command::Screenshot, "Save the picture as a PNG"),
    control(Key::S, Command::SaveState, "Save the state as a scene file"),
    plain(Key::H, Command::Panel, "Hide or show the panel"),
    plain(Key::Escape, Command::Back, "Back to the plain picture"),
    plain(Key::Questionmark, Command::Keys, "List the keys"),
    control(Key::Q, Command::Quit, "Quit"),
];

/// What [`canvas`] does with the mouse and with keys that are held.
const GESTURES: [(&str, &str); 7] = [
    ("Drag", "Orbit, or look around when walking"),
    ("Right or Shift drag", "Pan"),
    ("Wheel", "Zoom towards the cursor"),
    ("Click", "Select an object"),
    ("Double click", "Orbit around that point"),
    ("W A S D", "Walk; Shift runs"),
    ("Q E", "Sink and rise"),
];

impl Binding {
    fn keys(&self) -> String {
        let name = if matches!(self.key, Key::Comma | Key::Period) {
            self.key.name()
        } else {
            self.key.symbol_or_name()
        };
        let control = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        format!("{}{name}", if self.needs_control { control } else { "" })
    }
}

impl Interface {
    pub(super) fn take_keys(&mut self, ui: &Ui, state: &mut ViewerState) {
        let is_typing = ui.ctx().text_edit_focused();
        for event in ui.input(|input| input.events.clone()) {
            let Event::Key { key, pressed: true, repeat: false, modifiers, .. } = event else { continue };
            if is_typing && !modifiers.command {
                continue;
            }
            self.held.extend((!modifiers.command).then_some(key));
            let is_bound =
                |binding: &&Binding| binding.key == key && binding.needs_control == modifiers.command;
            if let Some(binding) = BINDINGS.iter().find(is_bound) {
                self.run(binding.command, ui, state);
            } else if let Some(style) = key.name().parse().ok().and_then(style_of_digit) {
                state.set(STYLE.info.key, style.name);
            }
        }
        ui.input(|input| self.held.retain(|&key| input.key_down(key)));
    }

    /// A button for a command, which names its key.
    pub(super) fn button(
        &mut self,
        ui: &mut Ui,
        state: &mut ViewerState,
        label: &str,
        command: Command,
        is_on: bool,
    ) {
        let mut response = ui.add(egui::Button::new(label).selected(is_on));
        if let Some(binding) = BINDINGS.iter().find(|binding| binding.command == command) {
            response = response.on_hover_text(format!("{} ({})", binding.meaning, binding.keys()));
        }
        if response.clicked() {
            self.run(command, ui, state);
        }
    }

    fn run(&mut self, command: Command, ui: &Ui, state: &mut ViewerState) {
        match command {
            Command::FrameAll => state.navigator.frame_all(),
            Command::NextView => {
                let view = after(VIEWS.into(), state.navigator.request.view);
                state.navigator = Navigator::at(Viewpoint { view, ..Viewpoint::default() });
            }
            Command::NextCamera => {
                let (names, request) = (camera_names(state), &state.navigator.request);
                // A request for nothing shows the first camera.
                let first = names.first().cloned().filter(|_| *request == Viewpoint::default());
                let camera = after(names, request.camera.clone().or(first));
                state.navigator = Navigator::at(Viewpoint { camera, ..Viewpoint::default() });
            }
            Command::Ortho => state.navigator.toggle_ortho(),
            Command::Preset => {
                let is_paper = state.settings(state.pane()).preset() == Preset::Paper;
                state.set(
                    PRESET.info.key,
                    &if is_paper { Preset::Default } else { Preset::Paper }.to_string(),
                );
            }
            Command::Walk if state.navigator.is_walking => state.navigator.is_walking = false,
            Command::Walk => canvas::start_walk(ui, state),
            Command::PreviousImage | Command::NextImage => {
                state.inspector.step(if command == Command::NextImage { 1 } else { -1 });
                self.tab = Tab::Passes;
            }
            Command::Compare => state.toggle_comparison().unwrap_or_else(|error| state.notify(error)),
            Command::OtherPane => state.edit_pane(1 - state.edited),
            Command::Screenshot => state.saves.push(Save::Screenshot),
            Command::SaveState => state.saves.push(Save::State),
            Command::Panel => self.is_panel_hidden ^= true,
            Command::Keys => self.shows_keys ^= true,
            Command::Back if self.shows_keys => self.shows_keys = false,
            Command::Back => (state.selected, state.inspector.chosen, state.notice) = (None, None, None),
            Command::Quit => self.wants_to_quit = true,
        }
    }

    pub(super) fn list_keys(&mut self, ui: &Ui) {
        if !self.shows_keys {
            return;
        }
        let styles: Vec<_> = registry::styles().into_iter().map(|style| style.name).collect();
        let rows = [(format!("1 to {}", styles.len()), styles.join(", "))]
            .into_iter()
            .chain(GESTURES.map(|(keys, meaning)| (keys.into(), meaning.into())))
            .chain(BINDINGS.iter().map(|binding| (binding.keys(), binding.meaning.into())));
        let height = ui.ctx().content_rect().height() - 60.0;
        let modal = egui::Modal::new("keys".into()).frame(egui::Frame::popup(ui.style()).inner_margin(14));
        let modal = modal.show(ui.ctx(), |ui| {
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                egui::Grid::new("keys").spacing([18.0, 2.0]).show(ui, |ui| {
                    for (keys, meaning) in rows {
                        ui.label(RichText::new(keys).monospace().color(ACCENT));
                        ui.label(meaning);
                        ui.end_row();
                    }
                })
            })
        });
        self.shows_keys = !modal.backdrop_response.clicked();
    }
}

pub fn camera_names(state: &ViewerState) -> Vec<String> {
    state
        .pane()
        .loader
        .loaded
        .iter()
        .flat_map(|loaded| loaded.scene.camera_names())
        .map(String::from)
        .collect()
}

fn style_of_digit(digit: usize) -> Option<&'static StyleInfo> {
    registry::styles().into_iter().nth(digit.checked_sub(1)?)
}

/// The item that follows `current`, in a circle; the first if it is not among them.
fn after<T: PartialEq>(items: Vec<T>, current: Option<T>) -> Option<T> {
    let next =
        items.iter().position(|item| Some(item) == current.as_ref()).map_or(0, |at| (at + 1) % items.len());
    items.into_iter().nth(next)
}
