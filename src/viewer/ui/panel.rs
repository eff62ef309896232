//! The panel's layout: the style and the camera, three tabs, and the timings at its foot.

use egui::{Align, Layout, RichText, Ui};

use super::commands::{Command, VIEWS, camera_names};
use super::{ACCENT, Interface, controls, timings};
use crate::Viewpoint;
use crate::scene::camera::Lens;
use crate::settings::general::STYLE;
use crate::styles::StyleId;
use crate::viewer::desk::Desk;
use crate::viewer::navigation::Navigator;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Settings,
    Passes,
    Timings,
}

impl Interface {
    pub(super) fn panel(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.heading(ui, desk);
        ui.add_space(2.0);
        styles(ui, desk);
        self.camera(ui, desk);
        ui.separator();
        ui.horizontal(|ui| {
            for (tab, label) in
                [(Tab::Settings, "Settings"), (Tab::Passes, "Passes"), (Tab::Timings, "Timings")]
            {
                ui.selectable_value(&mut self.tab, tab, label);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.comparison(ui, desk));
        });

        let height = (ui.available_height() - timings::FOOT_HEIGHT).max(0.0);
        let scroll = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false);
        scroll.max_height(height).min_scrolled_height(0.0).show(ui, |ui| match self.tab {
            Tab::Settings => {
                warnings(ui, desk);
                controls::show(ui, desk, &mut self.filter);
            }
            Tab::Passes => passes(ui, desk),
            Tab::Timings => {
                ui.checkbox(&mut self.keeps_painting, "Keep drawing")
                    .on_hover_text("Times frame after frame");
                timings::table(ui, &desk.side().easel, &mut self.palette);
            }
        });
        ui.separator();
        timings::foot(ui, desk, &mut self.palette);
    }

    fn heading(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.button(ui, desk, "?", Command::Keys, self.shows_keys);
                self.button(ui, desk, "Save state", Command::SaveState, false);
                self.button(ui, desk, "PNG", Command::Screenshot, false);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(desk.name()).heading().strong()).truncate());
                });
            })
        });
    }

    fn camera(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let navigator = &desk.navigator;
        let is_ortho = navigator.camera.is_some_and(|camera| matches!(camera.lens, Lens::Orthographic(_)));
        let (is_walking, request) = (navigator.is_walking, &navigator.request);
        let name = request.view.map(|view| view.to_string()).or(request.camera.clone());
        let current = name.filter(|_| navigator.is_at_request()).unwrap_or("Camera".into());
        ui.horizontal(|ui| {
            egui::ComboBox::from_id_salt("camera").width(120.0).truncate().selected_text(&current).show_ui(
                ui,
                |ui| {
                    let named = camera_names(desk).into_iter().map(|name| (name.clone(), Some(name), None));
                    for (label, camera, view) in
                        named.chain(VIEWS.map(|view| (view.to_string(), None, Some(view))))
                    {
                        if ui.selectable_label(label == current, label).clicked() {
                            desk.navigator =
                                Navigator::at(Viewpoint { camera, view, ..Viewpoint::default() });
                        }
                    }
                },
            );
            self.button(ui, desk, "Frame all", Command::FrameAll, false);
            self.button(ui, desk, "Ortho", Command::Ortho, is_ortho);
            self.button(ui, desk, "Walk", Command::Walk, is_walking);
        });
    }

    fn comparison(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.button(ui, desk, "A/B", Command::Compare, desk.sides.len() > 1);
        if desk.sides.len() > 1 {
            self.button(ui, desk, ["Edit: A", "Edit: B"][desk.edited], Command::OtherSide, false);
        }
    }
}

fn styles(ui: &mut Ui, desk: &mut Desk) {
    let current = desk.settings(desk.side()).get(&STYLE);
    ui.horizontal_wrapped(|ui| {
        for (style, key) in StyleId::all().zip(1..) {
            let button = ui.add(egui::Button::new(style.info().name).selected(style == current));
            if button.on_hover_text(format!("Key {key}")).clicked() {
                desk.set(STYLE.info.key, style.info().name);
            }
        }
    });
}

fn warnings(ui: &mut Ui, desk: &Desk) {
    let side = desk.side();
    let of_scene = side.loader.loaded.iter().flat_map(|loaded| loaded.scene.warnings());
    let warnings: Vec<_> = of_scene.chain(&side.easel.warnings).collect();
    if !warnings.is_empty() {
        let title = RichText::new(format!("warnings ({})", warnings.len())).color(ACCENT);
        egui::CollapsingHeader::new(title).id_salt("warnings").show(ui, |ui| {
            warnings.into_iter().for_each(|warning| _ = ui.small(warning));
        });
    }
}

fn passes(ui: &mut Ui, desk: &mut Desk) {
    ui.small("The images of the frame, in the order that it makes them. Comma and period step through them.");
    let inspector = &mut desk.inspector;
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
