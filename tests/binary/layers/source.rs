//! What a Rust file names, calls and defines. Comments and strings do not count; the arguments of macros do.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{ImplItem, Item, Type, Visibility};

pub type Path = Vec<String>;

#[derive(Default)]
pub struct Source {
    /// From the crate's `src`, as in `base/graph.rs`.
    pub file: String,
    /// The path of its module, as in `["base", "graph"]`.
    pub module: Path,
    /// Each path of several segments. One that starts with `super` or `self` is given as one from `crate`.
    pub paths: Vec<Path>,
    pub method_calls: Vec<MethodCall>,
    /// The name of each function, wherever it stands.
    pub functions: Vec<String>,
    pub shared_methods: Vec<Method>,
}

pub struct MethodCall {
    /// The last word before the dot, as `program` in `self.program.targets()`.
    pub receiver: Option<String>,
    pub name: String,
}

/// A function of an inherent `impl` that the whole crate can call.
pub struct Method {
    pub type_name: String,
    pub name: String,
    pub takes_self: bool,
}

impl Source {
    pub fn read(file: &str, text: &str) -> Self {
        let mut module: Path = file.trim_end_matches(".rs").split('/').map(str::to_owned).collect();
        module.pop_if(|last| matches!(last.as_str(), "mod" | "lib" | "main"));
        let mut source = Self { file: file.to_owned(), module: module.clone(), ..Self::default() };
        source.scan(text.parse().unwrap(), &module);
        source.shared_methods = syn::parse_file(text).unwrap().items.iter().flat_map(shared_methods).collect();
        source
    }

    /// `module` is the one that `tokens` are in.
    fn scan(&mut self, tokens: TokenStream, module: &[String]) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut at = 0;
        while at < tokens.len() {
            let (before, rest) = tokens.split_at(at);
            at += match rest {
                [TokenTree::Ident(keyword), TokenTree::Ident(name), TokenTree::Group(body), ..] if keyword == "mod" => {
                    self.scan(body.stream(), &[module, &[name.to_string()]].concat());
                    3
                }
                [TokenTree::Ident(keyword), TokenTree::Ident(name), ..] if keyword == "fn" => {
                    self.functions.push(name.to_string());
                    2
                }
                [dot, TokenTree::Ident(name), next, ..] if is_sign(dot, '.') && starts_arguments(next) => {
                    self.method_calls
                        .push(MethodCall { receiver: before.last().and_then(word), name: name.to_string() });
                    2
                }
                [TokenTree::Ident(_), ..] => {
                    let (paths, length) = read_paths(rest);
                    let long = paths.into_iter().filter(|path| path.len() > 1);
                    self.paths.extend(long.map(|path| absolute(path, module)));
                    length
                }
                [TokenTree::Group(group), ..] => {
                    self.scan(group.stream(), module);
                    1
                }
                _ => 1,
            };
        }
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn word(token: &TokenTree) -> Option<String> {
    (matches!(token, TokenTree::Ident(_)) || is_sign(token, '*')).then(|| token.to_string())
}

fn starts_arguments(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis)
}

/// The paths that `tokens` start with, two for `a::{b, c::d}`, and how many tokens they take.
fn read_paths(tokens: &[TokenTree]) -> (Vec<Path>, usize) {
    if let Some(TokenTree::Group(group)) = tokens.first() {
        let inner: Vec<_> = group.stream().into_iter().collect();
        return (inner.split(|token| is_sign(token, ',')).flat_map(|item| read_paths(item).0).collect(), 1);
    }
    let Some(first) = tokens.first().and_then(word) else { return (Vec::new(), 0) };
    if let [_, colon, second_colon, rest @ ..] = tokens
        && is_sign(colon, ':')
        && is_sign(second_colon, ':')
        && let (tails, length @ 1..) = read_paths(rest)
    {
        return (tails.into_iter().map(|tail| [vec![first.clone()], tail].concat()).collect(), 3 + length);
    }
    (vec![vec![first]], 1)
}

fn absolute(mut path: Path, module: &[String]) -> Path {
    let is_relative = matches!(path[0].as_str(), "self" | "super");
    path.retain(|segment| segment != "self");
    if !is_relative {
        return path;
    }
    let ups = path.iter().take_while(|segment| *segment == "super").count();
    [&["crate".to_owned()], &module[..module.len() - ups], &path[ups..]].concat()
}

fn shared_methods(item: &Item) -> Vec<Method> {
    let Item::Impl(block @ syn::ItemImpl { trait_: None, .. }) = item else { return Vec::new() };
    let Type::Path(self_type) = &*block.self_ty else { return Vec::new() };
    let type_name = self_type.path.segments.last().unwrap().ident.to_string();
    let is_shared = |visibility: &Visibility| match visibility {
        Visibility::Public(_) => true,
        Visibility::Restricted(within) => within.path.is_ident("crate"),
        Visibility::Inherited => false,
    };
    let method = |item: &ImplItem| match item {
        ImplItem::Fn(function) if is_shared(&function.vis) => Some(Method {
            type_name: type_name.clone(),
            name: function.sig.ident.to_string(),
            takes_self: function.sig.receiver().is_some(),
        }),
        _ => None,
    };
    block.items.iter().filter_map(method).collect()
}
