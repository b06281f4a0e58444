"""Reads YAML as plain data, within limits, remembering the line that each value came from."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

import yaml

from apps.engine.errors import SpecError

MEGABYTE: Final = 1024 * 1024
DEEPEST: Final = 20
MOST_REPEATED: Final = 20_000
"""Values that aliases may add to a file."""

_PLAIN_TYPES: Final = {
    "bool": r"true|false|True|False",
    "int": r"-?(0|[1-9][0-9]{0,17})",
    "float": r"-?[0-9]+\.[0-9]+(e[-+][0-9]+)?",
    "null": r"~|null|",
    "merge": r"<<",
}


class FileError(Exception):
    """A file that cannot be used. The message names the file, the line and the cause."""

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(f"{name}, line {line}: {cause}" if line else f"{name}: {cause}")


class _Loader(yaml.CSafeLoader):
    """Leaves `09:30`, `on` and `no` as the text that they look like."""

    yaml_implicit_resolvers: Any = {  # noqa: RUF012 - PyYAML reads this from the class
        None: [
            (f"tag:yaml.org,2002:{kind}", re.compile(f"({pattern})$"))
            for kind, pattern in _PLAIN_TYPES.items()
        ]
    }


class Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class Document:
    name: str
    data: dict[str, Any]
    root: yaml.Node

    def error(self, error: SpecError) -> FileError:
        node, line = self.root, self.root.start_mark.line
        for step in error.path:
            if isinstance(node, yaml.MappingNode):
                pair = next(((k, v) for k, v in node.value if k.value == str(step)), None)
                if pair is None:
                    break
                node, line = pair[1], pair[0].start_mark.line
            elif (
                isinstance(node, yaml.SequenceNode)
                and isinstance(step, int)
                and step < len(node.value)
            ):
                node = node.value[step]
                line = node.start_mark.line
        return FileError(self.name, line + 1, error.cause)


def read(path: Path, megabytes: int = 1) -> Document:
    try:
        with path.open("rb") as file:
            raw = file.read(megabytes * MEGABYTE + 1)
    except OSError as error:
        raise FileError(str(path), None, f"cannot be read ({error.strerror})") from None
    return from_bytes(raw, str(path), megabytes)


def from_bytes(raw: bytes, name: str, megabytes: int = 1) -> Document:
    if len(raw) > megabytes * MEGABYTE:
        raise FileError(name, None, f"is larger than the limit of {megabytes} MB")
    return parse(_decode(raw, name), name)


def dump(data: dict[str, Any]) -> str:
    return yaml.dump(
        data, Dumper=Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )


def parse(text: str, name: str) -> Document:
    try:
        _check_shape(text, name)
        loader = _Loader(text)
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise FileError(name, 1, "should hold a set of keys and values")
        _check_keys(root, name, set())
        return Document(name, loader.construct_document(root), root)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = ", ".join(filter(None, [error.context, error.problem]))
        raise FileError(
            name, mark.line + 1 if mark else None, f"is not valid YAML: {cause}"
        ) from None
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise FileError(
            name, line, "holds a control character, which YAML does not allow"
        ) from None


def _decode(raw: bytes, name: str) -> str:
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise FileError(name, line, "is not UTF-8 text. Save it as UTF-8") from None


def _check_shape(text: str, name: str) -> None:
    """Goes by the event stream, so that nothing is built until the file is known to be tame."""
    sizes: dict[str, int] = {}
    opened: list[tuple[str | None, int]] = []
    count = repeated = 0
    for event in yaml.parse(text, _Loader):
        line, count = event.start_mark.line + 1 if event.start_mark else None, count + 1
        if getattr(event, "tag", None):
            raise FileError(name, line, "uses a YAML tag. Only plain data is allowed")
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor or ""] = count - start
        elif isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in opened):
                raise FileError(name, line, "has an alias that refers to itself")
            size = sizes.get(event.anchor or "", 1)
            count, repeated = count + size, repeated + size
        if len(opened) > DEEPEST:
            raise FileError(name, line, f"is nested more than {DEEPEST} levels deep")
        if repeated > MOST_REPEATED:
            raise FileError(
                name, line, f"has aliases that repeat more than {MOST_REPEATED:,} values"
            )


def _check_keys(node: yaml.Node, name: str, seen: set[int]) -> None:
    if id(node) in seen or isinstance(node, yaml.ScalarNode):
        return
    seen.add(id(node))
    keys: set[str] = set()
    for item in node.value:
        if isinstance(node, yaml.SequenceNode):
            _check_keys(item, name, seen)
            continue
        key, value = item
        if not isinstance(key, yaml.ScalarNode) or not key.tag.endswith(("str", "merge")):
            raise FileError(name, key.start_mark.line + 1, "has a key that is not a word")
        if key.value in keys:
            raise FileError(
                name, key.start_mark.line + 1, f"the key '{key.value:.40}' is given twice"
            )
        keys.add(key.value)
        _check_keys(value, name, seen)
