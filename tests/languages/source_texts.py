"""The strings in the program's source, read once for all tests of its texts."""

import ast
from functools import cache
from typing import NamedTuple

from resources.languages.update import KEYWORDS, SOURCE

_STRINGS = (ast.Constant, ast.JoinedStr)
_WITHOUT_TEXT = (ast.Name, ast.arg, ast.expr_context, ast.operator, ast.Import, ast.ImportFrom)


class Mark(NamedTuple):
    """A call that marks texts. `texts` are its arguments that should be literals."""

    place: str
    function: str
    texts: list[ast.expr]
    call: ast.Call
    in_f_string: bool

    @property
    def literals(self):
        return [text.value for text in self.texts if isinstance(text, ast.Constant)]


class Source(NamedTuple):
    marks: list[Mark]
    unmarked: list[tuple[str, str]]  # each with its place


def read(code, name=""):
    found = Source([], [])

    def visit(node, in_f_string):
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return  # a docstring
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            found.unmarked.append((f"{name}:{node.lineno}", node.value))
        elif isinstance(node, ast.Call):
            function = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            if function in KEYWORDS and (function != "translate" or isinstance(node.func, ast.Name)):
                texts = [arg for at, arg in enumerate(node.args, 1) if at in KEYWORDS[function]]
                found.marks.append(Mark(f"{name}:{node.lineno}", function, texts, node, in_f_string))
                children = [child for child in children if not (child in texts and isinstance(child, _STRINGS))]
        for child in children:
            if not isinstance(child, _WITHOUT_TEXT):
                visit(child, in_f_string or isinstance(node, ast.JoinedStr))

    visit(ast.parse(code), False)
    return found


@cache
def whole_source():
    paths = (path for path in SOURCE.rglob("*.py") if not {"kernels", "mip"} & set(path.relative_to(SOURCE).parts))
    parts = [read(path.read_text("utf-8"), path.relative_to(SOURCE).as_posix()) for path in paths]
    return Source([mark for part in parts for mark in part.marks], [text for part in parts for text in part.unmarked])
