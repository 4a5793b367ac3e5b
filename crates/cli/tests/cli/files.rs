//! Where `--out` may point, and what becomes of what was there.

use std::fs;

use crate::harness::{Folder, industries, on_industries, read, starr};

const HEADER: &str = "asset,weight\n";

#[test]
fn an_old_file_is_replaced_only_by_an_optimal_answer() {
    let folder = Folder::new();
    let path = folder.write("weights.csv", "old");
    on_industries("solve", &["--out", &path, "--beta", "2"]).fails_with(&["--beta"]);
    let stopped = on_industries("solve", &["--out", &path, "--pivot-limit", "1"]);
    assert!(stopped.code == 1 && stopped.stderr.contains("not written"), "{stopped:?}");
    assert_eq!(read(&path), "old");

    on_industries("solve", &["--out", &path]).prints(&["optimal"]);
    assert!(read(&path).starts_with(HEADER));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_place_that_cannot_be_written_is_refused_before_the_work() {
    let folder = Folder::new();
    for path in [folder.path("absent/weights.csv"), folder.path("absent/"), folder.path("")] {
        starr(&["solve", "unread.csv", "--out", &path]).fails_with(&["--out", "folder"]);
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    let returns = folder.write("returns.csv", read(industries()));
    let mandate = folder.write("mandate.toml", "budget = 1");
    for out in [folder.path("./returns.csv"), mandate.clone()] {
        starr(&["solve", &returns, "--mandate", &mandate, "--out", &out])
            .fails_with(&["--out", "input"]);
    }
    assert_eq!((read(returns), read(mandate)), (read(industries()), "budget = 1".into()));
}

#[test]
fn a_dash_prints_the_file_alone() {
    let run = on_industries("solve", &["--out", "-"]);
    assert!(run.stdout.starts_with(HEADER) && run.stdout.lines().count() == 13, "{run:?}");
    on_industries("solve", &["--out", "-", "--json"]).fails_with(&["--out", "--json"]);
}

#[test]
fn no_table_starts_a_formula_at_any_separator() {
    let folder = Folder::new();
    let returns =
        read(industries()).replacen("Utils", "\"x;=1+1;y\"", 1).replacen("Hlth", "=A1", 1);
    let returns = folder.write("returns.csv", returns);
    for command in [&["solve"][..], &["frontier"], &["study", "--pivots"]] {
        let table = starr(&[command, &[&returns, "--out", "-"]].concat()).stdout;
        assert!(table.contains("x;'=1+1;y\""), "{command:?}: {table}");
        let mut cells = table.split([',', ';', '\t', '\n']);
        assert!(!cells.any(|cell| cell.trim_start_matches('"').starts_with('=')), "{command:?}");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::{File, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;
    use crate::harness::{Run, command};

    /// Runs a shell script whose arguments are the executable and `args`.
    fn in_shell(script: &str, args: &[&str]) -> Run {
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", script, "sh", env!("CARGO_BIN_EXE_starr")])
            .args(args)
            .output()
            .unwrap()
            .into()
    }

    #[test]
    fn a_link_stays_a_link_and_its_file_keeps_its_permissions() {
        let folder = Folder::new();
        let (link, file) = (folder.path("link.csv"), folder.path("file.csv"));
        symlink("file.csv", &link).unwrap();
        on_industries("solve", &["--out", &link]).prints(&["optimal"]);
        let first = read(&file);

        fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
        on_industries("solve", &["--out", &link, "--beta", "0.9"]).prints(&["optimal"]);
        assert!(fs::symlink_metadata(&link).unwrap().is_symlink());
        assert_ne!(read(&file), first);
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn every_hard_link_gets_the_new_contents() {
        let wanted = on_industries("solve", &["--out", "-"]).stdout;
        for old in ["short".to_owned(), "long".repeat(1000)] {
            let folder = Folder::new();
            let (file, twin) = (folder.write("file.csv", old), folder.path("twin.csv"));
            fs::hard_link(&file, &twin).unwrap();
            on_industries("solve", &["--out", &file, "--report", &twin]).fails_with(&["both name"]);
            on_industries("solve", &["--out", &file]).prints(&["optimal"]);
            assert_eq!([read(&file), read(&twin)], [wanted.as_str(); 2]);
        }
    }

    #[test]
    fn a_file_keeps_its_owner() {
        let folder = Folder::new();
        let file = folder.write("weights.csv", "old");
        // Only root can give a file away. For anybody else it stays their own.
        chown(&file, Some(1234), Some(4321)).ok();
        let owner = || fs::metadata(&file).map(|it| (it.uid(), it.gid())).unwrap();
        let before = owner();
        on_industries("solve", &["--out", &file]).prints(&["optimal"]);
        assert!(read(&file).starts_with(HEADER));
        assert_eq!(owner(), before);
    }

    #[test]
    fn a_page_that_cannot_be_written_leaves_the_old_table() {
        let folder = Folder::new();
        let path = folder.write("table.csv", "old");
        for command in ["solve", "frontier", "study"] {
            on_industries(command, &["--out", &path, "--report", "/dev/full"])
                .fails_with(&["/dev/full"]);
            assert_eq!(read(&path), "old");
        }
    }

    #[test]
    fn an_input_is_recognised_behind_a_link_or_standard_input() {
        let folder = Folder::new();
        let (returns, link) =
            (folder.write("returns.csv", read(industries())), folder.path("link.csv"));
        symlink(&returns, &link).unwrap();
        starr(&["solve", &returns, "--out", &link]).fails_with(&["--out", "input"]);
        let redirected = command(&["solve", "-", "--out", &returns])
            .stdin(File::open(&returns).unwrap())
            .output();
        Run::from(redirected.unwrap()).fails_with(&["--out", "input"]);
    }

    #[test]
    fn dev_stdout_adds_to_the_file_that_the_shell_opened() {
        let folder = Folder::new();
        let log = folder.write("log", "before\n");
        let appending = File::options().append(true).open(&log).unwrap();
        let run = command(&["solve", &industries(), "--out", "/dev/stdout"])
            .stdout(appending)
            .output()
            .unwrap();
        assert!(run.status.success());
        assert!(read(log).starts_with(&format!("before\n{HEADER}")));
    }

    #[test]
    fn so_does_any_other_descriptor() {
        let folder = Folder::new();
        let log = folder.write("log", "before\n");
        let script = format!(r#"exec "$@" 3>>'{log}'"#);
        in_shell(&script, &["solve", &industries(), "--out", "/dev/fd/3"]).prints(&["optimal"]);
        assert!(read(log).starts_with(&format!("before\n{HEADER}")));
    }

    #[test]
    fn a_write_cut_short_leaves_the_old_file_whole() {
        let folder = Folder::new();
        let path = folder.write("frontier.csv", "old");
        let script = r#"trap '' XFSZ; ulimit -f 1; exec "$@""#;
        in_shell(script, &["frontier", &industries(), "--out", &path])
            .fails_with(&["frontier.csv"]);
        assert_eq!(read(&path), "old");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}
