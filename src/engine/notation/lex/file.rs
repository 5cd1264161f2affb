//! The layout of a Lex file: definitions, `%%`, rules, and perhaps `%%` and more code.

use rustc_hash::FxHashMap;

use super::regex::{self, Regex};
use super::{Problem, c};
use crate::engine::notation::report::shown;
use crate::engine::notation::tree::cursor::prefix;

pub const INITIAL: &str = "INITIAL";
const END_OF_FILE: &str = "<<EOF>>";

#[derive(Default)]
pub struct File<'t> {
    /// Each with whether the rules that name no start condition hold in it too.
    pub conditions: Vec<(&'t str, bool)>,
    pub rules: Vec<Rule<'t>>,
    /// All the C outside actions.
    pub code: Vec<&'t str>,
    /// What runs at each call of the scanner, with its offset.
    pub prologue: Vec<(usize, &'t str)>,
    /// From `%option nodefault`: text that no rule matches is an error.
    pub has_no_default: bool,
}

pub struct Rule<'t> {
    pub conditions: Vec<&'t str>,
    /// `None` for `<<EOF>>`.
    pub regex: Option<Regex>,
    pub action: &'t str,
    pub pattern_at: usize,
    pub action_at: usize,
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
    definitions: FxHashMap<&'t str, &'t str>,
    ignores_case: bool,
    /// The start conditions of each `<…>{` that is open.
    scopes: Vec<Vec<&'t str>>,
    file: File<'t>,
}

pub fn parse<'t>(text: &'t str, problems: &mut Vec<Problem>) -> File<'t> {
    let mut parser = Parser {
        text,
        at: 0,
        definitions: FxHashMap::default(),
        ignores_case: false,
        scopes: Vec::new(),
        file: File::default(),
    };
    parser.file.conditions.push((INITIAL, true));
    if !text.lines().any(|it| it.starts_with("%%")) {
        let hint = "a Lex file has its definitions, a line %%, and then its rules";
        problems.push(Problem::error(
            0,
            "there is no line %%, so this is no Lex file",
            hint,
        ));
        return parser.file;
    }
    for line in [Parser::definition, Parser::rule] {
        while !parser.rest().is_empty() && !parser.rest().starts_with("%%") {
            problems.extend(line(&mut parser).err());
            parser.next_line();
        }
        parser.next_line();
    }
    parser.file.code.push(parser.rest());
    parser.share_actions();
    if parser.file.rules.is_empty() && problems.is_empty() {
        let hint = "a rule is a pattern at the start of a line, and then an action";
        problems.push(Problem::error(
            text.find("%%").unwrap_or(0),
            "there are no rules",
            hint,
        ));
    }
    parser.file
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\x0c')
}

