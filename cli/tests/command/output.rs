//! An output file is whole or untouched, and a closed pipe is no fault to report.

use std::process::Stdio;
#[cfg(unix)]
use std::{fs, process::Command};

use crate::folder::Folder;
#[cfg(unix)]
use crate::folder::Run;

const LARGE_ZERO: &str = "%%MatrixMarket matrix coordinate real general\n300 300 0\n";

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::new();
    folder.write("zero.mtx", LARGE_ZERO);
    let mut command = folder.command("exp zero.mtx");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file_and_no_draft() {
    let folder = Folder::new();
    folder.write("zero.mtx", LARGE_ZERO);
    // A limit on the size of files stands in for a full disk.
    let script = r#"trap '' XFSZ; ulimit -f 8; exec "$0" exp zero.mtx -o "$1""#;
    for name in ["kept.mtx", "kept.npy"] {
        folder.write(name, "precious");
        let files = folder.file_count();
        let mut shell = Command::new("sh");
        shell
            .current_dir(folder.0.path())
            .args(["-c", script, env!("CARGO_BIN_EXE_matfun"), name]);
        Run::of(&mut shell).assert_failed(1, "cannot write kept.");
        assert_eq!(
            (folder.read(name), folder.file_count()),
            (b"precious".to_vec(), files)
        );
    }
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let [file, link] = ["file.mtx", "link.mtx"].map(|name| folder.0.path().join(name));
    folder.write("file.mtx", "old");
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    folder.run("exp a.mtx -o link.mtx").succeeded();
    assert!(link.is_symlink() && folder.read("file.mtx").starts_with(b"%%MatrixMarket"));
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
}
