mod grammar;
use grammar::{CallNode, ECase, Lexeme, Scanned, StatementCase, Token};

fn parts() {
    let (tree, _) = grammar::parse("for ; b / c ; do f(x, y * z, (w)) t.");
    let Some(StatementCase::Loop(head)) = tree.view().statement().next().unwrap().case() else { panic!() };
    let Some(ECase::Product(test)) = head.test().unwrap().case() else { panic!() };
    assert!(head.first().is_none() && head.step().is_none() && test.parent() == Some(*head));
    assert_eq!(test.left().ancestors().last(), Some(tree.root()));
    assert!(format!("{test:?}").contains("'b / c'") && format!("{tree:?}").starts_with("file"));
    println!("test {}, left {}, op {}, right {}", test.text(), test.left().text(), test.op().text(), test.right().text());
    let call = CallNode::cast(*head.statement()).unwrap();
    let items: Vec<_> = call.items().map(|it| it.text()).collect();
    println!("items {}, type {}", items.join("|"), call.type_().unwrap().text());
}

fn given() {
    let text = "do( ) .";
    let mut lexemes = grammar::scan_lexemes(text);
    lexemes[0].token = Ok(Token::Id);
    let scanned = Scanned::new(text, lexemes.clone());
    let (tree, errors) = grammar::parse(&scanned);
    println!("given: {} errors, {} statement", errors.len(), tree.view().statement().count());
    lexemes[1] = Lexeme { token: Err("unclosed string"), span: 2..4 };
    lexemes[2].span.end = 99;
    for error in grammar::parse_lexemes(text, lexemes).1 {
        println!("{}", Box::<dyn std::error::Error>::from(error));
    }
}

/// `parse` takes all that it takes in a parser without lexemes.
fn any_text<T: AsRef<[u8]> + ?Sized>(text: &T) {
    let pointer: fn(&str) -> (grammar::Tree<'_>, Vec<grammar::SyntaxError>) = grammar::parse::<str>;
    for (_, errors) in [grammar::parse(text), grammar::parse(&[]), grammar::parse(&vec![32]), pointer("")] {
        assert!(errors.is_empty());
    }
}

fn main() {
    any_text(b"f().");
    parts();
    given();
    for text in std::fs::read_to_string("inputs").unwrap().split('\0') {
        let (tree, errors) = grammar::parse(text);
        let copy: String = tree.root().tokens().flat_map(|it| [it.leading(), it.text()]).collect();
        println!("<<{copy}{}>>", tree.root().trailing());
        for node in tree.root().descendants().filter(|it| !it.span().is_empty()) {
            let (from, to, parent) = (node.position(), node.end_position(), node.parent().unwrap());
            print!("node {:?} at {}:{} to {}:{}", node.span(), from.line, from.column, to.line, to.column);
            println!(" in {:?} before {}", parent.span(), node.trailing().len());
        }
        for call in tree.root().descendants().filter_map(CallNode::cast) {
            println!("{} items", call.items().count());
            assert_eq!(call.dot_token().parent(), Some(*call));
        }
        errors.iter().for_each(|it| println!("error {:?}", tree.span_of(it)));
    }
}
