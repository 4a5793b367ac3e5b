//! `starr export`. `.ci/exports.py` has another solver check the programs' optima.

use crate::harness::{Folder, number, on_industries, read};

#[test]
fn a_file_and_standard_output_get_the_same_program() {
    let folder = Folder::new();
    let path = folder.path("model.mps");
    let saved = on_industries("export", &["--form", "dual", "--out", &path]);
    assert_eq!((saved.code, saved.stdout.as_str()), (0, ""), "{saved:?}");
    assert!(saved.stderr.contains("14 rows and 821 columns"), "{saved:?}");

    let printed = on_industries("export", &["--form", "dual", "--out", "-"]);
    printed.prints(&["* best ratio = -1 / optimum\n", " L  w1_NoDur\n", "ENDATA\n"]);
    assert_eq!(printed.stdout, read(&path));
}

#[test]
fn z_is_the_best_ratio_unless_given() {
    let ratio = number(&on_industries("solve", &["--json"]).json()["ratio"]);
    let ten_digits = &ratio.to_string()[..12];
    on_industries("export", &["--form", "parametric", "--out", "-"])
        .prints(&[&format!("z = {ten_digits}")]);
    on_industries("export", &["--form", "parametric", "--z", "0.25", "--out", "-"])
        .prints(&["z = 0.25;"]);
}

#[test]
fn a_z_with_no_meaning_is_refused_and_the_old_file_kept() {
    let folder = Folder::new();
    let path = folder.write("model.mps", "old");
    let cases: [(&[&str], &str); 4] = [
        (&["--form", "dual", "--z", "0.1"], "parametric"),
        (&["--form", "parametric", "--z", "-1"], "at least 0"),
        (&["--form", "parametric", "--z", "0.1", "--objective", "min-cvar"], "max-ratio"),
        (&["--form", "parametric", "--rf", "0.5"], "no_excess_return"),
    ];
    for (options, reason) in cases {
        on_industries("export", &[options, &["--out", &path]].concat())
            .fails_with(&["--z", reason]);
    }
    assert_eq!(read(&path), "old");
}
