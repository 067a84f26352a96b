//! A folder's entries in order of name, in bounded memory.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};

/// A larger folder is read again for each page, which takes well under a microsecond a name.
pub const PAGE: usize = 1 << 16;

type Entry = (OsString, FileType);

/// Hidden entries are left out.
pub struct Listing {
    folder: PathBuf,
    page_size: usize,
    page: std::vec::IntoIter<Entry>,
    /// The next page starts after this name. `None` after the last page.
    resume_after: Option<OsString>,
}

impl Listing {
    pub fn new(folder: PathBuf, page_size: usize) -> Self {
        Self { folder, page_size, page: Default::default(), resume_after: Some(OsString::new()) }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn read_page(&mut self, after: &OsString) -> io::Result<()> {
        let by_name = |a: &Entry, b: &Entry| a.0.cmp(&b.0);
        let (mut page, mut limit) = (Vec::new(), None);
        for entry in self.folder.read_dir()? {
            let entry = entry?;
            let name = entry.file_name();
            let is_on_page = name > *after && limit.as_ref().is_none_or(|limit| name < *limit);
            if is_on_page && !name.as_encoded_bytes().starts_with(b".") {
                page.push((name, entry.file_type()?));
            }
            if page.len() == 2 * self.page_size {
                limit = Some(page.select_nth_unstable_by(self.page_size - 1, by_name).1.0.clone());
                page.truncate(self.page_size);
            }
        }
        page.sort_unstable_by(by_name);
        (self.page, self.resume_after) = (page.into_iter(), limit);
        Ok(())
    }
}

impl Iterator for Listing {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.page.len() == 0 {
            self.page = Default::default();
            let after = self.resume_after.take()?;
            if let Err(error) = self.read_page(&after) {
                return Some(Err(error));
            }
        }
        self.page.next().map(Ok)
    }
}

#[test]
fn every_page_size_gives_each_name_once_and_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<OsString> = (0..50).map(|number| format!("{number:02}").into()).collect();
    (0..50).for_each(|at| std::fs::write(folder.path().join(&names[at * 7 % 50]), "").unwrap());
    std::fs::write(folder.path().join(".hidden"), "").unwrap();
    for page_size in [1, 2, 7, 25, 50, PAGE] {
        let listing = Listing::new(folder.path().to_owned(), page_size);
        assert_eq!(listing.map(|entry| entry.unwrap().0).collect::<Vec<_>>(), names, "{page_size}");
    }
}
