//! The new contents of a file, which take its place only once they are whole.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

const PREFIX: &str = ".starr-";

/// A file in its target's folder, which is deleted unless it is committed.
pub struct Draft {
    target: PathBuf,
    file: File,
    /// Where the system allows, it has none yet: a process that is killed then leaves nothing behind.
    name: Option<TempPath>,
    /// The file that is there now, if a new one cannot stand in for it.
    irreplaceable: Option<File>,
}

impl Draft {
    /// An empty draft, with the owner and permissions of any file that it is to replace.
    pub fn new(target: &Path) -> io::Result<Self> {
        // A rename needs no leave to write to the file it replaces, so ask for that leave here.
        let old = match File::options().write(true).open(target) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let folder = target.parent().unwrap_or(target);
        let (file, name) = match nameless::create(folder) {
            Ok(file) => (file, None),
            Err(_) => {
                let named =
                    Builder::new().prefix(PREFIX).make_in(folder, |path| File::create_new(path))?;
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
        };
        let mut irreplaceable = None;
        if let Some(old) = old {
            let metadata = old.metadata()?;
            if !take_identity(&file, &metadata) {
                irreplaceable = Some(old);
            }
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { target: target.into(), file, name, irreplaceable })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Renames the draft over its target, or copies it into a target that must stay the same file.
    pub fn commit(self) -> io::Result<()> {
        let Self { target, file, name, irreplaceable } = self;
        if let Some(old) = irreplaceable {
            return overwrite(old, file);
        }
        // A link cannot replace a file, so the draft takes a name of its own for a moment.
        let folder = target.parent().unwrap_or(&target);
        let link = |path: &Path| nameless::link(&file, path);
        let name = match name {
            Some(name) => name,
            None => Builder::new().prefix(PREFIX).make_in(folder, link)?.into_temp_path(),
        };
        Ok(name.persist(&target)?)
    }
}

/// What is longer than the old contents goes first, so that a full disk stops the copy before any
/// of them is lost.
fn overwrite(mut old: File, mut new: File) -> io::Result<()> {
    let old_length = old.seek(SeekFrom::End(0))?;
    new.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut new, &mut old) {
        old.set_len(old_length)?;
        return Err(error);
    }
    old.rewind()?;
    new.rewind()?;
    io::copy(&mut (&new).take(old_length), &mut old)?;
    old.set_len(new.metadata()?.len())?;
    old.sync_all()
}

/// Gives `draft` the owner of the `old` file. False if that is not allowed, or if the old file has
/// other hard links, which a rename would leave with the old contents.
#[cfg(unix)]
fn take_identity(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner =
        draft.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() <= 1 && (has_owner || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    true
}

/// Files that are in no folder until they are linked into one: `O_TMPFILE` in open(2).
#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// As for any new file, before the umask.
    const READ_AND_WRITE: u32 = 0o666;

    /// Fails on a file system that has no such files, and without `/proc`, which linking needs.
    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(READ_AND_WRITE))?);
        path_of(&file).metadata()?;
        Ok(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, path_of(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn path_of(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
