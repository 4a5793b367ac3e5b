//! Which files of a folder or an archive are tables, and what they are called.

use std::io;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 17] = [
    "csv", "tsv", "tab", "txt", "dat", "prn", "xlsx", "xlsm", "xls", "ods", "parquet", "pq", "npy",
    "gz", "zip", "tar", "tgz",
];
/// Files that say what the others are.
const COMPANIONS: [&str; 4] = ["readme", "license", "licence", "notes"];

/// The entries of a folder in the order of their names, without those that the system hides.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if !is_hidden(&entry.file_name().to_string_lossy()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// Whether some part of a path is one of the files that macOS, Windows and Office leave about.
pub fn is_hidden(path: &str) -> bool {
    path.split(['/', '\\']).filter(|part| !matches!(*part, "." | "..")).any(|part| {
        part.starts_with('.')
            || part.starts_with("~$")
            || matches!(part, "__MACOSX" | "Thumbs.db" | "desktop.ini")
    })
}

/// Whether a file among others is named as a table is.
pub fn is_table(path: &str) -> bool {
    let stem = stem(path);
    stem.len() < file_name(path).len()
        && !COMPANIONS.iter().any(|name| stem.eq_ignore_ascii_case(name))
}

/// `BRK.B` for `prices/BRK.B.csv.gz`.
pub fn stem(path: &str) -> &str {
    let mut stem = file_name(path);
    while let Some((rest, extension)) = stem.rsplit_once('.')
        && !rest.is_empty()
        && EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    {
        stem = rest;
    }
    stem
}

pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', std::path::MAIN_SEPARATOR]).next().unwrap_or(path)
}
