//! What reaches standard output and standard error, and what happens when nobody is reading.

use std::fs::File;

use crate::harness::{Folder, Run, command, industries, on_industries, starr};

#[test]
fn standard_error_has_one_line_on_what_was_read() {
    let run = on_industries("solve", &["--json"]);
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    assert!(
        ["819", "12", "1949-01", "2017-03"].iter().all(|part| run.stderr.contains(part)),
        "{}",
        run.stderr
    );
    assert!(run.json()["input"].to_string().contains("2017-03"));
}

#[test]
fn a_table_can_come_from_standard_input() {
    let piped = command(&["solve", "-", "--json"])
        .stdin(File::open(industries()).unwrap())
        .output()
        .unwrap();
    assert_eq!(
        Run::from(piped).json()["weights"],
        on_industries("solve", &["--json"]).json()["weights"]
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let file = industries();
    let commands: [&[&str]; 5] = [
        &["solve", &file],
        &["solve", &file, "--json"],
        &["frontier", &file, "--points", "200", "--json"],
        &["frontier", &file, "--points", "200", "--out", "-"],
        &["completions", "bash"],
    ];
    for args in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(command(args).stdout(writer.try_clone().unwrap()).output().unwrap());
        assert!(run.code == 0 && !run.stderr.contains("error"), "{args:?}: {run:?}");
        assert!(
            command(args)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .status()
                .unwrap()
                .success()
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    Run::from(command(&["solve", &industries()]).stdout(full).output().unwrap())
        .fails_with(&["standard output"]);
}

#[test]
fn names_cannot_send_control_codes_to_the_terminal() {
    let folder = Folder::new();
    let table = "label,A,B\x1b[2J\u{9b}2J,C\u{202e}\nx\x1b[31m,0.05,-0.01,0\ny\x07,-0.04,0.01,-0.01\nz\x7f,0.01,0.03,0.02\n";
    let returns = folder.write("returns.csv", table);
    let limit = r#"limit = [{name = "L\u001b]0;title\u0007", assets = ["A"], min = 0.5}]"#;
    let limit = folder.write("limit.toml", limit);
    let unknown = folder.write("unknown.toml", r#"holdings."A\u001b[3J\u001b" = 1"#);
    let broken = folder.write("broken.toml", "\x1b[2J = 1");
    let cases: [(&[&str], _); 6] = [
        (&["--min-weight", "0.1"], 0),
        (&["--min-weight", "0.1", "--json"], 0),
        (&["--mandate", &limit], 0),
        (&["--mandate", &limit, "--max-weight", "0.4"], 1),
        (&["--mandate", &unknown], 2),
        (&["--mandate", &broken], 2),
    ];
    for (options, code) in cases {
        let run = starr(&[&["solve", &returns, "--objective", "min-cvar"], options].concat());
        assert_eq!(run.code, code, "{run:?}");
        let is_harmless = |character: char| {
            character == '\n' || !(character.is_control() || character == '\u{202e}')
        };
        assert!(run.stdout.chars().chain(run.stderr.chars()).all(is_harmless), "{run:?}");
    }
    assert!(starr(&["solve", &returns, "--json"]).json()["weights"]["C\u{202e}"].is_number());
}
