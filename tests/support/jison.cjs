// Runs Jison's parsers, with an action for every production that builds the tree.
const fs = require("fs");
const jison = require("jison");

jison.print = console.log = () => {};

function answer({ grammar, inputs }) {
    let generator, parser;
    try {
        generator = new jison.Generator(grammar);
        parser = generator.createParser();
    } catch (error) {
        return { refusal: error.message, trees: [] };
    }

    let last;
    parser.performAction = function (_text, _length, _line, _shared, production, values) {
        const head = generator.productions[production].symbol;
        const children = values.slice(values.length - parser.productions_[production][1]);
        const inside = children.map((it) => it.text ?? (it && ` ${it}`)).join("");
        const isEbnfHelper = /_(repetition|option|group)/.test(head);
        this.$ = last = { text: isEbnfHelper ? inside : ` (${head}${inside})` };
    };
    const parse = (input) => {
        try {
            parser.parse(input);
            return last.text.slice(1);
        } catch (error) {
            if (/^(Parse|Lexical) error/.test(error.message)) return null;
            throw new Error(`${error.message}\n${grammar}\n${input}`);
        }
    };
    return { conflicts: generator.conflicts, trees: inputs.map(parse) };
}

const cases = JSON.parse(fs.readFileSync("request.json", "utf8"));
fs.writeFileSync("answer.json", JSON.stringify(cases.map(answer)));
