//! Locks that keep processes from repeating each other's work. They are the operating system's,
//! so they end with their process; and the store stays whole without them.

use std::fs::{File, TryLockError};

use anyhow::Result;

use super::Store;
use crate::sweep::Shard;
use crate::{console, files};

/// Held until it is dropped.
#[must_use]
pub(in crate::sweep) struct Lock {
    _files: Vec<File>,
}

impl Store {
    /// Waits until no other process runs the same jobs: a whole sweep has the folder to itself,
    /// and different shards share it.
    pub(in crate::sweep) fn take_turn(&self, shard: Option<Shard>) -> Result<Lock> {
        let mut files = vec![self.acquire("sweep", shard.is_some())?];
        if let Some(shard) = shard {
            files.push(self.acquire(
                &format!("shard-{}-of-{}", shard.index + 1, shard.count),
                false,
            )?);
        }
        Ok(Lock { _files: files })
    }

    pub(in crate::sweep) fn lock(&self, name: &str) -> Result<Lock> {
        Ok(Lock {
            _files: vec![self.acquire(name, false)?],
        })
    }

    fn acquire(&self, name: &str, shared: bool) -> Result<File> {
        let folder = self.root.join("locks");
        let path = folder.join(format!("{name}.lock"));
        let open = || {
            File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(&path)
        };
        let file = std::fs::create_dir_all(&folder)
            .and_then(|()| open())
            .map_err(|error| files::write_error(&path, &error))?;
        // Any other error means that the file system has no locks, as on some clusters.
        if let Err(TryLockError::WouldBlock) = if shared {
            file.try_lock_shared()
        } else {
            file.try_lock()
        } {
            console::note(format_args!(
                "waiting for another process that works in {}",
                self.folder.display()
            ));
            if shared {
                file.lock_shared()
            } else {
                file.lock()
            }?;
        }
        Ok(file)
    }
}
