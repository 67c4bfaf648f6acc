//! Compiles the grammar of this folder, and that of each folder in it that has one.

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let subfolders = std::fs::read_dir(".")?.collect::<Result<Vec<_>, _>>()?.into_iter().map(|entry| entry.path());
    let folders = subfolders.chain([PathBuf::from(".")]).map(|folder| folder.join("src"));
    println!("cargo:rerun-if-changed=bindings/rust");
    for (number, folder) in folders.filter(|folder| folder.join("parser.c").exists()).enumerate() {
        println!("cargo:rerun-if-changed={}", folder.display());
        let sources = ["parser.c", "scanner.c"].map(|name| folder.join(name)).into_iter().filter(|path| path.exists());
        cc::Build::new()
            .std("c11")
            .include(&folder)
            .files(sources)
            .flag_if_supported("-utf-8")
            .compile(&format!("grammar{number}"));
    }
    Ok(())
}
