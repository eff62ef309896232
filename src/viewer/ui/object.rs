//! The selected object: its name, its style, and the blueprint's focus.

use egui::{Align2, Rect, RichText, Stroke, StrokeKind, Ui, vec2};

use super::{ACCENT, PANEL, canvas, card};
use crate::render::registry;
use crate::render::settings::STYLE;
use crate::scene::bounds::Bounds;
use crate::scene::glob::Glob;
use crate::scene::object::{Attribute, Look, Rule};
use crate::viewer::state::ViewerState;

const FOCUS: &str = "blueprint.focus";
/// City data can have dozens.
const MOST_ATTRIBUTES: usize = 6;

pub fn show(ui: &mut Ui, area: Rect, state: &mut ViewerState) {
    let (Some(name), Some(renderer)) = (state.selected.clone(), state.pane().renderer.scene()) else {
        return;
    };
    let (scene, placed) = (renderer.model.scene.clone(), &renderer.model.geometry.objects);
    // Rules go by name, so what is done to one object is done to its namesakes.
    let namesakes: Vec<_> =
        scene.content.objects.iter().zip(placed).filter(|(object, _)| object.name == name).collect();
    let (Some(&(object, _)), count) = (namesakes.first(), namesakes.len()) else { return };
    outline(ui, area, state, &Bounds::around(namesakes.iter().map(|(_, placed)| placed.bounds)));

    card(ui, "object", area, Align2::LEFT_BOTTOM, |ui| {
        ui.set_max_width(300.0);
        let title = if count > 1 { format!("{name} ({count} objects)") } else { name.clone() };
        ui.label(RichText::new(title).color(ACCENT));
        if !object.groups.is_empty() {
            ui.small(format!("in {}", object.groups.join(", ")));
        }
        for (key, value) in object.attributes.iter().take(MOST_ATTRIBUTES) {
            match value {
                Attribute::Number(number) => ui.small(format!("{key}: {number}")),
                Attribute::Text(text) => ui.small(format!("{key}: {text}")),
            };
        }
        ui.horizontal(|ui| {
            choose_style(ui, state, &name);
            toggle_focus(ui, state, &name);
        });
    });
}

fn outline(ui: &Ui, area: Rect, state: &ViewerState, bounds: &Bounds) {
    let Some(projection) = canvas::projection(state).filter(|projection| projection.frustum.touches(bounds))
    else {
        return;
    };
    let covered = projection.rect_of(bounds, 0.0);
    let [min, max] = [covered.min, covered.max].map(|corner| {
        let place = corner.as_vec2() / projection.size.as_vec2();
        area.min + vec2(place.x, place.y) * area.size()
    });
    for stroke in [Stroke::new(3.0, PANEL), Stroke::new(1.5, ACCENT)] {
        ui.painter().rect_stroke(Rect { min, max }, 3, stroke, StrokeKind::Middle);
    }
}

fn choose_style(ui: &mut Ui, state: &mut ViewerState, name: &str) {
    let label = |style: Option<&'static str>| style.unwrap_or("the scene's style");
    let before = state.rules.iter().find(|rule| rule.glob.text() == name).and_then(|rule| rule.look.style);
    let mut style = before;
    egui::ComboBox::from_id_salt("object style").selected_text(label(style)).show_ui(ui, |ui| {
        for choice in [None].into_iter().chain(registry::styles().into_iter().map(|style| Some(style.name))) {
            ui.selectable_value(&mut style, choice, label(choice));
        }
    });
    if style != before {
        state.rules.retain(|rule| rule.glob.text() != name);
        state
            .rules
            .extend(style.map(|_| Rule { glob: Glob::new(name), look: Look { style, ..Look::default() } }));
    }
}

fn toggle_focus(ui: &mut Ui, state: &mut ViewerState, name: &str) {
    let is_focus = state.settings(state.pane()).text(FOCUS).is_some_and(|focus| focus == name);
    let button = ui.add(egui::Button::new("Blueprint focus").selected(is_focus));
    if button.on_hover_text("Peels just enough layers to uncover this object").clicked() {
        state.set(FOCUS, if is_focus { "" } else { name });
        if !is_focus {
            state.set(STYLE.info.key, "blueprint");
        }
    }
}
