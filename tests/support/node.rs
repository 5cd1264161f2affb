//! Runs the tools that come from npm. `.ci/run` installs them globally.

use std::process::Command;
use std::sync::LazyLock;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::tools::skip_without;

static GLOBAL_PACKAGES: LazyLock<Option<String>> = LazyLock::new(|| {
    let output = Command::new("npm").args(["root", "--global"]).output();
    Some(String::from_utf8(output.ok()?.stdout).ok()?.trim().into())
});

/// Runs `script` in a folder of its own, where it reads `request.json` and writes `answer.json`.
/// `None` means that one of the `packages` is missing, and the test is skipped.
pub fn run<T: DeserializeOwned>(packages: &[&str], script: &str, request: &Value) -> Option<T> {
    let has_all = |root: &&str| {
        packages
            .iter()
            .all(|it| std::path::Path::new(root).join(it).is_dir())
    };
    let Some(root) = GLOBAL_PACKAGES.as_deref().filter(has_all) else {
        skip_without(&packages.join(" or "));
        return None;
    };

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("script.cjs"), script).unwrap();
    std::fs::write(folder.path().join("request.json"), request.to_string()).unwrap();
    let mut node = Command::new("node");
    node.arg("script.cjs").env("NODE_PATH", root);
    let output = node.current_dir(&folder).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let answer = std::fs::read(folder.path().join("answer.json")).unwrap();
    Some(serde_json::from_slice(&answer).unwrap())
}
