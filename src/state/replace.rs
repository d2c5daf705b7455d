//! Replaces a file all at once, so that the old one is whole until the new one is.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const MAX_LINKS: usize = 40;

pub struct Replacement {
    target: PathBuf,
    folder: PathBuf,
    existing: Option<Metadata>,
    /// It has no name, so nothing is left behind if the process ends while it is being written.
    draft: File,
}

impl Replacement {
    /// Refuses a file that is not the user's to write.
    pub fn begin(path: &Path) -> io::Result<Replacement> {
        let (target, folder) = follow_links(path)?;
        let existing = target.metadata().ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(found) if !found.is_file() || system::is_output(found) => {
                return Err(not_regular());
            }
            Some(found) if found.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Some(_) => drop(OpenOptions::new().write(true).open(&target)?),
            None => {}
        }
        system::survive_file_size_limit();
        Ok(Replacement { draft: tempfile::tempfile_in(&folder)?, target, folder, existing })
    }

    pub fn draft(&self) -> &File {
        &self.draft
    }

    /// Copies the file that is to be replaced to the first free name of `FILE.bak`, `FILE.bak2` and
    /// so on, unless it `is_spare`. Returns that name.
    pub fn keep_old(&self, is_spare: fn(File) -> io::Result<bool>) -> io::Result<Option<PathBuf>> {
        if self.existing.is_none() || is_spare(File::open(&self.target)?)? {
            return Ok(None);
        }
        let mut copy = self.copy_of(&File::open(&self.target)?)?;
        for number in 1.. {
            let suffix = if number == 1 { "bak".into() } else { format!("bak{number}") };
            let name = self.target.with_added_extension(suffix);
            match copy.persist_noclobber(&name) {
                Ok(_) => return Ok(Some(name)),
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                    copy = taken.file
                }
                Err(failure) => return Err(failure.error),
            }
        }
        Ok(None)
    }

    /// A synced copy under a temporary name, with the owner and mode of the old file.
    fn copy_of(&self, mut from: &File) -> io::Result<NamedTempFile> {
        let like = self.existing.as_ref();
        let create = |path: &Path| system::create(path, like);
        let mut named = tempfile::Builder::new().make_in(&self.folder, create)?;
        if let Some(like) = like {
            system::keep_owner(named.as_file(), like)?;
            named.as_file().set_permissions(like.permissions())?;
        }
        from.rewind()?;
        io::copy(&mut from, named.as_file_mut())?;
        named.as_file().sync_all()?;
        Ok(named)
    }

    /// Puts the draft in the file's place, if it `is_wanted` still at the last moment.
    pub fn commit(self, is_wanted: impl Fn() -> bool) -> io::Result<()> {
        let named = self.copy_of(&self.draft)?;
        if !is_wanted() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        named.persist(&self.target).map_err(|failure| failure.error)?;
        // The rename lasts only once the folder is synced, which not every system allows.
        let _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn not_regular() -> io::Error {
    io::Error::other("it is a device or an open stream, not a regular file")
}

/// Where `path` leads, whether or not anything is there, and the folder of that place.
fn follow_links(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let folder = parent.unwrap_or(Path::new(".")).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Err(not_regular());
        }
        match path.read_link() {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok((path, folder)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

#[cfg(unix)]
pub mod system {
    use std::fs::{File, Metadata, OpenOptions};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
    use std::path::Path;

    use nix::sys::signal::{SigSet, Signal};

    /// Makes a write past `ulimit -f` an error on this thread, and on those that it starts.
    pub fn survive_file_size_limit() {
        let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    }

    pub fn is_output(file: &Metadata) -> bool {
        [io::stdout().as_fd(), io::stderr().as_fd()].iter().any(|stream| {
            let stream = stream.try_clone_to_owned().and_then(|fd| File::from(fd).metadata());
            stream.is_ok_and(|stream| (stream.dev(), stream.ino()) == (file.dev(), file.ino()))
        })
    }

    /// A file that replaces another is private until it has that one's owner and mode.
    pub fn create(path: &Path, replaced: Option<&Metadata>) -> io::Result<File> {
        let mode = if replaced.is_some() { 0o600 } else { 0o666 };
        OpenOptions::new().write(true).create_new(true).mode(mode).open(path)
    }

    pub fn keep_owner(file: &File, replaced: &Metadata) -> io::Result<()> {
        let own = file.metadata()?;
        if (own.uid(), own.gid()) == (replaced.uid(), replaced.gid()) {
            return Ok(());
        }
        fchown(file, Some(replaced.uid()), Some(replaced.gid()))
            .map_err(|_| io::Error::other("it belongs to another user or group"))
    }
}

#[cfg(not(unix))]
pub mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::Path;

    pub fn survive_file_size_limit() {}

    pub fn is_output(_: &Metadata) -> bool {
        false
    }

    pub fn create(path: &Path, _: Option<&Metadata>) -> io::Result<File> {
        File::create_new(path)
    }

    pub fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
