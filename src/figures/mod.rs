//! The experiments behind the papers' figures. `scenes/figures/` has their recipes.

mod checks;
mod dumps;
mod layout;
mod measures;
mod panel;
mod recipe;

use std::path::Path;

use crate::base::html::{self, escape};
use crate::base::png::PngWriter;
use crate::measure::pass_table;
use crate::{AtomicFile, DeviceInfo, Error, Renderer, Result};
use checks::Verdict;
pub use recipe::Figure;

/// Figures that have been drawn, for one HTML page.
#[derive(Default)]
pub struct Gallery {
    entries: Vec<Entry>,
    /// The device, and what to know of its times.
    preface: String,
    device: Option<DeviceInfo>,
}

struct Entry {
    id: String,
    markup: String,
    verdicts: Vec<Verdict>,
}

impl Gallery {
    /// Draws `figure` with its panels scaled by `zoom`, writes them to `path`, and runs its checks.
    pub fn add(
        &mut self,
        renderer: &mut Renderer,
        figure: &Figure,
        zoom: f64,
        path: impl AsRef<Path>,
    ) -> Result<()> {
        if !(0.02..=8.0).contains(&zoom) {
            return Err(Error::Request("the zoom of figures must be from 0.02 to 8".into()));
        }
        let file = AtomicFile::create(path)?;
        let drawn =
            figure.panels.iter().map(|panel| panel.draw(renderer, zoom)).collect::<Result<Vec<_>>>()?;
        let labelled: Vec<_> = figure
            .panels
            .iter()
            .zip(&drawn)
            .map(|(panel, drawn)| (panel.label.as_str(), &drawn.picture))
            .collect();
        let page = layout::lay_out(&format!("{}: {}", figure.id, figure.title), &labelled, figure.columns);
        PngWriter::plain(page.dimensions().into()).save(file, |rows| rows(&page))?;

        let (mut measured, mut costs) = (String::new(), String::new());
        for (panel, own) in figure.panels.iter().zip(&drawn) {
            for finding in measures::take(panel, own, &drawn[0])? {
                measured += &format!("<li>{}: {}</li>", escape(&panel.label), escape(&finding));
            }
            costs += &format!("<div><h3>{}</h3>{}</div>", escape(&panel.label), pass_table(&own.report));
        }
        let claim = figure
            .claim
            .as_ref()
            .map_or(String::new(), |claim| format!("<p><b>The paper's claim.</b> {}</p>", escape(claim)));
        let measured = if measured.is_empty() {
            measured
        } else {
            format!("<p><b>Measured.</b></p><ul>{measured}</ul>")
        };
        let verdicts: Vec<Verdict> = figure
            .checks
            .iter()
            .map(|check| check.run(renderer, &figure.panels, &drawn, zoom))
            .collect::<Result<_>>()?;
        let checks: String = verdicts.iter().map(verdict_markup).collect();
        let commands: Vec<String> = drawn.iter().map(|drawn| drawn.command.clone()).collect();
        let markup = format!(
            "<h2 id=\"{0}\">{0}: {1}</h2>\n<p><i>{2}</i></p><p>{3}</p>\n{4}\n{claim}{checks}{measured}\
             <pre>veduta figures {5}</pre><details><summary>The command for each panel</summary><pre>{6}</pre></details>\
             <details><summary>Cost by pass</summary><div class=\"row\">{costs}</div></details>\n",
            escape(&figure.id),
            escape(&figure.title),
            escape(&figure.source),
            escape(&figure.shows),
            html::image(&page, 2000, &figure.title),
            escape(&panel::quote(&figure.named)),
            escape(&commands.join("\n")),
        );
        self.entries.push(Entry { id: figure.id.clone(), markup, verdicts });
        self.device = Some(renderer.device().clone());
        self.preface = format!(
            "<p>Costs are of one frame on <b>{}</b>.</p>\n{}",
            escape(&renderer.device().to_string()),
            html::cautions(drawn[0].report.cautions())
        );
        Ok(())
    }

    /// A sentence for each check that has failed.
    pub fn failures(&self) -> Vec<String> {
        let all = self
            .entries
            .iter()
            .flat_map(|entry| entry.verdicts.iter().map(move |verdict| (&entry.id, verdict)));
        all.filter(|(_, verdict)| !verdict.holds()).map(|(id, verdict)| format!("{id}: {verdict}")).collect()
    }

    /// Each figure's checks, as `docs/figures.md` describes them.
    pub fn to_json(&self) -> String {
        let figure = |entry: &Entry| serde_json::json!({ "id": entry.id, "checks": entry.verdicts.iter().map(Verdict::to_json).collect::<Vec<_>>() });
        let figures: Vec<_> = self.entries.iter().map(figure).collect();
        format!("{:#}\n", serde_json::json!({ "schema": 1, "device": self.device, "figures": figures }))
    }

    /// A page that needs no other file.
    pub fn to_html(&self) -> String {
        let links: String = self
            .entries
            .iter()
            .map(|entry| format!("<a href=\"#{0}\">{0}</a> ", escape(&entry.id)))
            .collect();
        let entries: String = self.entries.iter().map(|entry| entry.markup.as_str()).collect();
        let scenes = "<p>Each entry repeats the experiment behind one figure of a paper. <b>The scenes are Veduta's own, and not the \
                      authors'</b>, so the pictures show the same effects on different models.</p>";
        let failures = html::cautions(self.failures().iter().map(String::as_str));
        html::page(
            "Veduta: the papers' figures",
            &format!("{scenes}\n{}{failures}<nav>{links}</nav>\n{entries}", self.preface),
        )
    }
}

fn verdict_markup(verdict: &Verdict) -> String {
    let (class, word) = if verdict.holds() { ("holds", "Holds") } else { ("caution", "Fails") };
    format!("<p class=\"{class}\"><b>{word}.</b> {}</p>", escape(&verdict.to_string()))
}
