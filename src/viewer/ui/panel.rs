//! The panel's layout: the style and the camera, three tabs, and the timings at its foot.

use egui::{Align, Layout, RichText, Ui};

use super::commands::{Command, VIEWS, camera_names};
use super::{ACCENT, Interface, controls, timings};
use crate::Viewpoint;
use crate::render::registry;
use crate::render::settings::STYLE;
use crate::scene::camera::Lens;
use crate::settings::Preset;
use crate::viewer::navigation::Navigator;
use crate::viewer::state::ViewerState;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Settings,
    Passes,
    Timings,
}

impl Interface {
    pub(super) fn panel(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        self.heading(ui, state);
        ui.add_space(2.0);
        styles(ui, state);
        self.camera(ui, state);
        ui.separator();
        ui.horizontal(|ui| {
            for (tab, label) in
                [(Tab::Settings, "Settings"), (Tab::Passes, "Passes"), (Tab::Timings, "Timings")]
            {
                ui.selectable_value(&mut self.tab, tab, label);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.comparison(ui, state));
        });

        let height = (ui.available_height() - timings::FOOT_HEIGHT).max(0.0);
        let scroll = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false);
        scroll.max_height(height).min_scrolled_height(0.0).show(ui, |ui| match self.tab {
            Tab::Settings => {
                warnings(ui, state);
                controls::show(ui, state, &mut self.filter);
            }
            Tab::Passes => passes(ui, state),
            Tab::Timings => {
                ui.checkbox(&mut self.keeps_drawing, "Keep drawing").on_hover_text("Times frame after frame");
                timings::table(ui, &state.pane().renderer, &mut self.palette);
            }
        });
        ui.separator();
        timings::foot(ui, state, &mut self.palette);
    }

    fn heading(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.button(ui, state, "?", Command::Keys, self.shows_keys);
                self.button(ui, state, "Save state", Command::SaveState, false);
                self.button(ui, state, "PNG", Command::Screenshot, false);
                let is_paper = state.settings(state.pane()).preset() == Preset::Paper;
                self.button(ui, state, "Paper", Command::Preset, is_paper);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(state.name()).heading().strong()).truncate());
                });
            })
        });
    }

    fn camera(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        let navigator = &state.navigator;
        let is_ortho = navigator.camera.is_some_and(|camera| matches!(camera.lens, Lens::Orthographic(_)));
        let (is_walking, request) = (navigator.is_walking, &navigator.request);
        let name = request.view.map(|view| view.to_string()).or(request.camera.clone());
        let current = name.filter(|_| navigator.is_at_request()).unwrap_or("Camera".into());
        ui.horizontal(|ui| {
            egui::ComboBox::from_id_salt("camera").width(120.0).truncate().selected_text(&current).show_ui(
                ui,
                |ui| {
                    let named = camera_names(state).into_iter().map(|name| (name.clone(), Some(name), None));
                    for (label, camera, view) in
                        named.chain(VIEWS.map(|view| (view.to_string(), None, Some(view))))
                    {
                        if ui.selectable_label(label == current, label).clicked() {
                            state.navigator =
                                Navigator::at(Viewpoint { camera, view, ..Viewpoint::default() });
                        }
                    }
                },
            );
            self.button(ui, state, "Frame all", Command::FrameAll, false);
            self.button(ui, state, "Ortho", Command::Ortho, is_ortho);
            self.button(ui, state, "Walk", Command::Walk, is_walking);
        });
    }

    fn comparison(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        self.button(ui, state, "A/B", Command::Compare, state.panes.len() > 1);
        if state.panes.len() > 1 {
            self.button(ui, state, ["Edit: A", "Edit: B"][state.edited], Command::OtherPane, false);
        }
    }
}

fn styles(ui: &mut Ui, state: &mut ViewerState) {
    let current = state.settings(state.pane()).get(&STYLE);
    ui.horizontal_wrapped(|ui| {
        for (style, key) in registry::styles().into_iter().zip(1..) {
            let button = ui.add(egui::Button::new(style.name).selected(style == current));
            if button.on_hover_text(format!("Key {key}")).clicked() {
                state.set(STYLE.info.key, style.name);
            }
        }
    });
}

fn warnings(ui: &mut Ui, state: &ViewerState) {
    let pane = state.pane();
    let of_scene = pane.loader.loaded.iter().flat_map(|loaded| loaded.scene.warnings());
    let warnings: Vec<_> = of_scene.chain(&pane.renderer.warnings).collect();
    if !warnings.is_empty() {
        let title = RichText::new(format!("warnings ({})", warnings.len())).color(ACCENT);
        egui::CollapsingHeader::new(title).id_salt("warnings").show(ui, |ui| {
            warnings.into_iter().for_each(|warning| _ = ui.small(warning));
        });
    }
}

fn passes(ui: &mut Ui, state: &mut ViewerState) {
    ui.small("The images of the frame, in the order that it makes them. Comma and period step through them.");
    let inspector = &mut state.inspector;
    let id = ui.id().with("last chosen");
    let has_stepped = ui.data_mut(|data| data.get_temp(id)) != Some(inspector.chosen.clone());
    ui.data_mut(|data| data.insert_temp(id, inspector.chosen.clone()));
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
        for name in inspector.names.iter().map(Some).chain([None]) {
            let is_chosen = name == inspector.chosen.as_ref();
            let row = ui.selectable_label(is_chosen, name.map_or("the picture", String::as_str));
            if is_chosen && has_stepped && name.is_some() {
                row.scroll_to_me(None);
            }
            if row.clicked() {
                inspector.chosen = name.cloned();
            }
        }
    });
}
