"""Finds the mistakes between keys in a spec that also has mistakes within keys, so that all show at once."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any, get_args

from pydantic import TypeAdapter, ValidationError

from cadgen.errors import Problem
from cadgen.spec.base import Section
from cadgen.spec.names import closest
from cadgen.spec.quantities import Reading

KeyPath = tuple[int | str, ...]


def section_in(annotation: Any) -> type[Section] | None:
    """The table class inside an annotation such as `tuple[Segment, ...] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(section_in, get_args(annotation))), None)


def problems_among_sound_keys(
    section: type[Section], data: dict[str, Any], reading: Reading
) -> Iterator[tuple[KeyPath, Problem]]:
    """Each table's `problems`, as far as it gets before it needs a key that is itself mistaken."""
    tables: list[tuple[KeyPath, Section]] = []
    _salvage(section, data, reading, (), tables)
    for path, table in tables:
        with suppress(AttributeError, TypeError, ValueError, ArithmeticError, AssertionError):
            for problem in table.problems():
                yield path, problem


def _salvage(
    section: type[Section], data: dict[str, Any], reading: Reading, path: KeyPath, tables: list[tuple[KeyPath, Section]]
) -> Section:
    """The table with its sound keys only; asking it for another raises `AttributeError`."""
    sound: dict[str, Any] = {}
    meant = set()
    for written, value in data.items():
        key = section.key_named(written)
        meant.add(key or closest(written, section.model_fields))
        if key is None:
            continue
        field = section.model_fields[key]
        field_type: Any = Annotated[field.annotation, field]
        try:
            sound[key] = TypeAdapter(field_type).validate_python(value, context=reading)
        except ValidationError:
            inner = section_in(field.annotation)
            if inner and isinstance(value, dict):
                sound[key] = _salvage(inner, value, reading, (*path, key), tables)
            elif inner and isinstance(value, list) and _are_few_tables(value):
                sound[key] = tuple(_salvage(inner, v, reading, (*path, key, n), tables) for n, v in enumerate(value))
    table = section.model_construct(**sound)
    for key in meant - {None} - set(sound):
        table.__dict__.pop(str(key), None)
        table.model_fields_set.add(str(key))
    tables.append((path, table))
    return table


def _are_few_tables(values: list[Any]) -> bool:
    """A list far over its limit has its own message, and is not worth the time."""
    return len(values) <= 100 and all(isinstance(value, dict) for value in values)
