//! `veduta settings`

use crate::settings::Preset;
use crate::{Error, Result, SettingInfo, Settings};

use super::flags::Assignments;
use super::terminal;

/// Lists the settings that --set and scene files take
#[derive(clap::Args)]
pub struct Args {
    /// Lists only those whose name has this in it
    filter: Option<String>,
    /// Prints the reference page
    #[arg(long)]
    markdown: bool,
    #[command(flatten)]
    assignments: Assignments,
}

const INTRODUCTION: &str = "\
# Settings

Set any of these with `--set KEY=VALUE`, or under `[settings]` in a [scene file](scene-files.md).
`auto` is derived from the scene. Lengths in points (1/72 inch) are lengths on the page, which `dpi` turns into pixels.
A tick under *Paper* marks a setting that controls something the style's paper describes; the others go beyond it.
`--preset paper` gives each setting under *Departures* its value in the paper. A value from a flag or a scene file overrides that.

`veduta settings --markdown` writes this page from the declarations in the code.
";

pub fn run(args: Args) -> Result<()> {
    let filter = args.filter.unwrap_or_default();
    let settings: Vec<_> = Settings::declared().filter(|info| info.key().contains(&filter)).collect();
    if settings.is_empty() {
        return Err(Error::Request(format!("no setting has `{filter}` in its name")));
    }
    let values = args.assignments.added_to(Settings::default())?;
    terminal::print(if args.markdown {
        markdown(&settings)
    } else {
        settings.into_iter().map(|info| plain(info, &values)).collect()
    })
}

fn plain(info: &SettingInfo, values: &Settings) -> String {
    let value = match values.preset() {
        _ if values.assigns(info) => values.value(info).to_string(),
        Preset::Paper => info.paper_text().into(),
        Preset::Default => info.default_text().into(),
    };
    let departure = info.departure.map(|(value, why)| format!("    In the paper: {value}. {why}\n"));
    let (key, meaning, takes) = (info.key(), info.meaning(), info.values());
    format!("{key} = {value}\n    {meaning}\n    Takes: {takes}\n{}", departure.unwrap_or_default())
}

/// The table of the settings whose default is not the paper's value, if there are any.
fn departures<'a>(group: &str, settings: impl Iterator<Item = &'a SettingInfo>) -> String {
    let row = |info: &SettingInfo| {
        let (value, why) = info.departure?;
        Some(format!("| `{}` | `{}` | `{value}` | {why} |\n", info.key(), info.default_text()))
    };
    let rows: String = settings.filter_map(row).collect();
    if rows.is_empty() {
        return rows;
    }
    format!("\n### Departures in {group}\n\n| Setting | Default | Paper | Why |\n|---|---|---|---|\n{rows}")
}

fn markdown(settings: &[&SettingInfo]) -> String {
    let group_of = |info: &SettingInfo| info.key().split_once('.').map_or("picture", |(group, _)| group);
    let mut page = String::from(INTRODUCTION);
    let mut groups = Vec::new();
    for group in settings.iter().map(|info| group_of(info)) {
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    for group in groups {
        page += &format!(
            "\n## {group}\n\n| Setting | Default | Takes | Meaning | Paper |\n|---|---|---|---|---|\n"
        );
        for info in settings.iter().filter(|info| group_of(info) == group) {
            let default = if info.default_text().is_empty() {
                "none".into()
            } else {
                format!("`{}`", info.default_text())
            };
            let tick = if info.in_paper() { "✓" } else { "" };
            page += &format!(
                "| `{}` | {default} | {} | {} | {tick} |\n",
                info.key(),
                info.values(),
                info.meaning()
            );
        }
        page += &departures(group, settings.iter().copied().filter(|info| group_of(info) == group));
    }
    page
}
