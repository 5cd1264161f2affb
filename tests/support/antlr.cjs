// Has ANTLR's tool make the automata of all grammars at once, and runs its interpreters on them.
const fs = require("fs");
const { spawnSync } = require("child_process");
const antlr = require("antlr4ng");

const cases = JSON.parse(fs.readFileSync("request.json", "utf8"));

function writeGrammars({ grammar, lexer }, index) {
    const numbered = (text) => text.replace(/(grammar |tokenVocab ?= ?)G(Lexer)?;/g, `$1G${index}$2;`);
    const files = [[`G${index}Lexer.g4`, lexer], [`G${index}.g4`, grammar]].filter(([, text]) => text);
    files.forEach(([name, text]) => fs.writeFileSync(name, numbered(text)));
    return files.map(([name]) => name);
}

function bracketed(node, ruleNames) {
    if (node instanceof antlr.TerminalNode) {
        return node.symbol.type === antlr.Token.EOF || !node.getText() ? "" : ` ${node.getText()}`;
    }
    return ` (${ruleNames[node.ruleIndex]}${node.children.map((it) => bracketed(it, ruleNames)).join("")})`;
}

function parse(lexing, parsing, input) {
    const { vocabulary, ruleNames, channels, modes, atn } = lexing;
    const text = antlr.CharStream.fromString(input);
    const lexer = new antlr.LexerInterpreter("", vocabulary, ruleNames, channels, modes, atn, text);
    const tokens = new antlr.CommonTokenStream(lexer);
    const parser = new antlr.ParserInterpreter("", parsing.vocabulary, parsing.ruleNames, parsing.atn, tokens);

    const rejection = new Error("rejected");
    const listener = new antlr.BaseErrorListener();
    listener.syntaxError = () => { throw rejection; };
    for (const recognizer of [lexer, parser]) {
        recognizer.removeErrorListeners();
        recognizer.addErrorListener(listener);
    }
    try {
        const tree = parser.parse(0);
        return tokens.LA(1) === antlr.Token.EOF ? bracketed(tree, parsing.ruleNames).slice(1) : null;
    } catch (error) {
        if (error === rejection || error === "Empty Stack" || /empty stack/i.test(error.message)) return null;
        throw error;
    }
}

const [files, refusals] = [cases.map(writeGrammars), []];

function runTool() {
    const flags = [require.resolve("antlr4ng-cli/index.js"), "-Dlanguage=TypeScript", "-no-listener"];
    const { stderr } = spawnSync("node", [...flags, ...files.filter((_, index) => !refusals[index]).flat()]);
    const errors = [...stderr.toString().matchAll(/^error\(\d+\): G(\d+).*/gm)];
    errors.forEach(([line, index]) => { refusals[index] ??= line; });
    return errors.length === 0;
}

// After one error the tool writes nothing for the grammars that follow.
while (!runTool());

const answers = cases.map(({ inputs }, index) => {
    if (refusals[index]) return { refusal: refusals[index], trees: [] };

    const read = (name) => antlr.InterpreterDataReader.parseInterpreterData(fs.readFileSync(name, "utf8"));
    const [lexing, parsing] = [read(`G${index}Lexer.interp`), read(`G${index}.interp`)];
    return { trees: inputs.map((input) => parse(lexing, parsing, input)) };
});
fs.writeFileSync("answer.json", JSON.stringify(answers));
