//! The files of a batch, each once and in a fixed order.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use super::listing::{Listing, PAGE};

/// One file, or a folder that could not be listed.
pub struct Input {
    /// As the user would spell it.
    pub path: PathBuf,
    /// Absolute, and different for each input.
    pub place: PathBuf,
    pub unlisted: Option<io::Error>,
    /// If so, the file itself may be anywhere, even among the outputs.
    pub is_link: bool,
}

/// What the command line names.
struct Root {
    path: PathBuf,
    place: PathBuf,
    is_folder: bool,
}

pub struct Inputs {
    roots: Vec<Root>,
    /// The roots' places.
    places: HashSet<PathBuf>,
    /// The deepest folder that holds all roots that exist.
    base: PathBuf,
    excluded: Vec<PathBuf>,
}

impl Inputs {
    pub fn new(paths: Vec<PathBuf>) -> Self {
        let (mut roots, mut places, mut base) = (Vec::new(), HashSet::new(), None::<PathBuf>);
        for path in paths {
            let (place, found) = (place_of(&path), path.metadata().ok());
            let is_folder = found.as_ref().is_some_and(|found| found.is_dir());
            if found.is_some() {
                let folder = place.parent().filter(|_| !is_folder).unwrap_or(&place);
                let base = base.get_or_insert_with(|| folder.to_owned());
                while !folder.starts_with(&base) && base.pop() {}
            }
            if places.insert(place.clone()) {
                roots.push(Root { path, place, is_folder });
            }
        }
        Self { roots, places, base: base.unwrap_or_default(), excluded: Vec::new() }
    }

    /// Keeps the batch from reading its own results.
    pub fn exclude<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) {
        self.excluded.extend(paths.map(place_of));
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    /// Whether the command line names this place.
    pub fn names(&self, place: &Path) -> bool {
        self.places.contains(place)
    }

    /// Whether the path lies below a folder that the command line names.
    pub fn encloses(&self, path: &Path) -> bool {
        let place = place_of(path);
        self.roots.iter().any(|root| root.is_folder && place.starts_with(&root.place))
    }

    /// The places below `folder` that the command line names.
    pub fn within(&self, folder: &Path) -> Vec<PathBuf> {
        self.places.iter().filter(|place| place.starts_with(folder)).cloned().collect()
    }

    pub fn walk(&self) -> Walk<'_> {
        Walk { inputs: self, roots: self.roots.iter(), open: Vec::new() }
    }
}

/// The absolute path, with links to folders resolved. A link to a file keeps its own name.
pub fn place_of(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = match (absolute.parent(), absolute.file_name()) {
        (Some(folder), Some(name)) if !absolute.is_dir() => folder.canonicalize().map(|folder| folder.join(name)),
        _ => absolute.canonicalize(),
    };
    resolved.unwrap_or(absolute)
}

/// Goes through the roots in the user's order, and through folders depth first.
pub struct Walk<'a> {
    inputs: &'a Inputs,
    roots: std::slice::Iter<'a, Root>,
    open: Vec<Folder>,
}

struct Folder {
    listing: Listing,
    place: PathBuf,
    /// Differs from the place below a link to a folder.
    resolved: PathBuf,
}

impl Iterator for Walk<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            let found = if self.open.is_empty() {
                let root = self.roots.next()?;
                self.enter(root)
            } else {
                self.step()
            };
            if found.is_some() {
                return found;
            }
        }
    }
}

impl Walk<'_> {
    fn enter(&mut self, root: &Root) -> Option<Input> {
        let (path, place) = (root.path.clone(), root.place.clone());
        if root.is_folder {
            self.open.push(Folder { listing: Listing::new(path, PAGE), resolved: place.clone(), place });
            return None;
        }
        (!self.inputs.excluded.contains(&place)).then(|| Input {
            is_link: path.is_symlink(),
            path,
            place,
            unlisted: None,
        })
    }

    /// Takes the next entry of the innermost folder, and gives it if it is an input.
    fn step(&mut self) -> Option<Input> {
        let folder = self.open.last_mut()?;
        let (name, kind) = match folder.listing.next() {
            Some(Ok(entry)) => entry,
            end => {
                let (folder, error) = (self.open.pop()?, end?.err());
                return Some(Input {
                    path: folder.listing.folder().to_owned(),
                    place: folder.place,
                    unlisted: error,
                    is_link: false,
                });
            }
        };
        let (path, place) = (folder.listing.folder().join(&name), folder.place.join(&name));
        let is_link = kind.is_symlink();
        let resolved = if is_link { place_of(&path) } else { folder.resolved.join(&name) };
        let kind = if is_link { path.metadata().map_or(kind, |target| target.file_type()) } else { kind };
        if self.inputs.names(&place) || self.inputs.excluded.contains(&resolved) {
            return None;
        }
        if kind.is_dir() {
            // Only a link can lead back up, so a deep tree without links is not searched at each step.
            if !is_link || !self.open.iter().any(|folder| folder.resolved.starts_with(&resolved)) {
                self.open.push(Folder { listing: Listing::new(path, PAGE), place, resolved });
            }
            return None;
        }
        // A broken link is reported like any file that cannot be read. A pipe would hang the batch.
        (kind.is_file() || kind.is_symlink()).then_some(Input { path, place, unlisted: None, is_link })
    }
}
