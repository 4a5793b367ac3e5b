//! Output files. Each is replaced whole or not at all, and never at the expense of an input.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

use super::{stream, text};

/// As many as Linux follows before it calls the chain a loop.
const MOST_LINKS: usize = 40;

/// What an output path stands for.
enum Destination {
    Stdout,
    Stderr,
    /// A device, a pipe or an open descriptor, which can be written to but not replaced.
    Stream,
    /// A regular file, present or not, at the end of any symbolic links.
    File(PathBuf),
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        if path == "-" {
            return Ok(Self::Stdout);
        }
        let metadata = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return resolve(path).map(Self::File);
            }
            found => found?,
        };
        // `/dev/stdout` may lead to a regular file that the shell holds open; replacing it would
        // lose what follows.
        let is = |stream: &str| {
            path != "/dev/null" && fs::metadata(stream).is_ok_and(|it| same_inode(&it, &metadata))
        };
        if metadata.is_dir() {
            Err(io::Error::other("it is a folder; name a file in it"))
        } else if is("/dev/stdout") {
            Ok(Self::Stdout)
        } else if is("/dev/stderr") {
            Ok(Self::Stderr)
        } else if metadata.is_file() && !path.starts_with("/dev/fd") {
            resolve(path).map(Self::File)
        } else {
            Ok(Self::Stream)
        }
    }
}

/// Whether writing to `path` writes to standard output.
pub fn is_stdout(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Stdout))
}

/// Whether one of `outputs` goes to standard output, where a summary would then be mixed in with
/// it.
pub fn takes_stdout(outputs: &[(&str, Option<&Path>)]) -> bool {
    outputs.iter().any(|(_, path)| path.is_some_and(is_stdout))
}

/// Refuses, before any work is done, outputs that cannot be written or that would overwrite an
/// input or each other. `outputs` pairs each option with its value; `json` says that `--json` has
/// taken standard output.
pub fn check_destinations(
    outputs: &[(&str, Option<&Path>)],
    inputs: &[&Path],
    json: bool,
) -> anyhow::Result<()> {
    let mut stdout_user = json.then_some("--json");
    let mut files: Vec<(&str, PathBuf)> = Vec::new();
    for (option, path) in outputs.iter().filter_map(|&(option, path)| Some((option, path?))) {
        let context = || format!("cannot write {option} {}", path.display());
        match Destination::of(path).with_context(context)? {
            Destination::Stdout => {
                if let Some(other) = stdout_user.replace(option) {
                    anyhow::bail!(
                        "{option} and {other} would both write to standard output; give {option} a file"
                    );
                }
            }
            Destination::Stderr | Destination::Stream => {}
            Destination::File(target) => {
                let shown = path.display();
                let is_input = inputs.iter().any(|input| reads_from(input, &target));
                ensure!(
                    !is_input,
                    "{option} {shown} would overwrite an input of this command; choose another name"
                );
                if let Some((other, _)) = files.iter().find(|(_, file)| *file == target) {
                    anyhow::bail!("{option} and {other} both name {shown}; give each its own file");
                }
                draft_for(&target).with_context(context)?;
                files.push((option, target));
            }
        }
    }
    Ok(())
}

/// Writes a file. If anything fails, a file that was there before is left as it was.
pub fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    Destination::of(path)
        .and_then(|destination| match destination {
            Destination::Stdout => send(io::stdout().lock(), write),
            Destination::Stderr => send(io::stderr().lock(), write),
            Destination::Stream => send(File::options().append(true).open(path)?, write),
            Destination::File(target) => replace(&target, write),
        })
        .with_context(|| format!("cannot write {}", path.display()))
}

/// A file keeps names as they are, so that it reads back; a terminal would obey the control codes
/// among them.
fn send(
    sink: impl Write + IsTerminal,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !sink.is_terminal() {
        return stream(sink, write);
    }
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    stream(sink, |out| {
        String::from_utf8_lossy(&bytes)
            .lines()
            .try_for_each(|line| writeln!(out, "{}", text::printable(line)))
    })
}

fn replace(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let draft = draft_for(target)?;
    stream(draft.as_file(), write)?;
    // Without this, a power cut could keep the rename and lose the contents.
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

/// An empty file beside `target`, with its permissions, that is deleted unless it is renamed.
fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    // A rename needs no leave to write to the file it replaces, so ask for that leave here.
    let permissions = match File::options().write(true).open(target) {
        Ok(old) => Some(old.metadata()?.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(".starr-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    Ok(draft)
}

/// The absolute path of the file that `path` leads to. Unlike `canonicalize`, the file need not
/// exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&path) else { break };
        path.pop();
        path.push(link);
    }
    let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if folder.is_dir() && !names_a_folder => {
            Ok(folder.canonicalize()?.join(name))
        }
        _ => Err(io::Error::other("its folder does not exist; create it first")),
    }
}

fn reads_from(input: &Path, target: &Path) -> bool {
    let input = if input == "-" { Path::new("/dev/stdin") } else { input };
    match (fs::metadata(input), fs::metadata(target)) {
        (Ok(one), Ok(other)) => {
            same_inode(&one, &other) || input.canonicalize().is_ok_and(|input| input == target)
        }
        _ => false,
    }
}

#[cfg(unix)]
fn same_inode(one: &Metadata, other: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

#[cfg(not(unix))]
fn same_inode(_: &Metadata, _: &Metadata) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("weights.csv");
        fs::write(&path, "old").unwrap();

        let outcome = write_file(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });

        assert!(outcome.unwrap_err().to_string().contains("weights.csv"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
