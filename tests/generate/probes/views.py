import copy
import gc
import sys
from pathlib import Path

import grammar
from grammar import CallNode, Lexeme, LoopNode, Node, ProductNode, Token, Visitor


def parts() -> None:
    root, _ = grammar.parse("for ; b / c ; do f(x, y * z, (w)) t.")
    head = root.statement[0]
    assert isinstance(head, LoopNode) and head.first is None and head.step is None
    test, call = head.test, head.statement
    assert isinstance(test, ProductNode) and isinstance(call, CallNode) and call.type_
    assert list(test.left.ancestors()) == [test, head, root]
    print(f"test {test.source}, left {test.left.source}, op {test.op.text}, right {test.right.source}")
    print(f"items {'|'.join(it.source for it in call.items)}, type {call.type_.text}")


def given() -> None:
    lexemes = grammar.scan_lexemes("do( ) .")
    lexemes[0] = lexemes[0]._replace(token=Token.ID)
    root, errors = grammar.parse("do( ) .", lexemes)
    print(f"given: {len(errors)} errors, {len(root.statement)} statement")
    lexemes[1:3] = Lexeme("unclosed string", 2, 4), lexemes[2]._replace(end=99)
    print(*grammar.parse_lexemes("do( ) .", lexemes)[1], sep="\n")


def count_nodes() -> int:
    return sum(isinstance(it, Node) for it in gc.get_objects())


def views_are_made_on_demand_and_kept() -> None:
    root, _ = grammar.parse("f(x, y). g().")
    assert count_nodes() == 1
    first = root.children[0]
    assert count_nodes() == 3 and first is root.statement[0] and first != root.children[1]
    assert list(copy.deepcopy(root).lines()) == list(root.lines())

    made = Node(Token.ID, 20, b"z")
    first.adopt([made])
    root.children = [first]
    assert list(root.tokens())[-1] is made and (first.end, made.children) == (21, [])


class Calls(Visitor):
    def visit_call(self, node: CallNode) -> None:
        print(len(node.items), "items")
        assert node.dot_token.parent is node


def describe(text: bytes) -> None:
    root, errors = grammar.parse(text)
    print(f"<<{''.join(it.leading + it.text for it in root.tokens())}{root.trailing}>>")
    for node in root.descendants():
        if node.source and node.parent:
            places = "%d:%d to %d:%d" % (*node.position, *node.end_position)
            print(f"node {node.start}..{node.end} at {places} in {node.parent.start}..{node.parent.end}", end="")
            print(" before", len(node.trailing.encode()))
    Calls().visit(root)
    for error in errors:
        print(f"error {error.start}..{error.end}")


sys.stdout = open(1, "w", encoding="utf-8", newline="")
views_are_made_on_demand_and_kept()
parts()
given()
for text in Path("inputs").read_bytes().split(b"\0"):
    describe(text)
