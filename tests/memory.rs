//! Within the limits, a job finishes in 4 GiB or is refused by name.

use std::process::{Command, Stdio};

const RULES: usize = 59_000;
const TERMINALS_IN_A_RULE: usize = 12;

/// Runs `command` with `FILE` standing for a file of `text`. Gives the status and the messages.
fn in_four_gibibytes(command: &str, text: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("FILE"), text).unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("ulimit -v 4194304; exec \"$0\" {command}")])
        .arg(env!("CARGO_BIN_EXE_foresee"))
        .current_dir(&folder)
        .stdout(Stdio::null())
        .output()
        .unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// Each rule has terminals of its own, and then `joint` and the next rule.
fn huge_grammar(joint: &str) -> String {
    let rule = |rule: usize| {
        let terminals =
            (0..TERMINALS_IN_A_RULE).map(|it| format!("t{} ", rule * TERMINALS_IN_A_RULE + it));
        let joint = if rule > RULES / 2 { joint } else { "" };
        format!(
            "R{rule} -> {}{joint} R{}\n",
            terminals.collect::<String>(),
            rule + 1
        )
    };
    format!(
        "%notation bnf\n{}R{RULES} -> z",
        (0..RULES).map(rule).collect::<String>()
    )
}

#[test]
fn a_sum_of_sixty_four_mebibytes() {
    let half = "a+".repeat(16 << 20);
    let (status, messages) =
        in_four_gibibytes("parse --example arithmetic FILE", &format!("{half}{half}a"));
    assert!(
        status == Some(2) && messages.contains("the tree would pass the limit"),
        "{messages}"
    );

    let (status, messages) = in_four_gibibytes(
        "parse --example arithmetic FILE",
        &format!("{half}+{half}a"),
    );
    let place = format!("FILE:1:{}: error", half.len() + 1);
    assert!(status == Some(1) && messages.contains(&place), "{messages}");
}

#[test]
fn a_grammar_of_seven_hundred_thousand_terminals() {
    for command in ["transform FILE", "check --all FILE"] {
        assert_eq!(
            in_four_gibibytes(command, &huge_grammar("")),
            (Some(0), String::new())
        );
    }

    let (status, messages) = in_four_gibibytes("check --all FILE", &huge_grammar("|"));
    assert!(
        status == Some(2) && messages.contains("the sets pass the limit"),
        "{messages}"
    );
}
