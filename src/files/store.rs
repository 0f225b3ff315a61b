//! The report folder: locked, and replaced file by file. Nothing that is read, or is not the program's, is lost.

use super::hash::digest;
use super::ledger::{Hashes, LEDGER, Ledger, stored_folder};
use super::ownership::{Owner, owner};
use crate::base::parallel::both;
use crate::input::paths;
use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

const LOCK: &str = ".tragwerk-lock";

pub struct Store {
    pub root: PathBuf,
    /// The real paths of the run's inputs.
    inputs: HashSet<PathBuf>,
    warnings: Mutex<Vec<String>>,
    /// Held until the run ends; the system frees it after a kill.
    _lock: fs::File,
}

/// Why a file could not be written or removed.
pub struct Failure {
    path: PathBuf,
    pub cause: String,
    remedy: &'static str,
}

impl Failure {
    pub fn new(path: &Path, error: io::Error) -> Self {
        let remedy = if is_held_open(&error) {
            "close it in the program that shows it, or give permission, and run again"
        } else {
            "make room or give permission, and run again"
        };
        Self { path: path.into(), cause: error.to_string(), remedy }
    }

    pub fn message(&self) -> String {
        format!("{}: error: cannot write: {}\n  help: {}\n", self.path.display(), self.cause, self.remedy)
    }
}

/// Windows refuses to replace or remove a file that a viewer holds open, with these codes.
fn is_held_open(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION))
}

/// A virus scanner or an indexer holds a new file for a moment only.
fn patiently(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    for pause in [10, 50, 250] {
        match change() {
            Err(error) if is_held_open(&error) => std::thread::sleep(Duration::from_millis(pause)),
            done => return done,
        }
    }
    change()
}

fn draft_of(path: &Path) -> PathBuf {
    path.with_file_name(format!(".{}.tragwerk-draft", path.file_name().unwrap_or_default().display()))
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn remove_file(path: &Path) -> io::Result<()> {
    patiently(|| fs::remove_file(path)).or_else(|error| if is_absent(&error) { Ok(()) } else { Err(error) })
}

/// The file is closed before it is renamed, as Windows needs it.
fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::File::create_new(path)?.write_all(bytes)
}

/// Replaces a file in one step.
fn swap_in(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = draft_of(path);
    remove_file(&draft)?;
    create(&draft, bytes)
        .and_then(|()| patiently(|| fs::rename(&draft, path)))
        .inspect_err(|_| _ = remove_file(&draft))
}

/// `None` if there is no such file.
fn content(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::metadata(path) {
        Ok(about) if about.is_file() => fs::read(path).map(Some),
        Err(error) if is_absent(&error) && !path.is_symlink() => Ok(None),
        Err(error) => Err(error),
        Ok(_) => Err(io::Error::other("something other than a file has this name")),
    }
}

impl Store {
    /// Waits for any other run on the same folder.
    pub fn open(root: &Path) -> Result<Self, Failure> {
        let lock = || {
            fs::create_dir_all(root)?;
            // Windows cannot lock a file that is open for appending only.
            let file = fs::File::options()
                .read(true)
                .write(true)
                .create(true)
                .truncate(false)
                .open(root.join(LOCK))?;
            file.lock()
                .or_else(|error| if error.kind() == ErrorKind::Unsupported { Ok(()) } else { Err(error) })?;
            Ok(file)
        };
        let lock = lock().map_err(|error| Failure::new(root, error))?;
        Ok(Self { root: root.into(), inputs: HashSet::new(), warnings: Mutex::default(), _lock: lock })
    }

