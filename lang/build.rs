//! Makes the list of diagnostic codes from their manual pages. A page's file name is the code, and
//! its first word the severity.
#![allow(clippy::disallowed_methods, reason = "the ban on I/O is for the crate, not its build")]

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = "src/base/diagnostic/pages";
    println!("cargo:rerun-if-changed={folder}");
    let mut rows = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_stem().and_then(|name| name.to_str()).ok_or("a page has no name")?;
        let page = std::fs::read_to_string(&path)?;
        let severity = match page.split('.').next() {
            Some("Note") => "Information",
            Some(severity @ ("Error" | "Warning")) => severity,
            _ => return Err(format!("{name}.md must start with `Error.`, `Warning.` or `Note.`").into()),
        };
        let variant: String = name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
        rows.push(format!("{variant} {name:?} {severity} {page:?},\n"));
    }
    rows.sort();
    Ok(std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("codes.rs"),
        format!("codes! {{ {} }}", rows.concat()),
    )?)
}
