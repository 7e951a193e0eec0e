"""The author's own macros and environments. Only simple ones are expanded; the others stay unknown."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactbounds.manuscript.tex.stream import Builtin, LineEnd, Stream, spelled
from exactbounds.tex import is_macro

_NEW = ("\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareRobustCommand", "\\newrobustcmd")
_DEF = ("\\def", "\\gdef", "\\edef", "\\xdef")
_XPARSE = tuple(f"\\{verb}DocumentCommand" for verb in ("New", "Renew", "Provide", "Declare"))
_ENVIRONMENT = ("\\newenvironment", "\\renewenvironment")
DEFINING = {*_NEW, *_DEF, *_XPARSE, *_ENVIRONMENT, "\\let", "\\DeclareMathOperator", "\\DeclarePairedDelimiter"}
_PROGRAMMING = re.compile(
    r"\\(?:[A-Za-z]*@|csname|expandafter|futurelet|noexpand|catcode|loop|afterassignment|aftergroup|the"
    r"|if(?:x|num|dim|case|cat|odd|thenelse)?)(?![A-Za-z])|\\[A-Za-z]*@"
)


class Macro(NamedTuple):
    """`default` is the optional first argument's. A macro that is not `simple` is never expanded."""

    body: tuple[str, ...] = ()
    parameters: int = 0
    default: tuple[str, ...] | None = None
    simple: bool = True

    def expansion(self, stream: Stream) -> list[str]:
        arguments: list[Sequence[str]] = []
        if self.default is not None:
            given = stream.option()
            arguments.append(self.default if given is None else given)
        arguments += [stream.argument() for _ in range(self.parameters - len(arguments))]
        tokens: list[str] = []
        for token in self.body:
            if token[:2] == "##":
                tokens.append(token[1:])
            elif token[:1] == "#" and "1" <= token[1:] <= str(len(arguments)):
                tokens += arguments[int(token[1]) - 1]
            else:
                tokens.append(token)
        return tokens


class Macros:
    """The definitions in force. An environment's two halves are named 'begin NAME' and 'end NAME'."""

    def __init__(self) -> None:
        self.known: dict[str, Macro] = {}
        self._scopes: list[dict[str, Macro | None]] = []

    @property
    def depth(self) -> int:
        return len(self._scopes)

    def keep_scopes_open(self, depth: int) -> None:
        """Forget the deeper scopes, and keep what was defined in them."""
        del self._scopes[depth:]

    def open_scope(self) -> None:
        self._scopes.append({})

    def close_scope(self) -> None:
        for name, earlier in self._scopes.pop().items() if self._scopes else ():
            if earlier is None:
                self.known.pop(name, None)
            else:
                self.known[name] = earlier

    def define(self, name: str, macro: Macro, certain: bool, everywhere: bool = False) -> None:
        """A definition that may not take effect leaves an earlier, different one in doubt."""
        earlier = self.known.get(name)
        if not certain and earlier not in (None, macro):
            macro = Macro((*earlier.body, *macro.body) if earlier else (), simple=False)
        if everywhere:
            for scope in self._scopes:
                scope.pop(name, None)
        elif self._scopes:
            self._scopes[-1].setdefault(name, earlier)
        self.known[name] = macro

    def read(self, command: str, stream: Stream, certain: bool, everywhere: bool) -> list[str]:
        """Read one definition. Returns its body as it was written, since a mark may refer to it."""
        starred = stream.accept("*") if command not in (*_DEF, "\\let") else False
        name = spelled(stream.argument()).strip()
        if name in ("\\csname", "\\expandafter", ""):
            return []
        body: list[str] = []
        if command == "\\let":
            stream.accept("=")
            other = stream.take() if stream.peek() in ("{", "}") else "".join(stream.argument())
            macro = self.known.get(other) or Macro((Builtin(other),), simple=is_macro(other) and "@" not in other)
        elif command == "\\DeclarePairedDelimiter":
            macro = _macro(["\\left", *stream.argument(), "#1", "\\right", *stream.argument()], 1)
        elif command == "\\DeclareMathOperator":
            macro = _macro(["\\operatorname", "*" * starred + " ", "{", *stream.argument(), "}"], 0)
        else:
            parameters, default = _signature(command, stream)
            macro = _macro(body := stream.argument(), parameters, default)
        if command in ("\\edef", "\\xdef"):
            macro = self._expanded_now(macro)
        if command in _ENVIRONMENT:
            self.define(f"end {name}", _macro(stream.argument(), 0), certain)
            name = f"begin {name}"
        if not (name in self.known and command in ("\\providecommand", "\\ProvideDocumentCommand")):
            self.define(name, macro, certain, everywhere or command in ("\\gdef", "\\xdef"))
        return body

    def _expanded_now(self, macro: Macro) -> Macro:
        r"""\edef fixes the present values of the macros in it. One level is followed, and deeper ones are doubt."""
        inner = {token: self.known[token] for token in macro.body if token in self.known}
        if any(m.parameters or not m.simple or not self.known.keys().isdisjoint(m.body) for m in inner.values()):
            return macro._replace(simple=False)
        body = [part for token in macro.body for part in (inner[token].body if token in inner else [token])]
        return macro._replace(body=tuple(body)) if len(body) < 10_000 else Macro(simple=False)


def _signature(command: str, stream: Stream) -> tuple[int | None, list[str] | None]:
    """The number of parameters, or None if they are not plain ones, and the default of the first."""
    if command in _DEF:
        pattern = ""
        while stream.peek() not in ("{", "}", ""):
            pattern += stream.take()
        return (len(pattern) // 2 if "#1#2#3#4#5#6#7#8#9".startswith(pattern) else None), None
    if command in _XPARSE:
        found = re.fullmatch(r"(?:O\{([^{}\\]*)\})?(m*)", re.sub(r"[\s+]", "", spelled(stream.argument())))
        if not found:
            return None, None
        return len(found[2]) + (found[1] is not None), None if found[1] is None else [found[1]]
    count = spelled(stream.option() or ["0"]).strip()
    return (int(count) if re.fullmatch("[0-9]", count) else None), stream.option()


def _macro(body: list[str], parameters: int | None, default: list[str] | None = None) -> Macro:
    simple = parameters is not None and not _PROGRAMMING.search(spelled(body))
    return Macro(_on_one_line(body), parameters or 0, None if default is None else _on_one_line(default), simple)


def _on_one_line(tokens: list[str]) -> tuple[str, ...]:
    return tuple(" " if isinstance(token, LineEnd) else token for token in tokens if token)
