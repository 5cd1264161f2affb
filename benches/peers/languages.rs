//! Real languages: Lua against `luac -p`, and SQL against the speed on Lua.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

use super::check::corpus;
use super::measure::{Amount, FORESEE, Process, Row, Rows, Target, alternate, require, write};

const LUAC: &str = "luac5.4";
const LUA_BYTES: usize = 5_000_000;
const SQL_BYTES: usize = 10_000_000;

/// `n` stands for a name, `i` for an integer and `s` for a string, as the grammar's terminals do.
const STATEMENTS: [&str; 8] = [
    "SELECT n , n . n , n ( * ) FROM n JOIN n ON n . n = n . n WHERE n > i AND n LIKE s GROUP_P BY n , n ORDER BY n DESC LIMIT i",
    "SELECT * FROM n WHERE n IN_P ( SELECT n FROM n WHERE n BETWEEN i AND i ) OR NOT n IS NULL_P",
    "SELECT CASE WHEN n < i THEN s ELSE n ( n , i ) END_P AS n , ( n + i ) * n FROM n LEFT JOIN n USING ( n )",
    "INSERT INTO n ( n , n , n ) VALUES ( i , s , NULL_P ) , ( i , s , i )",
    "UPDATE n SET n = n + i , n = s WHERE n = i",
    "DELETE_P FROM n WHERE n < i",
    "CREATE TABLE n ( n INTEGER PRIMARY KEY , n VARCHAR ( i ) NOT NULL_P , n n DEFAULT i )",
    "ALTER TABLE n ADD_P COLUMN n INTEGER",
];

fn parse_lua(path: &dyn AsRef<OsStr>) -> [&dyn AsRef<OsStr>; 6] {
    [&FORESEE, &"parse", &"--quiet", &"--example", &"lua", path]
}

