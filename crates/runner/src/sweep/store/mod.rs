//! The `store/` of a result folder: everything finished, a file each, named by its [`Key`].
//!
//! A file is a line with a checksum, a line of JSON and any binary data. It is written elsewhere
//! and renamed into place, so a reader sees all of it or nothing, and one key has one content, so
//! writers cannot conflict. The checksum catches what a power cut or a bad disk leaves behind.

mod locks;
mod objects;
mod outputs;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

pub(super) use objects::{Encoded, Marks, Outcome, Record, Subject, Tally, Trained};
pub(super) use outputs::Output;

use crate::key::Key;
use crate::{console, files};

/// Of the whole result folder. A change to stored data or to how keys are derived raises it, and
/// needs a migration from every earlier one.
pub(super) const FORMAT_VERSION: u32 = 1;
const SCRATCH_PREFIX: &str = "gcl-lab-";
const SCRATCH_LIFETIME: Duration = Duration::from_secs(7 * 24 * 3600);
const DAMAGE_REPORTS: usize = 5;

#[derive(Debug, Clone, Copy)]
pub(super) enum Shelf {
    Plans,
    Graphs,
    Partitions,
    Embeddings,
    Scores,
    Failures,
}

/// Says which plan the folder's tables belong to.
#[derive(Serialize, Deserialize)]
struct Current {
    format_version: u32,
    plan: Key,
}

pub(crate) struct Store {
    folder: PathBuf,
    root: PathBuf,
    /// This process's unfinished files; `None` if it only reads.
    scratch: Option<TempDir>,
    damaged: AtomicUsize,
}

impl Store {
    /// For reading. The folder need not exist.
    pub(super) fn open(folder: &Path) -> Self {
        Self {
            folder: folder.to_owned(),
            root: folder.join("store"),
            scratch: None,
            damaged: AtomicUsize::new(0),
        }
    }

    pub(super) fn create(folder: &Path) -> Result<Self> {
        let mut store = Self::open(folder);
        store.check_format()?;
        let scratches = store.root.join("scratch");
        let scratch = std::fs::create_dir_all(&scratches)
            .and_then(|()| TempDir::with_prefix_in(SCRATCH_PREFIX, &scratches));
        store.scratch = Some(scratch.map_err(|error| files::write_error(folder, &error))?);
        remove_abandoned(&scratches);
        Ok(store)
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn scratch(&self) -> &Path {
        self.scratch.as_ref().map_or(&self.root, TempDir::path)
    }

    pub(super) fn log_path(&self, key: &Key) -> PathBuf {
        self.root.join("logs").join(format!("{key}.log"))
    }

    pub(super) fn set_current_plan(&self, plan: Key) -> Result<()> {
        let current = serde_json::to_vec(&Current {
            format_version: FORMAT_VERSION,
            plan,
        })?;
        files::replace(&self.current_path(), self.scratch(), &current)
    }

    pub(super) fn current_plan(&self) -> Result<Key> {
        self.check_format()?;
        let (path, folder) = (self.current_path(), self.folder.display());
        let bytes = match std::fs::read(&path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                bail!("{folder} holds no sweep; name the folder that `runner sweep` wrote")
            }
            read => read.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let current: Option<Current> = serde_json::from_slice(&bytes).ok();
        Ok(current
            .with_context(|| {
                format!(
                    "{} is damaged; run the sweep again, which keeps its finished jobs",
                    path.display()
                )
            })?
            .plan)
    }

    pub(super) fn put(&self, shelf: Shelf, key: &Key, object: &Encoded) -> Result<()> {
        let checksum = Key::of_bytes(&[key.as_str().as_bytes(), &object.0]);
        files::replace(
            &self.path(shelf, key),
            self.scratch(),
            &[checksum.as_str().as_bytes(), b"\n", &object.0].concat(),
        )
    }

    /// The JSON and the binary part of a file. A damaged one is reported and counts as absent.
    pub(super) fn get<T: DeserializeOwned>(&self, shelf: Shelf, key: &Key) -> Option<(T, Vec<u8>)> {
        let path = self.path(shelf, key);
        let cause = match std::fs::read(&path).map(|bytes| decode(key, bytes)) {
            Ok(Some(object)) => return Some(object),
            Ok(None) => "is damaged".to_owned(),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return None;
            }
            Err(error) => format!("cannot be read ({error})"),
        };
        match self.damaged.fetch_add(1, Ordering::Relaxed) {
            0..DAMAGE_REPORTS => console::warn(format_args!(
                "{} {cause}, so it is ignored; running the sweep computes it again",
                path.display()
            )),
            DAMAGE_REPORTS => console::warn("more stored files are damaged"),
            _ => {}
        }
        None
    }

    /// A file that stays behind only takes space, so failure is no error.
    pub(super) fn remove(&self, shelf: Shelf, key: &Key) {
        let _ = std::fs::remove_file(self.path(shelf, key));
    }

    fn path(&self, shelf: Shelf, key: &Key) -> PathBuf {
        // Shelves with a file for each job are spread over 16 folders.
        let spread = &key.as_str()[..1];
        let (name, subfolder) = match shelf {
            Shelf::Plans => ("plans", ""),
            Shelf::Graphs => ("graphs", ""),
            Shelf::Partitions => ("partitions", ""),
            Shelf::Embeddings => ("embeddings", spread),
            Shelf::Scores => ("scores", spread),
            Shelf::Failures => ("failures", spread),
        };
        self.root
            .join(name)
            .join(subfolder)
            .join(format!("{key}.gcl"))
    }

    fn current_path(&self) -> PathBuf {
        self.root.join("current.gcl")
    }

    fn check_format(&self) -> Result<()> {
        for path in [self.current_path(), self.folder.join("manifest.json")] {
            let fields: Option<serde_json::Value> = std::fs::read(path)
                .ok()
                .and_then(|bytes| serde_json::from_slice(&bytes).ok());
            let version = fields
                .and_then(|fields| fields.get("format_version")?.as_u64())
                .unwrap_or(0);
            ensure!(
                version <= FORMAT_VERSION.into(),
                "{} has format version {version}, and this program reads up to {FORMAT_VERSION}; upgrade it, or use another folder",
                self.folder.display()
            );
        }
        Ok(())
    }
}

fn decode<T: DeserializeOwned>(key: &Key, mut bytes: Vec<u8>) -> Option<(T, Vec<u8>)> {
    let line_end = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'\n');
    let json_start = line_end(&bytes)? + 1;
    let checksum = Key::of_bytes(&[key.as_str().as_bytes(), &bytes[json_start..]]);
    if checksum.as_str().as_bytes() != &bytes[..json_start - 1] {
        return None;
    }
    let json_end = json_start + line_end(&bytes[json_start..])?;
    let header = serde_json::from_slice(&bytes[json_start..json_end]).ok()?;
    bytes.drain(..=json_end);
    Some((header, bytes))
}

/// Only age shows that a process on another machine has died.
fn remove_abandoned(scratches: &Path) {
    for entry in std::fs::read_dir(scratches).into_iter().flatten().flatten() {
        let age = entry
            .metadata()
            .and_then(|found| found.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        if entry
            .file_name()
            .to_string_lossy()
            .starts_with(SCRATCH_PREFIX)
            && age > Some(SCRATCH_LIFETIME)
        {
            let _ = std::fs::remove_dir_all(entry.path());
        }
    }
}
