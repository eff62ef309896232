//! Checks Veduta's speed as ratios from one run: against its peers, and against itself as the work grows.
//!
//! `cargo bench` runs every group, and `cargo bench -- frames growth` those that it names.
//! `docs/performance.md` has the method and the results.

mod city;
mod formats;
mod growth;
mod models;
mod peers;
mod run;

type Group = fn(&run::Workspace) -> run::Outcome<()>;

const GROUPS: [(&str, Group); 10] = [
    ("presets", growth::presets),
    ("frames", peers::frames),
    ("processes", peers::processes),
    ("baseline", growth::baseline),
    ("cities", growth::cities),
    ("import", growth::import),
    ("readers", growth::readers),
    ("ifc", peers::ifc),
    ("growth", growth::sweeps),
    ("print", growth::print),
];

fn main() -> run::Outcome<()> {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let Some(name) = named.iter().find(|name| GROUPS.iter().all(|(group, _)| group != name)) {
        return Err(format!("`{name}` is none of {:?}", GROUPS.map(|(group, _)| group)).into());
    }
    let workspace = run::Workspace::new()?;
    println!("Device: {}", veduta::Renderer::new()?.device().name);
    for (group, measure) in GROUPS {
        if named.is_empty() || named.iter().any(|name| name == group) {
            println!("\n## {group}");
            measure(&workspace)?;
        }
    }
    Ok(())
}
