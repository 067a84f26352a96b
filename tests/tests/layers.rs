//! No two files of a crate import each other, directly or by way of others.
//!
//! A file imports another if any path in it leads there. A name that a module only passes on, as `lib.rs` does with
//! `pub use`, counts for the file that defines it. `mod child;` alone is no import.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::UseTree;

/// The words of a path, such as `crate`, `plot` and `Svg`.
type Words = Vec<String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    /// Every path that it writes.
    paths: Vec<Words>,
    /// The names that its `use` lines bind.
    bindings: BTreeMap<String, Words>,
}

/// The modules of a crate, by their paths from its root.
#[derive(Default)]
struct Crate(BTreeMap<Words, Module>);

impl Crate {
    fn read(root: &Path) -> Self {
        let mut modules = Self::default();
        modules.read_file(&[], root, root.parent().unwrap());
        modules
    }

    /// `folder` holds the files of the module's children.
    fn read_file(&mut self, module: &[String], file: &Path, folder: &Path) {
        let tokens = fs::read_to_string(file).unwrap().parse().unwrap();
        self.read_tokens(module, file, folder, tokens);
    }

    fn read_tokens(&mut self, module: &[String], file: &Path, folder: &Path, tokens: TokenStream) {
        self.0.entry(module.to_vec()).or_default().file = file.to_owned();
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let own = self.0.get_mut(module).unwrap();
            let length = match rest {
                [TokenTree::Ident(keyword), TokenTree::Ident(name), body, ..] if keyword == "mod" => {
                    self.read_child(module, &name.to_string(), file, folder, body);
                    3
                }
                [TokenTree::Ident(keyword), next, ..] if keyword == "use" && !is_mark(next, '<') => {
                    let end = rest.iter().position(|token| is_mark(token, ';')).unwrap_or(rest.len());
                    if let Ok(tree) = syn::parse2(rest[1..end].iter().cloned().collect()) {
                        own.add_use(Vec::new(), &tree);
                    }
                    end
                }
                [TokenTree::Group(group), ..] => {
                    self.read_tokens(module, file, folder, group.stream());
                    1
                }
                _ => own.add_path(rest),
            };
            rest = &rest[length..];
        }
    }

    fn read_child(&mut self, parent: &[String], name: &str, file: &Path, folder: &Path, body: &TokenTree) {
        let module = [parent, &[name.to_owned()]].concat();
        let folder = folder.join(name);
        if let TokenTree::Group(body) = body {
            return self.read_tokens(&module, file, &folder, body.stream());
        }
        let own_file = [folder.with_extension("rs"), folder.join("mod.rs")].into_iter().find(|file| file.exists());
        // Nobody reads generated code in order, and there is much of it.
        if let Some(file) = own_file.filter(|_| name != "generated") {
            self.read_file(&module, &file, &folder);
        }
    }

    /// The file to which a path leads from a module. `None` if it leaves the crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<&Path> {
        let mut module = from.to_vec();
        for (at, word) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(word)].concat();
            match word.as_str() {
                "crate" => module.clear(),
                "self" => {}
                "super" => drop(module.pop()),
                _ if self.0.contains_key(&child) => module = child,
                _ => match self.0[&module].bindings.get(word) {
                    // As in `use csv;`, or a function that has the name of its crate.
                    Some(bound) if bound[0] == *word => return None,
                    Some(bound) => return self.resolve(&module, &[bound, &path[at + 1..]].concat()),
                    None if at == 0 => return None,
                    None => break,
                },
            }
        }
        Some(&self.0[&module].file)
    }

    fn imports(&self) -> BTreeMap<&Path, BTreeSet<&Path>> {
        let mut imports = BTreeMap::<&Path, BTreeSet<&Path>>::new();
        for (name, module) in &self.0 {
            let targets = module.paths.iter().filter_map(|path| self.resolve(name, path));
            imports.entry(&module.file).or_default().extend(targets.filter(|&target| target != module.file));
        }
        imports
    }

    /// Each set of files that all reach each other.
    fn circles(&self) -> BTreeSet<BTreeSet<&Path>> {
        let imports = self.imports();
        let reach = |start: &Path| {
            let mut reached = BTreeSet::new();
            let mut open = Vec::from_iter(&imports[start]);
            while let Some(&file) = open.pop() {
                if reached.insert(file) {
                    open.extend(&imports[file]);
                }
            }
            reached
        };
        let reached: BTreeMap<&Path, BTreeSet<&Path>> = imports.keys().map(|&file| (file, reach(file))).collect();
        let circle =
            |file: &Path| reached[file].iter().copied().filter(|other| reached[other].contains(file)).collect();
        imports.keys().map(|file| circle(file)).filter(|circle: &BTreeSet<&Path>| !circle.is_empty()).collect()
    }
}

