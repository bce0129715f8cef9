//! The folder of compiled runtimes and programs.
//!
//! An entry is a folder named by the hash of all that went into it. It is made under another name
//! and renamed into place, so it is either whole or absent, whatever is interrupted. Every user of
//! the cache holds a shared lock, and usable entries are removed only under the exclusive one. The
//! system drops a lock when its process dies, so none goes stale.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::seal;
use crate::tools::command::failure::{Doing, Failure, Outcome, shown};

/// Nothing without one of these prefixes is ever removed: the folder may be shared with others.
const ENTRY: &str = "oozly-entry-";
const DRAFT: &str = "oozly-draft-";

/// The file in an entry whose time says when the entry was last used.
pub(crate) const STAMP: &str = "used";

const DEFAULT_MIB: u64 = 256;

/// The least that a file is counted as, so that tiny entries cannot pile up.
const DISK_BLOCK: u64 = 4096;

pub(crate) struct Key(String);

impl Key {
    pub(crate) fn of<'a>(ingredients: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut hash = Sha256::new();
        for ingredient in ingredients {
            hash.update((ingredient.len() as u64).to_le_bytes());
            hash.update(ingredient);
        }
        Self(hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

pub(crate) struct Cache {
    folder: PathBuf,
    limit: u64,
    /// While this is open, no other process removes an entry.
    lock: File,
    is_read_only: bool,
    /// Takes the place of a read-only cache, for what this process makes.
    overflow: OnceCell<TempDir>,
}

impl Cache {
    pub(crate) fn open() -> Outcome<Self> {
        let setting = |name| env::var_os(name).filter(|value| !value.is_empty());
        let complain = |reason: &str| Failure::Environment(reason.into());
        let folder = setting("OOZLY_CACHE_DIR")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::cache_dir()?.join("oozly2rs")));
        let folder = folder
            .ok_or_else(|| complain("there is no cache folder; set OOZLY_CACHE_DIR to one"))?;
        let mib =
            setting("OOZLY_CACHE_MIB").map_or(Some(DEFAULT_MIB), |mib| mib.to_str()?.parse().ok());
        let limit = mib
            .ok_or_else(|| complain("OOZLY_CACHE_MIB is not a whole number"))?
            .saturating_mul(1 << 20);

        let task = "use the cache folder (OOZLY_CACHE_DIR moves it)";
        let folder = std::path::absolute(&folder).doing(task, &folder)?;
        if folder.to_str().is_none() {
            let folder = shown(&folder);
            return Err(complain(&format!("cannot {task} {folder}: rustc takes only UTF-8 paths")));
        }
        let path = folder.join("oozly-use.lock");
        let (lock, is_read_only) = match fs::create_dir_all(&folder).and_then(|()| open_lock(&path))
        {
            Ok(lock) => (lock, false),
            Err(error) => (File::open(&path).or(Err(error)).doing(task, &folder)?, true),
        };
        lock.lock_shared().doing(task, &folder)?;
        Ok(Self { folder, limit, lock, is_read_only, overflow: OnceCell::new() })
    }

    /// Whether something has been made that goes when this does.
    pub(crate) fn has_overflowed(&self) -> bool {
        self.overflow.get().is_some()
    }

    /// Where the entry for `key` is, or would be.
    pub(crate) fn path(&self, key: &Key) -> PathBuf {
        self.folder.join(format!("{ENTRY}{}", key.0))
    }

    /// The entry for `key`, if it is there and undamaged.
    pub(crate) fn find(&self, key: &Key) -> Option<PathBuf> {
        let entry = Some(self.path(key)).filter(|entry| seal::is_intact(entry))?;
        // If this fails, the entry merely looks older than it is.
        let _ =
            File::create(entry.join(STAMP)).and_then(|stamp| stamp.set_modified(SystemTime::now()));
        Some(entry)
    }

    /// Waits until no other process is making an entry that takes long, and keeps them waiting
    /// for as long as the result is open.
    pub(crate) fn take_turn(&self) -> Outcome<File> {
        let path = self.folder.join("oozly-turn.lock");
        open_lock(&path).and_then(|turn| turn.lock().map(|()| turn)).doing("lock", &path)
    }

    pub(crate) fn draft(&self) -> Outcome<TempDir> {
        if self.is_read_only && !self.has_overflowed() {
            let overflow = TempDir::with_prefix("oozly2rs-").doing("write in", &env::temp_dir())?;
            self.overflow.get_or_init(|| overflow);
        }
        let folder = self.overflow.get().map_or(&*self.folder, TempDir::path);
        tempfile::Builder::new().prefix(DRAFT).tempdir_in(folder).doing("write in", folder)
    }

    /// Makes `draft` the entry for `key`, unless another process has got there first.
    pub(crate) fn publish(&self, draft: TempDir, key: &Key) -> Outcome<PathBuf> {
        if self.is_read_only {
            return Ok(draft.keep());
        }
        seal::apply(draft.path()).doing("write in", draft.path())?;
        let entry = self.path(key);
        let mut renamed = fs::rename(draft.path(), &entry);
        if renamed.is_err() && self.find(key).is_none() {
            // What is in the way is a damaged entry.
            self.discard(&entry);
            renamed = fs::rename(draft.path(), &entry);
        }
        self.find(key).map_or_else(|| renamed.map(|()| entry.clone()).doing("create", &entry), Ok)
    }

    /// Removes an entry if it can. It is renamed first, so that an interruption leaves a draft and
    /// not half an entry.
    pub(crate) fn discard(&self, entry: &Path) {
        let _ = self.draft().map(|grave| fs::rename(entry, grave.path().join("entry")));
    }

    /// Removes abandoned drafts, and the least recently used entries beyond the limit. If another
    /// process is using the cache, that is left to a later call.
    pub(crate) fn trim(&self, spared: &Key) -> Outcome {
        self.lock.unlock().doing("unlock", &self.folder)?;
        if !self.is_read_only && self.lock.try_lock().is_ok() {
            self.remove_surplus(&self.path(spared));
            self.lock.unlock().doing("unlock", &self.folder)?;
        }
        self.lock.lock_shared().doing("lock", &self.folder)
    }

    /// Does what it can: a cache that is too large is no reason to fail a build.
    fn remove_surplus(&self, spared: &Path) {
        let mut entries: Vec<_> = self.named(ENTRY).collect();
        let last_use =
            |entry: &Path| fs::metadata(entry.join(STAMP)).and_then(|stamp| stamp.modified()).ok();
        entries.sort_by_cached_key(|entry| Reverse((entry == spared, last_use(entry))));
        let mut total = 0;
        for entry in entries {
            total += children(&entry)
                .filter_map(|file| Some(file.metadata().ok()?.len().max(DISK_BLOCK)))
                .sum::<u64>();
            if total > self.limit && entry != spared {
                self.discard(&entry);
            }
        }
        self.named(DRAFT).for_each(|draft| drop(fs::remove_dir_all(draft)));
    }

    fn named(&self, prefix: &str) -> impl Iterator<Item = PathBuf> {
        children(&self.folder).filter(move |path| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(prefix))
        })
    }
}

/// NFS grants a shared lock only on a file that is open for reading, and an exclusive one only on a
/// file that is open for writing. Windows refuses to truncate a file that is locked.
fn open_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|child| child.path())
}