impl<'t> Parser<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take(&mut self, is_in: impl Fn(char) -> bool) -> &'t str {
        let taken = prefix(self.rest(), is_in);
        self.at += taken.len();
        taken
    }

    fn is_at_end_rule(&self) -> bool {
        self.rest()
            .get(..END_OF_FILE.len())
            .is_some_and(|it| it.eq_ignore_ascii_case(END_OF_FILE))
    }

    fn rest_of_line(&mut self) -> &'t str {
        self.take(|c| c != '\n')
    }

    fn next_line(&mut self) {
        self.rest_of_line();
        self.at = self.text.len().min(self.at + 1);
    }

    /// What stands between an opener of two characters and its closer.
    fn enclosed(&mut self, closer: &str) -> Result<&'t str, Problem> {
        let (start, inside) = (self.at, &self.rest()[2..]);
        let length = inside.find(closer);
        self.at += 2 + length.map_or(inside.len(), |it| it + closer.len());
        let unclosed = || {
            Problem::error(
                start,
                "this is never closed",
                "%{ ends with %}, and /* with */",
            )
        };
        length.map(|it| &inside[..it]).ok_or_else(unclosed)
    }

    /// C up to a line end that is outside braces and comments.
    fn code(&mut self, counts_braces: bool) -> Result<&'t str, Problem> {
        let (start, mut depth) = (self.at, 0);
        while let Some(next) = self
            .rest()
            .chars()
            .next()
            .filter(|&c| c != '\n' || depth > 0)
        {
            depth += i32::from(counts_braces) * (i32::from(next == '{') - i32::from(next == '}'));
            self.at += c::word_length(self.rest());
        }
        if depth > 0 {
            return Err(Problem::error(
                start,
                "a brace of this code is never closed",
                "close it with }",
            ));
        }
        Ok(&self.text[start..self.at])
    }

    fn definition(&mut self) -> Result<(), Problem> {
        let (rest, start) = (self.rest(), self.at);
        if rest.starts_with("%{") {
            let code = self.enclosed("%}")?;
            self.file.code.push(code);
        } else if rest.starts_with("%top") {
            let code = self.code(true)?;
            self.file.code.push(code);
        } else if rest.starts_with(char::is_whitespace) || rest.starts_with(['/', '#']) {
            let code = self.code(false)?;
            self.file.code.push(code);
        } else if rest.starts_with('%') {
            let line = self.rest_of_line();
            self.directive(line);
        } else {
            let name = self.take(regex::is_in_name);
            self.take(is_blank);
            let pattern = self.rest_of_line().trim_end_matches('\r');
            if name.is_empty() || pattern.is_empty() {
                let hint =
                    "write a name, a space and a pattern; code is indented or stands in %{ %}";
                return Err(Problem::error(start, "this is no definition", hint));
            }
            self.definitions.entry(name).or_insert(pattern);
        }
        Ok(())
    }

    /// The directives that are passed over only concern the program that Lex writes.
    fn directive(&mut self, line: &'t str) {
        let line = line
            .split("/*")
            .next()
            .and_then(|it| it.split("//").next())
            .unwrap_or_default();
        let mut words = line
            .split([' ', '\t', '\r', ','])
            .filter(|it| !it.is_empty());
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        if name.starts_with("%s") || name.starts_with("%x") {
            self.file
                .conditions
                .extend(words.map(|it| (it, name.starts_with("%s"))));
        } else if name.starts_with("%option") {
            for word in words {
                match word {
                    "caseless" | "case-insensitive" | "nocaseful" => self.ignores_case = true,
                    "caseful" | "case-sensitive" | "nocaseless" => self.ignores_case = false,
                    "nodefault" | "default" => self.file.has_no_default = word == "nodefault",
                    _ => {}
                }
            }
        }
    }

    fn rule(&mut self) -> Result<(), Problem> {
        let is_indented = !self.take(is_blank).is_empty();
        let (rest, start) = (self.rest(), self.at);
        // After the first rule, Flex allows indented ones.
        let is_prologue = is_indented && self.file.rules.is_empty() && self.scopes.is_empty();
        if rest.starts_with("%{") || is_prologue {
            let code = if rest.starts_with("%{") {
                self.enclosed("%}")
            } else {
                self.code(false)
            }?;
            self.file.code.push(code);
            self.file.prologue.push((start, code));
        } else if rest.starts_with("/*") || rest.starts_with("//") {
            self.code(false)?;
        } else if rest.starts_with('}') && !self.scopes.is_empty() {
            self.scopes.pop();
        } else if !rest.is_empty() && !rest.starts_with(['\r', '\n']) {
            let conditions = self.start_conditions()?;
            let after = self.rest().trim_start();
            let opens = after
                .strip_prefix('{')
                .is_some_and(|it| !it.starts_with(regex::is_in_name));
            if opens && !conditions.is_empty() {
                self.at = self.text.len() - after.len() + 1;
                self.scopes.push(conditions);
                return if self.scopes.len() > 100 {
                    Ok(())
                } else {
                    self.rule()
                };
            }
            self.pattern_and_action([self.scopes.concat(), conditions].concat())?;
        }
        Ok(())
    }

    fn start_conditions(&mut self) -> Result<Vec<&'t str>, Problem> {
        let start = self.at;
        if !self.rest().starts_with('<') || self.is_at_end_rule() {
            return Ok(Vec::new());
        }
        let inside = self.take(|c| c != '>' && c != '\n');
        if !self.rest().starts_with('>') {
            return Err(Problem::error(
                start,
                "this < is never closed",
                "a < that stands for itself needs quotes",
            ));
        }
        self.at += 1;
        self.take(is_blank);
        let names: Vec<_> = inside[1..].split(',').map(str::trim).collect();
        let is_declared =
            |name: &&&str| **name == "*" || self.file.conditions.iter().any(|it| it.0 == **name);
        if let Some(name) = names.iter().find(|it| !is_declared(it)) {
            let message = format!("the start condition {} is not declared", shown(name));
            return Err(Problem::error(start, message, "declare it with %s or %x"));
        }
        Ok(names)
    }

    fn pattern_and_action(&mut self, conditions: Vec<&'t str>) -> Result<(), Problem> {
        let pattern_at = self.at;
        let (regex, length) = if self.is_at_end_rule() {
            (Ok(None), END_OF_FILE.len())
        } else {
            let (regex, length) = regex::read(self.rest(), &self.definitions, self.ignores_case);
            (regex.map(Some), length)
        };
        self.at += length;
        self.take(is_blank);
        let action_at = self.at;
        let action = if self.rest().starts_with("%{") {
            self.enclosed("%}")
        } else {
            self.code(true)
        };
        let bad_pattern = |cause| {
            Problem::error(
                pattern_at,
                format!("bad pattern: {cause}"),
                "put punctuation that stands for itself in double quotes",
            )
        };
        self.file.rules.push(Rule {
            conditions,
            regex: regex.map_err(bad_pattern)?,
            action: action?,
            pattern_at,
            action_at,
        });
        Ok(())
    }

    /// The action `|` is that of the next rule.
    fn share_actions(&mut self) {
        let mut next = ("", 0);
        for rule in self.file.rules.iter_mut().rev() {
            if rule.action.starts_with('|') {
                (rule.action, rule.action_at) = next;
            }
            next = (rule.action, rule.action_at);
        }
    }
}
