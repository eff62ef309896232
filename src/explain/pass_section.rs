//! One pass's part of the page. A slider chooses among its runs.

use super::glsl;
use super::page::Content;
use crate::base::html::escape;
use crate::gpu::{CapturedPass, CapturedResource, MOST_PICTURED_RUNS, VulkanCall};

/// A longer list of calls starts folded.
const MOST_OPEN_CALLS: usize = 40;

pub fn html(content: &Content, row: usize) -> String {
    let group = &content.groups[row];
    // Runs may differ in their shaders, as the first layer of a peel does from the others.
    let mut programs: Vec<&[&str]> = Vec::new();
    let mut runs = Vec::new();
    for (number, run) in group.runs.iter().enumerate() {
        let program = programs.iter().position(|known| *known == run.shaders).unwrap_or(programs.len());
        if program == programs.len() {
            programs.push(&run.shaders);
        }
        let time = group.spans.get(number).map_or(String::new(), |[_, ms]| format!(": {ms:.3} ms"));
        let label = format!("Run {} of {}{time}", number + 1, group.runs.len());
        let pictures_note = if number < MOST_PICTURED_RUNS {
            String::new()
        } else {
            format!("<small>Only the first {MOST_PICTURED_RUNS} runs of a pass keep their pictures.</small>")
        };
        runs.push(format!(
            "<div class=\"step\" data-label=\"{label}\" data-program=\"{program}\"{}>{}{}{}{pictures_note}{}</div>\n",
            if number == 0 { "" } else { " hidden" },
            purpose(content, run),
            resources(content, "Inputs", &run.inputs),
            resources(content, "Outputs", &run.outputs),
            state(run) + &calls(&run.calls),
        ));
    }
    let listings: String =
        programs.iter().enumerate().map(|(number, shaders)| listing(content, number, shaders)).collect();
    format!(
        "<section class=\"pass\" id=\"pass-{row}\" data-pass=\"{name}\"><h2>{name} <small>{:.3} ms</small></h2>\n\
         <div class=\"columns\">{}<div>{listings}</div></div></section>\n",
        group.ms(),
        stepper("runs", &runs),
        name = escape(group.name),
    )
}

/// `steps` with a slider, if there are several.
fn stepper(class: &str, steps: &[String]) -> String {
    let slider = match steps.len() {
        0 | 1 => String::new(),
        count => format!(
            "<label><input type=\"range\" max=\"{}\" value=\"0\"><output></output></label>",
            count - 1
        ),
    };
    format!("<div class=\"stepper {class}\">{slider}{}</div>", steps.concat())
}

/// From the comments that its shaders start with.
fn purpose(content: &Content, run: &CapturedPass) -> String {
    let own_text = |shader: &&str| content.gpu.shader_files(shader).into_iter().next().map(|(_, text)| text);
    let comments: Vec<_> = run.shaders.iter().filter_map(own_text).map(|text| glsl::purpose(&text)).collect();
    let purpose = match comments.last() {
        Some(comment) if comment.is_empty() => {
            "Its shader starts with no comment that says what it is for.".into()
        }
        Some(comment) => comment.clone(),
        None => {
            let verb = if run.inputs.is_empty() { "Sets the first values of" } else { "Copies into" };
            let targets: Vec<_> = run.outputs.iter().map(|output| output.name.as_str()).collect();
            format!("{verb} “{}”, by a transfer command and without a shader.", targets.join("” and “"))
        }
    };
    let sections = glsl::sections(&comments.join(" "));
    let section = if sections.is_empty() { "none".into() } else { sections.join(", ") };
    format!("<p class=\"purpose\">{}<small>Section of the paper: {section}</small></p>", escape(&purpose))
}

fn resources(content: &Content, heading: &str, resources: &[CapturedResource]) -> String {
    if resources.is_empty() {
        return String::new();
    }
    let (mut figures, mut others) = (String::new(), String::new());
    for CapturedResource { name, description, written_by, levels } in resources {
        let writer = written_by.filter(|_| heading == "Inputs").map(|pass| content.passes[pass].name);
        let source = writer.and_then(|writer| content.groups.iter().position(|group| group.name == writer));
        let source = source.map_or(String::new(), |row| {
            format!(", from <a href=\"#pass-{row}\">{}</a>", escape(content.groups[row].name))
        });
        let caption = format!("<b>{}</b> {description}{source}", escape(name));
        let level = |(level, &picture): (usize, &usize)| {
            let size = content.pictures.size(picture);
            format!(
                "<div class=\"step\" data-label=\"Level {level}: {}×{}\"{}>{}</div>",
                size.x,
                size.y,
                if level == 0 { "" } else { " hidden" },
                content.pictures.show(picture, name)
            )
        };
        let levels: Vec<_> = levels.iter().enumerate().map(level).collect();
        if levels.is_empty() {
            others += &format!("<li>{caption}</li>");
        } else {
            figures +=
                &format!("<figure><figcaption>{caption}</figcaption>{}</figure>", stepper("levels", &levels));
        }
    }
    format!("<h3>{heading}</h3><div class=\"figures\">{figures}</div><ul>{others}</ul>")
}

fn state(run: &CapturedPass) -> String {
    let row = |heading: &str, value: &str| {
        format!("<tr><th>{}</th><td>{}</td></tr>", escape(heading), escape(value))
    };
    let state = run.state.iter().map(|[heading, value]| row(heading, value));
    let mut bindings: Vec<_> = run.bindings.iter().collect();
    bindings.sort_by_key(|(number, _)| *number);
    let bindings =
        bindings.into_iter().map(|(number, [name, bound])| row(&format!("Binding {number}: {name}"), bound));
    let rows: String = state.chain(bindings).collect();
    if rows.is_empty() { rows } else { format!("<h3>State</h3><table class=\"state\">{rows}</table>") }
}

fn calls(calls: &[VulkanCall]) -> String {
    let item = |call: &VulkanCall| {
        let barriers = call.barriers.iter().map(|barrier| {
            let ([before, after], hazard) = (&barrier.scopes, escape(&barrier.hazard));
            format!(
                "<li><b>{}</b> {hazard}<small>From {before}<br>To {after}</small></li>",
                escape(&barrier.resource)
            )
        });
        let barriers: String = barriers.collect();
        let barriers =
            if barriers.is_empty() { barriers } else { format!("<ul class=\"barriers\">{barriers}</ul>") };
        format!("<li><code>{}</code> {}{barriers}</li>", call.function, escape(&call.arguments))
    };
    format!(
        "<details{}><summary>Vulkan calls: {}</summary><ol class=\"calls\">{}</ol></details>",
        if calls.len() <= MOST_OPEN_CALLS { " open" } else { "" },
        calls.len(),
        calls.iter().map(item).collect::<String>()
    )
}

/// The shaders of one pipeline, the last stage first.
fn listing(content: &Content, number: usize, shaders: &[&str]) -> String {
    let own_file = |shader: &&str| content.gpu.shader_files(shader).into_iter().next();
    let files = shaders.iter().rev().filter_map(own_file).map(|(name, text)| {
        format!("<details open><summary>{}</summary>{}</details>", escape(&name), glsl::highlight(&text))
    });
    format!("<div class=\"program\" data-program=\"{number}\">{}</div>", files.collect::<String>())
}
