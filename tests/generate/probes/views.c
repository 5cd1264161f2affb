#define PARSER_HEADER_ONLY
#include "grammar.c"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static void show(const Tree *tree, const char *before, const Node *node) {
    printf("%s%.*s", before, (int)(node->end - node->start), tree->text + node->start);
}

static void parts(void) {
    const char *text = "for ; b / c ; do f(x, y * z, (w)) t.", *before = "\nitems ";
    Tree tree = parse(text, strlen(text));
    const Node *head = node_child_by_rule(tree.nodes, RULE_STATEMENT, NULL);
    const Node *test = node_child_by_label(&tree, head, LABEL_TEST, NULL), *call = node_child_by_rule(head, RULE_STATEMENT, NULL);
    assert(!node_child_by_rule(node_child_by_label(&tree, head, LABEL_FIRST, NULL), RULE_E, NULL));
    assert(node_child_by_token(head, TOKEN_FOR, NULL) == head + 1 && !node_parent(&tree, tree.nodes));
    show(&tree, "test ", test);
    show(&tree, ", left ", node_child_by_label(&tree, test, LABEL_LEFT, NULL));
    show(&tree, ", op ", node_child_by_label(&tree, test, LABEL_OP, NULL));
    show(&tree, ", right ", node_child_by_label(&tree, test, LABEL_RIGHT, NULL));
    for (const Node *it = NULL; (it = node_child_by_label(&tree, call, LABEL_ITEMS, it)); before = "|") show(&tree, before, it);
    show(&tree, ", type ", node_child_by_label(&tree, call, LABEL_TYPE, NULL));
    free_tree(&tree);
}

static void given(void) {
    size_t count;
    Lexeme *lexemes = scan_lexemes("do( ) .", 7, &count);
    Tree tree;
    lexemes[0].token = TOKEN_ID;
    tree = parse_lexemes("do( ) .", 7, lexemes, count);
    printf("\ngiven: %zu errors, %d statement\n", tree.error_count, tree.nodes[1].alternative == ALTERNATIVE_CALL);
    free_tree(&tree);
    lexemes[1] = (Lexeme){NO_TOKEN, 2, 4, "unclosed string"};
    lexemes[2].end = 99;
    tree = parse_lexemes("do( ) .", 7, lexemes, count);
    for (SyntaxError *it = tree.errors; it < tree.errors + tree.error_count; it++) printf("%zu:%zu: %s\n", it->line, it->column, it->message);
    free_tree(&tree);
    free(lexemes);
}

static void describe(const char *text) {
    Tree tree = parse(text, strlen(text));
    const Node *node, *end = tree.nodes + tree.node_count;
    printf("<<");
    for (node = tree.nodes; node < end; node++) {
        size_t start = node_leading(&tree, node).start;
        if (node_is_written_token(node)) printf("%.*s", (int)(node->end - start), text + start);
    }
    printf("%s>>\n", text + node_trailing(&tree, tree.nodes).start);
    for (node = tree.nodes + 1; node < end; node++) {
        TextPosition from = tree_position(&tree, node->start), to = tree_position(&tree, node->end);
        TextSpan after = node_trailing(&tree, node);
        const Node *parent = node_parent(&tree, node);
        if (node->start == node->end) continue;
        printf("node %u..%u at %zu:%zu to %zu:%zu", node->start, node->end, from.line, from.column, to.line, to.column);
        printf(" in %u..%u before %zu\n", parent->start, parent->end, after.end - after.start);
    }
    for (node = tree.nodes; node < end; node++) {
        int items = 0;
        for (const Node *it = NULL; (it = node_child_by_label(&tree, node, LABEL_ITEMS, it));) items++;
        if (node->alternative == ALTERNATIVE_CALL) printf("%d items\n", items);
    }
    for (SyntaxError *it = tree.errors; it < tree.errors + tree.error_count; it++) printf("error %zu..%zu\n", it->start, it->end);
    free_tree(&tree);
}

int main(void) {
    static char texts[1 << 20];
    FILE *file = fopen("inputs", "rb");
    size_t length = fread(texts, 1, sizeof texts - 1, file);
    parts();
    given();
    for (const char *text = texts; text < texts + length; text += strlen(text) + 1) describe(text);
    return fclose(file);
}
