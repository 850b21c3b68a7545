"""`_native.pyi` is written by hand, for its types and comments. It must match the extension."""

import ast
import re
from pathlib import Path

import pytest

import permrank
import permrank._native as native

STUB = ast.parse((Path(permrank.__file__).parent / "_native.pyi").read_text("utf-8"))
CLASSES = [node for node in STUB.body if isinstance(node, ast.ClassDef)]
BODIES = {"module": (native, STUB)} | {
    node.name: (getattr(native, node.name), node) for node in CLASSES
}

every_body = pytest.mark.parametrize("name", BODIES)


def declared(body):
    for node in body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.AnnAssign):
            yield node.target.id
        elif isinstance(node, ast.Assign):
            yield node.targets[0].id


def public(names):
    return {name for name in names if not name.startswith("_")}


@every_body
def test_the_same_names(name):
    owner, node = BODIES[name]
    assert public(declared(node.body)) == public(vars(owner))


@pytest.mark.parametrize("node", CLASSES, ids=lambda node: node.name)
def test_the_same_bases(node):
    bases = [ast.unparse(base).removeprefix("enum.") for base in node.bases] or ["object"]
    assert [base.__name__ for base in getattr(native, node.name).__bases__] == bases


def test_the_same_numbers_of_arguments():
    stated, bound = {}, {}
    for name, (owner, node) in BODIES.items():
        for function in node.body:
            is_call = isinstance(function, ast.FunctionDef)
            if is_call and "property" not in map(ast.unparse, function.decorator_list):
                arguments = function.args.posonlyargs + function.args.args
                stated[name, function.name] = sum(each.arg != "self" for each in arguments)
                signature = getattr(owner, function.name).__doc__.splitlines()[0]
                bound[name, function.name] = len(re.findall(r"\barg\d*:", signature))
    assert len(stated) > 80
    assert stated == bound