impl Module {
    fn add_use(&mut self, mut path: Words, tree: &UseTree) {
        let (last, name) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.add_use(path, &inner.tree);
            }
            UseTree::Group(group) => return group.items.iter().for_each(|item| self.add_use(path.clone(), item)),
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(own) => (&own.ident, &own.ident),
            UseTree::Rename(own) => (&own.ident, &own.rename),
        };
        let name = if name == "self" { path[path.len() - 1].clone() } else { name.to_string() };
        path.push(last.to_string());
        self.bindings.insert(name, path.clone());
        self.paths.push(path);
    }

    /// Takes a path of two or more words from the start of the tokens, if there is one. Returns how many it passed.
    fn add_path(&mut self, tokens: &[TokenTree]) -> usize {
        let [TokenTree::Ident(first), ..] = tokens else { return 1 };
        let mut path = vec![first.to_string()];
        for step in tokens[1..].chunks(3) {
            match step {
                [a, b, TokenTree::Ident(word)] if is_mark(a, ':') && is_mark(b, ':') => path.push(word.to_string()),
                _ => break,
            }
        }
        let length = 3 * path.len() - 2;
        if path.len() > 1 {
            self.paths.push(path);
        }
        length
    }
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(own) if own.as_char() == mark)
}

#[test]
fn the_files_of_every_crate_stand_in_layers() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let crates = fs::read_dir(workspace.join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let mut faults = String::new();
    let mut count = 0;
    for folder in crates.chain(["xtask", "tests", "benches"].map(|name| workspace.join(name))) {
        for root in ["src/lib.rs", "src/main.rs"].map(|name| folder.join(name)).iter().filter(|root| root.exists()) {
            let modules = Crate::read(root);
            let imports = modules.imports();
            count += imports.values().map(BTreeSet::len).sum::<usize>();
            let short = |file: &Path| file.strip_prefix(folder.join("src")).unwrap().display().to_string();
            for circle in modules.circles() {
                faults += &format!("\nA circle in {}:\n", folder.display());
                for file in &circle {
                    let targets: Vec<String> = imports[file].intersection(&circle).map(|own| short(own)).collect();
                    faults += &format!("  {} imports {}\n", short(file), targets.join(", "));
                }
            }
        }
    }
    assert!(count > 200, "only {count} imports were found");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_circle_is_found_through_any_kind_of_path() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("b")).unwrap();
    for (name, text) in [
        ("lib.rs", "mod a; mod b; mod d; pub use b::{B as Renamed}; pub use std::fmt::Debug;"),
        ("a.rs", "use crate::{Debug, Renamed}; pub struct A;"),
        ("b/mod.rs", "mod c; pub struct B(c::C);"),
        ("b/c.rs", "pub struct C; fn f() { println!(\"{:?}\", super::super::a::A); }"),
        ("d.rs", "use crate::a::A; // crate::d\nmod tests { use super::*; }"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let circle = ["a.rs", "b/c.rs", "b/mod.rs"].map(|name| folder.path().join(name));
    let expected = BTreeSet::from([circle.iter().map(PathBuf::as_path).collect()]);
    assert_eq!(Crate::read(&folder.path().join("lib.rs")).circles(), expected);
}
