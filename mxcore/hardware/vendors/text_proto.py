"""A protocol buffer's text format, read without its schema into what its JSON would hold."""

import re
from collections.abc import Collection
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit

_TOKEN = re.compile(r"""\#.*|//.*|("(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[\w.+-]++|\S)""")
_CLOSING = {"{": "}", "<": ">", "[": "]"}
_TOKENS_PER_QUBIT = 200


def parse(name: str, text: str, repeated: Collection[str]) -> dict[str, Any]:
    """The fields in `repeated` become lists. Every plain value is a string."""
    try:
        return _TextProtoReader(name, text, repeated).message("", 1)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply.") from None


class _TextProtoReader:
    def __init__(self, name: str, text: str, repeated: Collection[str]) -> None:
        self._name, self._text, self._repeated = name, text, repeated
        self._tokens = enumerate((found for found in _TOKEN.finditer(text) if found[1]), 1)
        self._token, self._at = "", 0
        self._advance()

    def message(self, closing: str, depth: int) -> dict[str, Any]:
        check_limit("nesting", depth, f"{self._name} is nested too deeply")
        fields: dict[str, Any] = {}
        while not self._skip(closing):
            if not self._token.isidentifier():
                raise self._unexpected(f"a field's name or {closing}" if closing else "a field's name")
            key = self._advance()
            self._skip(":")
            values = self._list(depth) if self._skip("[") else [self._value(depth)]
            if key in self._repeated:
                fields.setdefault(key, []).extend(values)
            elif values:
                fields[key] = values[-1]
            self._skip(",", ";")
        return fields

    def _list(self, depth: int) -> list[Any]:
        values = []
        while not self._skip("]"):
            values.append(self._value(depth))
            self._skip(",")
        return values

    def _value(self, depth: int) -> Any:
        if self._token in ("{", "<"):
            return self.message(_CLOSING[self._advance()], depth + 1)
        if re.match(r"[\w.+-]", self._token):
            return self._advance()
        pieces = []
        while len(self._token) > 1 and self._token[0] in "\"'":  # neighbouring strings are one
            pieces.append(self._advance()[1:-1])
        if not pieces:
            raise self._unexpected("a value")
        return "".join(pieces)

    def _advance(self) -> str:
        """Returns the token that was current. The end of the text is an empty one."""
        passed = self._token
        count, found = next(self._tokens, (0, None))
        self._token, self._at = (found[1], found.start()) if found else ("", len(self._text))
        if count % 1000 == 0:
            what = f"{self._name} has over {_TOKENS_PER_QUBIT} words and marks for each qubit allowed"
            check_limit("qubits", count / _TOKENS_PER_QUBIT, what)
        return passed

    def _skip(self, *tokens: str) -> bool:
        if is_there := self._token in tokens:
            self._advance()
        return is_there

    def _unexpected(self, wanted: str) -> InputError:
        line = self._text.count("\n", 0, self._at) + 1
        found = quoted(self._token) if self._token else "the end of the file"
        return InputError(f"{self._name}, line {line}: expected {wanted}, but found {found}.")
