//! Reading and replacing a regression file, safely among processes.

use std::env;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::entry::{Arguments, Entry};
use super::format::{Damage, Document, MOST_BYTES};
use crate::hash;

const FOLDER: &str = "pbt-regressions";

/// The regression file of one property, which need not exist.
pub(crate) struct Store {
    folder: PathBuf,
    file_name: String,
    property: String,
}

impl Store {
    pub(crate) fn new(package_root: &Path, stem: &str, property: String) -> Store {
        Store {
            folder: package_root.join(FOLDER),
            file_name: format!("{stem}.txt"),
            property,
        }
    }

    /// The file's path from the package's root.
    pub(crate) fn name(&self) -> String {
        format!("{FOLDER}/{}", self.file_name)
    }

    /// The saved cases, each with the number of its line.
    pub(crate) fn load(&self) -> Result<Vec<(usize, Entry)>, String> {
        Ok(self
            .read()?
            .entries()
            .map(|(line, entry)| (line, entry.clone()))
            .collect())
    }

    /// Adds `entry`, in place of the unshrunk `origin`. A damaged file is left as it is.
    pub(crate) fn save(&self, entry: Entry, origin: Option<&Arguments>) -> Result<(), String> {
        let unwritable =
            |error: io::Error| -> String { format!("cannot write {}: {error}", self.name()) };
        fs::create_dir_all(&self.folder).map_err(unwritable)?;
        let _lock: File = self.lock().map_err(unwritable)?;
        let mut document: Document = self.read()?;
        if !document.record(&self.property, entry, origin) {
            return Ok(());
        }
        let text: String = document.text();
        // A case past the limits would make the file unreadable, and so cost all the others.
        Document::parse(text.as_bytes()).map_err(|damage| {
            format!("{} cannot take it, for then {}", self.name(), damage.fault)
        })?;
        self.replace(&text).map_err(unwritable)
    }

    fn read(&self) -> Result<Document, String> {
        let mut bytes: Vec<u8> = Vec::new();
        let read: io::Result<usize> = File::open(self.folder.join(&self.file_name))
            .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
        if let Err(error) = read
            && !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
        {
            return Err(format!("cannot read {}: {error}", self.name()));
        }
        Document::parse(&bytes)
            .map_err(|Damage { line, fault }| format!("{}:{line}: {fault}", self.name()))
    }

    /// Locks the folder itself, which leaves nothing in it. Where a folder cannot be locked
    /// (Windows, NFS), a file among the temporary ones stands for it.
    fn lock(&self) -> io::Result<File> {
        let locked = |file: File| -> io::Result<File> { file.lock().map(|()| file) };
        File::open(&self.folder).and_then(locked).or_else(|_| {
            let folder: u64 = hash::of_text(&self.folder.canonicalize()?.to_string_lossy());
            let path: PathBuf = env::temp_dir().join(format!("{FOLDER}-{folder:016x}.lock"));
            File::options()
                .create(true)
                .write(true)
                .truncate(false)
                .open(path)
                .and_then(locked)
        })
    }

    /// Needs the lock. That lets the draft have one name, so the next save clears away any that a
    /// killed process left.
    fn replace(&self, text: &str) -> io::Result<()> {
        let path: PathBuf = self.folder.join(&self.file_name);
        // A link stays a link.
        let path: PathBuf = path.canonicalize().unwrap_or(path);
        let draft: PathBuf = path.with_file_name(".draft");
        let write = || -> io::Result<()> {
            let mut file: File = File::create(&draft)?;
            file.write_all(text.as_bytes())?;
            file.sync_all()
        };
        write()
            .and_then(|()| fs::rename(&draft, &path))
            .inspect_err(|_| _ = fs::remove_file(&draft))
    }
}
