//! The gallery's Python against `ast.parse`, on the standard library and on damaged copies of it.

use std::process::Command;

use super::accepts;
use crate::engine::cases::example;
use crate::support::random::seeds;
use crate::support::tools::skip_without;

/// Each is Python or is not, as `ast.parse` says.
const CORNERS: &str = r#"match = case(match, _=1) ¶ match x:⏎ case _: pass ¶ match (x):⏎ case A(b, c=1) | [*_] if d: pass ¶ match (x): pass
match[x]: int ¶ match -x,:⏎ case -1+2j | {'a': 1, b.c: 2, **d}: pass ¶ match x:⏎ case 1+2: pass ¶ match x:⏎ case a as _: pass
match x:⏎ case _.a: pass ¶ match x:⏎ case {**_}: pass ¶ match x:⏎ case A(b=1, c): pass ¶ match *x:⏎ case a: pass ¶ match x:⏎ case (*a): pass
f() = 1 ¶ (a, b) += 1 ¶ (a) += 1 ¶ [a, *b], () = c = yield ¶ (*a) = b ¶ *a = b ¶ a, b: int ¶ (a.b): int = 1 ¶ del f(), a ¶ del (a), [b.c] ¶ del *a
a := 1 ¶ (a := 1) ¶ (a.b := 1) ¶ a[b := 1, *c, ::] ¶ {a := 1: 2} ¶ f(a := 1, b=c) ¶ f(a=1, b) ¶ f(**a, *b) ¶ f(a=1, *b, **c, d=2,) ¶ f(a for a in b, c)
def f(a, /, b=1, *c: *d, e, **f,): pass ¶ def f(a=1, b): pass ¶ def f(/): pass ¶ def f(*): pass ¶ def f(*, **k): pass ¶ def f(a=1, /, b): pass
lambda a, /, *, b=1: (yield) ¶ lambda a: int: 1 ¶ lambda *a, /: 1 ¶ a if b ¶ a + not b ¶ not a is not b ¶ -a ** -await b ¶ await -a ¶ a < > b ¶ [*a for a in b]
with (a as b, c,): pass ¶ with (a, b) as c, d: pass ¶ with (a as b), c: pass ¶ with a as f(): pass ¶ async with a as *b: pass ¶ async class A: pass
try: pass⏎else: pass ¶ try: pass⏎except* A: pass⏎except B: pass ¶ try: pass⏎except* A as b: pass⏎finally: pass ¶ try: pass⏎except A, B: pass
from ... import (a as b,) ¶ from a import b, ¶ from . import * ¶ import a.b as c.d ¶ class A(b for b in c): pass ¶ @a := b⏎class C: pass ¶ a;; ¶ ;
1if a else 0x_f ¶ 0_0 + 1_0.e-1_0j + 09.5 + 09j ¶ 09 ¶ 1__0 ¶ 1_ ¶ 1.real ¶ 1..real ¶ 1.as_int ¶ 1..as_int ¶ 0x1.as_int ¶ with 1as a: pass ¶ 0b2 ¶ 1e ¶ 0or 1 ¶ 1or 2 ¶ ñ·1 = ℘ ¶ a€ ¶ $a
'\x4' ¶ r'\x4' ¶ b'\u1' ¶ '\u1' ¶ '\U00110000' ¶ b'é' ¶ 'a' b'b' ¶ 'a' f'b' u'c' ¶ ur'a' ¶ '''a' ¶ '''a'''' ¶ r'\' ¶ 'a\⏎b' ¶ 'a⏎b' ¶ '''a''b'⏎'''
f'{a!r:>{b}} {{}} {c = } {d!=e} {(f:=1)} {g:=2} {[h][0:1]} {"}"}' ¶ f'{}' ¶ f'}' ¶ f'{a' ¶ f'{a b}' ¶ f'{a!x}' ¶ f'{a!r }' ¶ f'{*a}' ¶ f'{*a,}' ¶ f'{a#}'
f'{a['b']}' ¶ f'{"\n"}' ¶ f'{lambda a: 1}' ¶ f'{(lambda a: 1)}' ¶ f'{a⏎}' ¶ f'''{a⏎}'{f"{b}"}''' ¶ f'\N{EN DASH}\{a}' ¶ f'{a:\t>2}' ¶ f'{yield}' ¶ fb'a'
a = \⏎ 1 ¶ a \ ⏎ ¶ a \⏎ ¶  a ¶ if a:⏎⏎# c⏎  b⏎ c ¶ if a:⏎pass ¶ (a⏎⏎ ) ¶ (a"#;

fn python(arguments: &[&str]) -> Option<String> {
    let output = Command::new("python3.11").args(arguments).output().ok();
    let Some(output) = output.filter(|it| it.status.code() != Some(127)) else {
        skip_without("python3.11");
        return None;
    };
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).ok()
}

#[test]
fn the_corners_of_its_syntax() {
    const JUDGE: &str = "import ast, sys\nfor text in sys.argv[1:]:\n try: print(bool(ast.parse(text)))\n except SyntaxError: print(False)";
    let texts = Vec::from_iter(
        CORNERS
            .lines()
            .flat_map(|it| it.split(" ¶ "))
            .map(|it| it.replace('⏎', "\n")),
    );
    let arguments = ["-Wignore", "-c", JUDGE]
        .into_iter()
        .chain(texts.iter().map(String::as_str));
    let Some(verdicts) = python(&Vec::from_iter(arguments)) else {
        return;
    };
    assert_eq!(verdicts.lines().count(), texts.len());
    let grammar = example("python");
    let differing = texts
        .iter()
        .zip(verdicts.lines())
        .filter(|it| accepts(&grammar, it.0) != (it.1 == "True"));
    assert_eq!(Vec::from_iter(differing), []);
}

#[test]
fn the_standard_library_and_damaged_copies_of_it() {
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/scanning/python_cases.py"
    );
    let Some(lines) = python(&[script, &seeds(30).end.to_string(), "40", "1"]) else {
        return;
    };
    let cases = lines.lines().map(|it| serde_json::from_str(it).unwrap());
    let (cases, grammar): (Vec<(String, String, bool)>, _) = (cases.collect(), example("python"));
    assert!(cases.iter().filter(|it| !it.2).count() > 200);
    let differing = cases.iter().filter(|it| accepts(&grammar, &it.1) != it.2);
    assert_eq!(Vec::from_iter(differing.map(|it| (&it.0, it.2))), []);
}
