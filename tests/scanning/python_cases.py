"""Prints Python texts as JSON, each with whether `ast.parse` accepts it.

Usage: python_cases.py FILES COPIES SEED. The texts are that many files of the standard library, and
for each, that many damaged copies of its statements.
"""

import ast
import json
import os
import random
import re
import sys
import sysconfig
import textwrap
import tokenize
import warnings

SPLINTERS = [
    *"( ) [ ] { } , : ; . = * ** / - _ @ := -> == += ! \\ ' \" # 0 1j f b ...".split(),
    *[f" {it} " for it in "if else for in not is as lambda yield await async match case del from".split()],
    "\n", " ", "\t", "'" * 3, "\n    ",
]
# The checks that the comments of the grammar list.
BEYOND = ["unknown Unicode character name", "too many", "nested too deeply", "Exceeds the limit"]


def verdict(text):
    try:
        ast.parse(text)
    except SyntaxError as error:
        return None if any(it in error.msg for it in BEYOND) else False
    return True


def damaged(text, rng):
    words = re.findall(r"\w+|\s+|.", text)
    at = rng.randrange(len(words))
    kind = rng.randrange(5)
    if kind == 0:
        del words[at]
    elif kind == 1:
        words[at : at + 2] = words[at : at + 2][::-1]
    elif kind == 2:
        words.insert(at, rng.choice(words))
    else:
        words[at : at + kind - 3] = [rng.choice(SPLINTERS)]
    return "".join(words)


def main(files, copies, seed):
    warnings.simplefilter("ignore")
    rng, paths = random.Random(seed), []
    for folder, below, names in os.walk(sysconfig.get_path("stdlib")):
        below[:] = [it for it in below if not it.endswith("-packages")]
        paths += [os.path.join(folder, it) for it in names if it.endswith(".py")]
    for path in rng.sample(sorted(paths), min(files, len(paths))):
        try:
            with tokenize.open(path) as file:
                text = file.read()
            nodes = ast.walk(ast.parse(text))
        except (SyntaxError, ValueError):
            continue
        print(json.dumps([path, text, True]))
        lines = text.split("\n")
        spans = [(it.lineno - 1, it.end_lineno) for it in nodes if isinstance(it, ast.stmt)]
        spans = [it for it in spans if it[1] - it[0] < 12]
        for start, end in rng.choices(spans, k=copies) if spans else []:
            copy = damaged(textwrap.dedent("\n".join(lines[start:end])) + "\n", rng)
            if (expected := verdict(copy)) is not None:
                print(json.dumps([copy, copy, expected]))


main(*map(int, sys.argv[1:]))