pub fn succeeding<'a>(words: &'a [&'a dyn AsRef<OsStr>]) -> Process<'a> {
    Process { words, status: 0 }
}

/// Penlight's modules, each as the body of a function, as often as it takes.
fn lua_sample(folder: &Path, bytes: usize) -> Result<(PathBuf, usize), String> {
    let library = std::fs::read_dir("/usr/share/lua/5.1/pl");
    let library = library.map_err(|_| "install Debian's `lua-penlight`")?;
    let mut paths: Vec<_> = library.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let modules = paths
        .iter()
        .filter_map(|path| std::fs::read_to_string(path).ok());
    let once: String = modules
        .map(|it| format!("do local function m(...)\n{it}\nend end\n"))
        .collect();
    let (path, text) = (
        folder.join(format!("{bytes}.lua")),
        once.repeat(bytes.div_ceil(once.len())),
    );
    write(&path, &text);
    Ok((path, text.len()))
}

pub fn c_parser(folder: &Path, example: &str) -> Result<PathBuf, String> {
    c_parser_with(folder, example, "panic")
}

fn c_parser_with(folder: &Path, example: &str, recovery: &str) -> Result<PathBuf, String> {
    let program = folder.join(format!("{example}-{recovery}"));
    let source = program.with_extension("c");
    let mut generate = Command::new(FORESEE);
    generate
        .args(["generate", "--example", example, "--tree", "original"])
        .args(["--recover", recovery, "-o"])
        .arg(&source);
    let mut compile = Command::new("cc");
    compile.arg("-O2").arg(&source).arg("-o").arg(&program);
    for mut command in [generate, compile] {
        if !command.output().is_ok_and(|it| it.status.success()) {
            return Err(format!("{command:?} failed"));
        }
    }
    Ok(program)
}

pub fn against_luac(folder: &Path) -> Rows {
    require(LUAC, "install Debian's `lua5.4`")?;
    let ((path, bytes), program) = (lua_sample(folder, LUA_BYTES)?, c_parser(folder, "lua")?);
    let [ours, generated, theirs] = alternate([
        &mut || succeeding(&parse_lua(&path)).time(),
        &mut || succeeding(&[&program, &path]).time(),
        &mut || succeeding(&[&LUAC, &"-p", &path]).time(),
    ]);
    let memory = [
        succeeding(&parse_lua(&path)).peak_memory(folder)?,
        Amount::Bytes(30_000_000 + 3 * bytes as u64),
    ];
    let work = format!("parse --quiet, {:.1} MB of Lua", bytes as f64 / 1e6);
    Ok(vec![
        Row::new(&work, [ours, theirs], "luac -p", Target::Faster(1.0)),
        Row::new(
            "  its peak memory",
            memory,
            "30 MB + 3 × the file",
            Target::AtMost(1.0),
        ),
        Row::new(
            "generated C parser, original tree",
            [generated, theirs],
            "luac -p",
            Target::AtMost(1.5),
        ),
    ])
}

pub fn phrase_against_panic(folder: &Path) -> Rows {
    let (path, _) = lua_sample(folder, LUA_BYTES)?;
    let (phrase, panic) = (
        c_parser_with(folder, "lua", "phrase")?,
        c_parser(folder, "lua")?,
    );
    let times = alternate([&mut || succeeding(&[&phrase, &path]).time(), &mut || {
        succeeding(&[&panic, &path]).time()
    }]);
    let work = "generated C parser with phrase recovery, correct Lua";
    Ok(vec![Row::new(
        work,
        times,
        "panic mode",
        Target::AtMost(1.05),
    )])
}

pub fn at_ten_times_the_size(folder: &Path) -> Rows {
    let nested = |depth: usize| {
        let path = folder.join(format!("nested-{depth}.lua"));
        let (open, close) = ("f(function() t[(", ")] = {g} end)");
        write(
            &path,
            &format!("{}x{}", open.repeat(depth), close.repeat(depth)),
        );
        path
    };
    let (small, bytes) = lua_sample(folder, LUA_BYTES)?;
    let long = [lua_sample(folder, 10 * bytes)?.0, small];
    let (deep, program) = ([nested(200_000), nested(20_000)], c_parser(folder, "lua")?);
    let by_c = |path| -> [&dyn AsRef<OsStr>; 2] { [&program, path] };
    let works: [(&str, [&[_]; 2]); 3] = [
        (
            "parse --quiet, ten times the Lua",
            [&parse_lua(&long[0]), &parse_lua(&long[1])],
        ),
        (
            "generated C parser, ten times the Lua",
            [&by_c(&long[0]), &by_c(&long[1])],
        ),
        (
            "parse --quiet, Lua 200,000 functions deep",
            [&parse_lua(&deep[0]), &parse_lua(&deep[1])],
        ),
    ];

    let mut rows = Vec::new();
    for (work, words) in works {
        rows.extend(growth(work, words, folder)?);
    }
    Ok(rows)
}

/// The first command has ten times the input of the second.
pub fn growth(work: &str, commands: [&[&dyn AsRef<OsStr>]; 2], folder: &Path) -> Rows {
    let [large, small] = commands.map(succeeding);
    let times = alternate([&mut || large.time(), &mut || small.time()]);
    let memory = [large.peak_memory(folder)?, small.peak_memory(folder)?];
    Ok(vec![
        Row::new(work, times, "a tenth", Target::AtMost(12.0)),
        Row::new("  its peak memory", memory, "a tenth", Target::AtMost(12.0)),
    ])
}

pub fn sql_against_lua(folder: &Path) -> Rows {
    let (grammar, path) = (corpus("sql.bnf")?, folder.join("statements.sql"));
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < SQL_BYTES {
        for word in STATEMENTS[rng.usize(..STATEMENTS.len())].split(' ') {
            let terminal = [("n", "IDENT"), ("i", "ICONST"), ("s", "SCONST")];
            text.extend([
                terminal
                    .iter()
                    .find(|it| it.0 == word)
                    .map_or(word, |it| it.1),
                " ",
            ]);
        }
        text += ";\n";
    }
    write(&path, &text);

    let (lua, _) = lua_sample(folder, SQL_BYTES)?;
    let times = alternate([
        &mut || succeeding(&[&FORESEE, &"parse", &"--quiet", &grammar, &path]).time(),
        &mut || succeeding(&parse_lua(&lua)).time(),
    ]);
    let work = "parse --quiet, 10 MB of SQL";
    Ok(vec![Row::new(
        work,
        times,
        "as much Lua",
        Target::AtMost(10.0),
    )])
}
