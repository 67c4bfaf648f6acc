//! The ways in which a crate can break its layers. Each rule gives its breaches, in words.

use std::collections::BTreeSet;

use actlang_lang::Language;
use walkdir::WalkDir;

use super::source::{Method, Source};
use crate::repository;

/// The modules in `languages` that are no language.
const SHARED_BY_LANGUAGES: &[&str] = &["clauses", "frontend", "pairing"];

pub struct Crate {
    /// Its top-level modules, lowest first. Any other belongs to the root, which is above them all.
    layers: &'static [&'static str],
    sources: Vec<Source>,
}

impl Crate {
    pub fn in_folder(folder: &str, layers: &'static [&'static str]) -> Self {
        let folder = repository().join(folder);
        let files = WalkDir::new(&folder).into_iter().map(|entry| entry.unwrap().into_path());
        let sources = files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).map(|file| {
            let name = file.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
            Source::read(&name, &std::fs::read_to_string(&file).unwrap())
        });
        Self { layers, sources: sources.collect() }
    }

    pub fn of_texts(files: &[(&str, &str)], layers: &'static [&'static str]) -> Self {
        Self { layers, sources: files.iter().map(|(file, text)| Source::read(file, text)).collect() }
    }

    fn level(&self, path: &[String]) -> usize {
        let layer = self.layers.iter().position(|layer| path.first().is_some_and(|first| first == layer));
        layer.unwrap_or(self.layers.len())
    }

    /// The paths into this crate that `source` has, without `crate`. What the root re-exports is given by its real path.
    fn imports<'a>(&'a self, source: &'a Source) -> impl Iterator<Item = Vec<String>> {
        let root = self.sources.iter().filter(|source| source.module.is_empty());
        let exported = root.flat_map(|root| &root.paths).map(|path| in_crate(path).unwrap_or(path));
        let exported: Vec<_> = exported.filter(|path| self.level(path) < self.layers.len()).collect();
        source.paths.iter().filter_map(|path| in_crate(path)).map(move |path| {
            let is_of_root = self.level(path) == self.layers.len();
            match exported.iter().find(|real| is_of_root && real.last() == path.first()) {
                Some(real) => [real, &path[1..]].concat(),
                None => path.to_vec(),
            }
        })
    }

    /// The top-level modules that are neither a layer nor one of `root_modules`.
    pub fn stray_modules(&self, root_modules: &[&str]) -> BTreeSet<String> {
        let top_level = self.sources.iter().filter_map(|source| source.module.first());
        let is_known = |module: &str| self.layers.contains(&module) || root_modules.contains(&module);
        top_level.filter(|module| !is_known(module)).map(|module| format!("`{module}` is in no layer")).collect()
    }

    pub fn upward_imports(&self) -> BTreeSet<String> {
        let mut breaches = BTreeSet::new();
        for source in &self.sources {
            let upward = self.imports(source).filter(|path| self.level(path) > self.level(&source.module));
            breaches.extend(upward.map(|path| format!("{} imports `{}`", source.file, path.join("::"))));
        }
        breaches
    }

    /// Calls of the methods that a higher layer adds to a type of a lower one. These need no import.
    pub fn upward_calls(&self) -> BTreeSet<String> {
        let mut breaches = BTreeSet::new();
        for adder in &self.sources {
            let imports: Vec<_> = self.imports(adder).collect();
            for method in &adder.shared_methods {
                let Some(of_type) = imports.iter().find(|path| path.last() == Some(&method.type_name)) else {
                    continue;
                };
                let between = self.level(of_type)..self.level(&adder.module);
                let lower = self.sources.iter().filter(|source| between.contains(&self.level(&source.module)));
                for caller in lower.filter(|source| self.calls(source, method)) {
                    let Method { type_name, name, .. } = method;
                    breaches.insert(format!("{} calls `{type_name}::{name}` of {}", caller.file, adder.file));
                }
            }
        }
        breaches
    }

    /// Types are not inferred. A call counts if it names the type, if its receiver is named after the type, or if no
    /// function that the caller may use has the method's name.
    fn calls(&self, caller: &Source, method: &Method) -> bool {
        let Method { type_name, name, takes_self } = method;
        let is_impl_of_type = caller.shared_methods.iter().any(|defined| defined.type_name == *type_name);
        let names_type = |word: &str| {
            let is_self = word.eq_ignore_ascii_case("self") && is_impl_of_type && !caller.functions.contains(name);
            is_self || word.replace('_', "").eq_ignore_ascii_case(type_name)
        };
        let has_namesake = || {
            let mut usable =
                self.sources.iter().filter(|source| self.level(&source.module) <= self.level(&caller.module));
            usable.any(|source| source.functions.contains(name))
        };
        let is_by_path = |path: &Vec<String>| matches!(&path[..], [.., owner, last] if last == name && owner.starts_with(char::is_uppercase) && names_type(owner));
        let mut by_dot = caller.method_calls.iter().filter(|call| *takes_self && call.name == *name);
        caller.paths.iter().any(is_by_path)
            || by_dot.any(|call| call.receiver.as_deref().is_some_and(names_type) || !has_namesake())
    }

    /// Imports of one language's folder from that of another, or from what they share.
    pub fn imports_between_languages(&self) -> BTreeSet<String> {
        let folders: BTreeSet<_> = self.sources.iter().filter_map(|source| language_folder(&source.module)).collect();
        let mut breaches = BTreeSet::new();
        for source in
            self.sources.iter().filter(|source| matches!(&source.module[..], [layer, _, ..] if layer == "languages"))
        {
            for path in self.imports(source) {
                if language_folder(&path).is_some_and(|folder| folders.contains(folder) && folder != source.module[1]) {
                    breaches.insert(format!("{} imports `{}`", source.file, path.join("::")));
                }
            }
        }
        breaches
    }

    /// Variants of [`Language`] outside the folders of the languages and the file that has their `list`, if there is one.
    pub fn mentions_of_languages(&self, list: Option<&str>) -> BTreeSet<String> {
        let is_variant = |name: &str| name == "*" || serde_json::from_value::<Language>(name.into()).is_ok();
        let mut breaches = BTreeSet::new();
        for source in &self.sources {
            if language_folder(&source.module).is_some() || list == Some(&source.file) {
                continue;
            }
            for path in &source.paths {
                if let [.., owner, name] = &path[..]
                    && owner == "Language"
                    && is_variant(name)
                {
                    breaches.insert(format!("{} names `Language::{name}`", source.file));
                }
            }
        }
        breaches
    }
}

fn in_crate(path: &[String]) -> Option<&[String]> {
    path.split_first().filter(|(first, _)| *first == "crate").map(|(_, rest)| rest)
}

/// The language in whose folder `path` is.
fn language_folder(path: &[String]) -> Option<&str> {
    match path {
        [layer, folder, ..] if layer == "languages" && !SHARED_BY_LANGUAGES.contains(&folder.as_str()) => Some(folder),
        _ => None,
    }
}
