//! Outputs that are not plain new files.

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::{Folder, outcome};

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::new();
    let status = folder.command("run input.slha").stdout(writer.try_clone().unwrap()).stderr(writer).status();
    assert_eq!(status.unwrap().code(), Some(0));
}

#[test]
fn a_full_device_is_an_error() {
    let folder = Folder::new();
    let full = outcome(folder.command("run mssm.slha").stdout(File::create("/dev/full").unwrap()));
    assert!(full.status == Some(1) && full.err.contains("No space left"), "{}", full.err);
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out/old.slha", "old");
    let script = r#"trap "" XFSZ; ulimit -f 8; exec "$0" run mssm.slha -o out/old.slha"#;
    let mut shell = Command::new("sh");
    let limited = outcome(shell.args(["-c", script, env!("CARGO_BIN_EXE_nmssm-decay")]).current_dir(folder.path("")));
    assert!(limited.status == Some(1) && limited.err.contains("cannot write out/old.slha"), "{}", limited.err);
    assert_eq!(folder.files("out"), [("old.slha".to_owned(), b"old".to_vec())]);
}

#[test]
fn links_are_followed_and_permissions_kept() {
    let folder = Folder::new();
    folder.write("out/real", "old");
    fs::set_permissions(folder.path("out/real"), PermissionsExt::from_mode(0o640)).unwrap();
    for (link, target) in [("out/link", "real"), ("out/dangling", "new")] {
        symlink(target, folder.path(link)).unwrap();
        folder.output(&format!("run mssm.slha -o {link}"));
        assert!(folder.path(link).is_symlink() && folder.read(&format!("out/{target}")).contains("DCINFO"));
    }
    assert_eq!(folder.path("out/real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_open_descriptor_is_written_and_not_replaced() {
    let folder = Folder::new();
    let expected = folder.output("run mssm.slha");
    assert_eq!(folder.output("run mssm.slha -o /dev/fd/1"), expected);
    folder.write("log", "earlier\n");
    symlink("/dev/fd/1", folder.path("stdout")).unwrap();
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    assert_eq!(outcome(folder.command("run mssm.slha -o stdout").stdout(log)).status, Some(0));
    assert_eq!(folder.read("log"), format!("earlier\n{expected}"));
}
