//! What an output path stands for, and whether it may be written to.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::draft::Draft;

/// As many as Linux follows before it calls the chain a loop.
const MOST_LINKS: usize = 40;

/// What an output path stands for.
pub enum Destination {
    Stdout,
    Stderr,
    /// A device, a pipe or an open descriptor, which can be written to but not replaced.
    Stream,
    /// A regular file, present or not, at the end of any symbolic links.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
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
                if let Some((other, _)) = files.iter().find(|(_, file)| is_same_file(file, &target))
                {
                    anyhow::bail!("{option} and {other} both name {shown}; give each its own file");
                }
                Draft::new(&target).with_context(context)?;
                files.push((option, target));
            }
        }
    }
    Ok(())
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
    is_same_file(if input == "-" { Path::new("/dev/stdin") } else { input }, target)
}

/// `target` is resolved, and need not exist yet.
fn is_same_file(path: &Path, target: &Path) -> bool {
    match (fs::metadata(path), fs::metadata(target)) {
        (Ok(one), Ok(other)) => {
            same_inode(&one, &other) || path.canonicalize().is_ok_and(|path| path == target)
        }
        _ => path == target,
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
