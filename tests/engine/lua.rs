//! The gallery's Lua against Lua's own compiler, on real code and on broken copies of it.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::workbench::Document;

use crate::engine::cases::example;
use crate::support::random::seeds;
use crate::support::tools::skip_without;

/// Debian's `lua-penlight`.
const LIBRARY: &str = "/usr/share/lua/5.1/pl";
/// Words in those of the compiler's errors that are not about syntax.
const BEYOND_SYNTAX: [&str; 5] = [
    "outside a",
    "label",
    "attribute",
    "const variable",
    "jumps into",
];
const SPLINTERS: [&str; 20] = [
    "", "", "", " end ", "(", ")", "[[", "]]", "--", "\"", "'", "\\", ".", ",", "=", ":", "0x",
    "1", " local ", "\n",
];

/// `None` where the compiler stops for a reason that no grammar has.
fn verdict_of_luac(code: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    let luac = luac
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped());
    let mut running = luac.spawn().unwrap();
    // It stops reading at the first error.
    _ = running.stdin.take().unwrap().write_all(code.as_bytes());
    let output = running.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let is_about_syntax = !BEYOND_SYNTAX.iter().any(|it| message.contains(it));
    is_about_syntax.then_some(output.status.success())
}

fn accepts(lua: &Document, code: &str) -> bool {
    lua.accepts(code, &Monitor::default()).unwrap()
}

#[test]
fn the_corners_of_its_tokens() {
    let lua = example("lua");
    let accepted = [
        "#!/bin/lua\nreturn",
        "a = [==[ ]] ]=] ]==] --[[ ]] b = 1 --[ c",
        "a = [========[ ]=======] ]========] --[=",
        "a = 0x.8p-1 + 3. + .5e+3 + 0xe+1 .. 2",
        "a = '\\255\\0001\\z\n  \\x7F\\u{7FFFFFFF}\\\r\n'",
        "local a <const>, b <close> = 1 ::top:: goto top",
        "a = ~1 // 2 ~ 3 >> -2 ^ -#b",
    ];
    let rejected = [
        "\n#!/bin/lua",
        "a = [=[ ]]",
        "a = b --[[ 1 ]",
        "a = [[ ]] ]]",
        "a = 1..2",
        "a = 1or 2",
        "a = 0x",
        "a = '\\256'",
        "a = '\\u{80000000}'",
        "a = '\\q'",
        "a = 'b\nc'",
        "return 1 a = 2",
        "(a) = 1",
        "a.b",
    ];
    for (codes, expected) in [(&accepted[..], true), (&rejected[..], false)] {
        for code in codes {
            assert_eq!(accepts(&lua, code), expected, "{code}");
        }
    }
}

#[test]
fn it_agrees_with_the_compiler() {
    let has_compiler = Command::new("luac5.4").arg("-v").output().is_ok();
    let Some(folder) = std::fs::read_dir(LIBRARY).ok().filter(|_| has_compiler) else {
        return skip_without("lua5.4 or lua-penlight");
    };
    let read = |it: std::fs::DirEntry| std::fs::read_to_string(it.path()).ok();
    let mut files: Vec<_> = folder.flatten().filter_map(read).collect();
    files.sort();
    let lua = example("lua");
    assert!(files.iter().all(|code| accepts(&lua, code)));

    let mut rejected = 0;
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let mut code: Vec<_> = rng.choice(&files).unwrap().chars().collect();
        let start = rng.usize(..code.len());
        let end = code.len().min(start + rng.usize(..4));
        code.splice(start..end, rng.choice(SPLINTERS).unwrap().chars());

        let code = String::from_iter(code);
        if let Some(expected) = verdict_of_luac(&code) {
            assert_eq!(accepts(&lua, &code), expected, "seed {seed}");
            rejected += usize::from(!expected);
        }
    }
    assert!(rejected > 50, "{rejected}");
}