    pub fn protect<'a>(&mut self, inputs: impl Iterator<Item = &'a PathBuf>) {
        let distinct: HashSet<_> = inputs.collect();
        self.inputs.extend(distinct.into_iter().map(|path| paths::real(path)));
    }

    pub fn take_warnings(&self) -> Vec<String> {
        let mut warnings = self.warnings.lock().map(|mut all| std::mem::take(&mut *all)).unwrap_or_default();
        warnings.sort();
        warnings
    }

    /// Renames the folders that format 1 wrote with decomposed umlauts.
    pub fn compose_folder(&self, name: &str) {
        let ends = name.match_indices('/').map(|(end, _)| end).chain([name.len()]);
        for part in ends.map(|end| &name[..end]) {
            let (stored, wanted) = (stored_folder(&self.root, part), self.root.join(part));
            // With `--out` on the input folder, it is the user's.
            if stored != wanted && !self.inputs.iter().any(|input| input.starts_with(paths::real(&stored))) {
                _ = fs::rename(stored, wanted);
            }
        }
    }

    pub fn read(&self, folder: &str, file: &str) -> io::Result<Vec<u8>> {
        content(&self.root.join(folder).join(file))?.ok_or(ErrorKind::NotFound.into())
    }

    pub fn has_hash(&self, folder: &str, file: &str, hash: &str) -> bool {
        !hash.is_empty() && self.read(folder, file).is_ok_and(|bytes| digest([&bytes[..]]) == hash)
    }

    pub fn save(&self, ledger: &Ledger) -> Result<(), Failure> {
        self.note(LEDGER, Some(&serde_json::to_vec(ledger).unwrap_or_default()))
    }

    /// Writes or removes one of the files with which the program keeps track.
    pub fn note(&self, file: &str, bytes: Option<&[u8]>) -> Result<(), Failure> {
        let path = self.root.join(file);
        let done = match bytes {
            Some(bytes) if self.read("", file).is_ok_and(|old| old == bytes) => remove_file(&draft_of(&path)),
            Some(bytes) => swap_in(&path, bytes),
            None => remove_file(&draft_of(&path)).and_then(|()| remove_file(&path)),
        };
        done.map_err(|error| Failure::new(&path, error))
    }

    /// Frees a name: a result that someone has changed moves aside, and any other file of theirs is in the way.
    fn vacate(&self, path: &Path, file: &str, old: &[u8], listed: &Hashes) -> Result<(), Failure> {
        let in_the_way = |cause: &str| Failure {
            path: path.into(),
            cause: cause.into(),
            remedy: "move it, or give another --out",
        };
        if self.inputs.contains(&paths::real(path)) {
            return Err(in_the_way(&format!("`{file}` is an input")));
        }
        match owner(file, old, listed.get(file).map(String::as_str)) {
            Owner::Program => Ok(()),
            Owner::User => Err(in_the_way(&format!("tragwerk did not write this `{file}`"))),
            Owner::Changed => self.set_aside(path).map_err(|error| Failure::new(path, error)),
        }
    }

    pub fn set_aside(&self, path: &Path) -> io::Result<()> {
        let ending = path.extension().unwrap_or_default().display();
        let mut names = (1..).map(|number| path.with_extension(format!("kept-{number}.{ending}")));
        let kept = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
        patiently(|| fs::rename(path, &kept))?;
        let warning = format!(
            "{}: warning: this file was changed after it was written, and is kept as `{}`\n  help: keep your own files under names of their own\n",
            path.display(),
            kept.file_name().unwrap_or_default().display()
        );
        self.warnings.lock().into_iter().for_each(|mut all| all.push(warning.clone()));
        Ok(())
    }

    /// Whether a file may be written, without changing anything of the program's.
    pub fn admit(
        &self,
        folder: &str,
        file: &str,
        bytes: &[u8],
        listed: &Hashes,
    ) -> Result<Admitted, Failure> {
        let path = self.root.join(folder).join(file);
        match content(&path).map_err(|error| Failure::new(&path, error))? {
            Some(old) if old == bytes => Ok(Admitted { path, is_there: true }),
            Some(old) => self.vacate(&path, file, &old, listed).map(|()| Admitted { path, is_there: false }),
            None => Ok(Admitted { path, is_there: false }),
        }
    }

    /// Returns the hash of what was written.
    pub fn write(&self, folder: &str, file: &str, bytes: &[u8], listed: &Hashes) -> Result<String, Failure> {
        self.admit(folder, file, bytes, listed)?.write(bytes)
    }

    /// Lets a folder that does not exist yet appear whole.
    pub fn write_new_folder(&self, folder: &str, files: &[(&str, Vec<u8>)]) -> Option<Hashes> {
        let path = self.root.join(folder);
        if files.is_empty() || path.symlink_metadata().is_ok() {
            return None;
        }
        let draft = draft_of(&path);
        let write = || {
            fs::create_dir_all(&draft)?;
            files.iter().try_for_each(|(file, bytes)| create(&draft.join(file), bytes))?;
            fs::rename(&draft, &path)
        };
        let hash = |(file, bytes): &(&str, Vec<u8>)| (file.to_string(), digest([&bytes[..]]));
        let rows = files.iter().map(|(_, bytes)| bytes.len() / 100).sum();
        let (hashes, written) = both(rows, || files.iter().map(hash).collect(), write);
        written.inspect_err(|_| _ = fs::remove_dir_all(&draft)).ok().map(|()| hashes)
    }

    /// Removes those of some files that are the program's, with any drafts of them, and strikes them
    /// from the list. One that will not go stays on it.
    pub fn remove(&self, folder: &str, files: &[&str], listed: &mut Hashes) -> Vec<Failure> {
        let mut failures = Vec::new();
        let exists = self.root.join(folder).is_dir();
        for &file in files {
            let path = self.root.join(folder).join(file);
            let removal = || {
                remove_file(&draft_of(&path))?;
                match content(&path) {
                    Ok(Some(old)) if self.vacate(&path, file, &old, listed).is_ok() => remove_file(&path),
                    Err(error) if path.is_file() => Err(error),
                    _ => Ok(()),
                }
            };
            match if exists { removal() } else { Ok(()) } {
                Ok(()) => _ = listed.remove(file),
                Err(error) => failures.push(Failure::new(&path, error)),
            }
        }
        failures
    }

    /// Removes a draft of the folder, and the folder and its parents if nothing is left in them.
    pub fn tidy(&self, folder: &str) {
        if !folder.is_empty() {
            _ = fs::remove_dir_all(draft_of(&self.root.join(folder)));
            let parts = Path::new(folder).ancestors().filter(|part| !part.as_os_str().is_empty());
            // Windows would remove a link to a folder, however full that is.
            parts
                .map(|part| self.root.join(part))
                .filter(|path| !path.is_symlink())
                .for_each(|path| _ = fs::remove_dir(path));
        }
    }
}

/// A place that a result may be written to.
pub struct Admitted {
    path: PathBuf,
    /// Whether it has this content already.
    is_there: bool,
}

impl Admitted {
    /// Returns the hash of what was written.
    pub fn write(self, bytes: &[u8]) -> Result<String, Failure> {
        let written = if self.is_there {
            remove_file(&draft_of(&self.path))
        } else {
            fs::create_dir_all(paths::folder_of(&self.path)).and_then(|()| swap_in(&self.path, bytes))
        };
        written.map(|()| digest([bytes])).map_err(|error| Failure::new(&self.path, error))
    }
}

/// Writes a file outside a report folder, whole or not at all.
pub fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    fs::create_dir_all(paths::or_here(paths::folder_of(path)))?;
    swap_in(path, bytes)
}
