//! The programs and files of others that tests hold foresee to.

use std::process::Command;

/// Lets a test pass without `what`, except under `CI=true`, where everything is installed.
#[track_caller]
pub fn skip_without(what: &str) {
    let is_ci = std::env::var("CI").is_ok_and(|it| it == "true");
    assert!(
        !is_ci,
        "{what} is missing; .ci/run should have installed it"
    );
    eprintln!("skipped: {what} is missing");
}

/// False means that the test is skipped, as by [`skip_without`].
#[track_caller]
pub fn is_installed(program: &str) -> bool {
    let is_installed = Command::new(program).arg("--version").output().is_ok();
    if !is_installed {
        skip_without(program);
    }
    is_installed
}
