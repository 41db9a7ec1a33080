"""Reads a spec file into plain data, and explains what is not TOML."""

import re
import tomllib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from cadgen.errors import Problem, SpecError
from cadgen.limits import SPEC_BYTES
from cadgen.spec.text import decode, read_bytes

# A string that is never closed runs on to the end, so that the search does not start again at each of its quotes.
_STRING_OR_COMMENT = re.compile(
    "|".join(
        [r'"""(?:\\.?|[^\\])*?(?:"""|\Z)', r"'{3}.*?(?:'{3}|\Z)", r'"(?:\\.|[^"\\\n])*"?', r"'[^'\n]*'?", r"#[^\n]*"]
    ),
    re.DOTALL,
)

# The time that tomllib takes over a dotted key grows as the square of its parts.
_ENDLESS_KEY = re.compile(r'(?:\.[\w\- \t"]*+){50}')

# Web pages and Chinese keyboards leave these where a space was meant.
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200b\u202f\u2060\u3000]")

# What a line shows outside its strings and comments, and what that means. Each is a mistake in any spec.
_CAUSES = tuple(
    (re.compile(pattern), cause)
    for pattern, cause in (
        (r"[“”„‘’«»]", 'has the curly quote {0}, as word processors make them: use the straight one, "'),
        (r"[！-～、。【】]", "has the full-width character {0}: type it again with the keyboard set to English"),
        (r"[−–—]", "has the dash {0} for a minus sign: use -"),
        (r"=\s*([-+]?\d+,\d+)\s*(?:[,}]|$)", "has {1}, with a decimal or thousands comma: write numbers as 1234.5"),
        (r"=\s*([-+]?\d+\.(?!\d)|[-+]?\.\d+)", "has {1}: a number needs a digit on each side of its point"),
        (r"=\s*(True|False|TRUE|FALSE)\b", "has {1}: write true and false in lower case"),
        (r"=\s*([-+]?\d[\d. /]*(?:(?:mm|cm|m|inch|in|deg|rad)\b|°|/\d+))", 'has {1} without quotes: write "{1}"'),
        (r"=\s*(?!(?:true|false|inf|nan)\b)([^\W\d][\w. -]*?)\s*(?:[,}]|$)", 'has {1} without quotes: write "{1}"'),
        (r"^\s*(\w+(?: \w+)+)\s*=", "has spaces in the key {1}: join its words with _"),
        (r"^\s*```", "has the ``` of a Markdown code block: remove the line"),
        (r"^\s*\w+\s*:", "has a colon after its key: use ="),
    )
)

# [3,5, 2,2] is good TOML for four numbers, but its spacing says that 3.5 and 2.2 may be meant.
_NUMBER_LIST = re.compile(r"\[[-+\d,\s]*\]")

_MOST_LINES = 20


def read_spec_text(path: Path) -> str:
    try:
        return decode(read_bytes(path, SPEC_BYTES))
    except SpecError as error:
        raise SpecError(error.problems, path) from None


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """Raises `SpecError` with the line and the cause of each mistake that it can tell."""
    code = _STRING_OR_COMMENT.sub(_blanked, text)
    odd = {match.start() for match in _ODD_SPACES.finditer(code)}
    text = "".join(" " if index in odd else character for index, character in enumerate(text)) if odd else text
    if endless := _ENDLESS_KEY.search(code):
        raise SpecError.at(_line_of(endless), "has a key of more than 50 parts, which no spec has", path)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SpecError(_explain(str(error), _ODD_SPACES.sub(" ", code)), path) from None
    except (RecursionError, ValueError):
        raise SpecError.at("", "has brackets nested too deep, or a number too long, to be a spec", path) from None
    if problems := list(islice(_ambiguous_lists(code), _MOST_LINES)):
        raise SpecError(problems, path)
    return data


def _line_of(match: re.Match[str]) -> str:
    number = match.string.count("\n", 0, match.start()) + 1
    return f"line {number}"


def _blanked(match: re.Match[str]) -> str:
    """Keeps every position and line in place, but leaves nothing of a string or a comment to be misread."""
    return re.sub(r"[^\n]", " " if match[0].startswith("#") else '"', match[0])


def _explain(complaint: str, code: str) -> list[Problem]:
    problems = {}
    for number, line in enumerate(code.split("\n"), 1):
        for pattern, cause in _CAUSES:
            if match := pattern.search(line[:1000]):
                problems[number] = Problem(f"line {number}", cause.format(match[0], *match.groups()))
                break
        if len(problems) == _MOST_LINES:
            break
    what, _, where = complaint.partition(" (at ")
    place = re.match(r"line (\d+)", where)
    number = int(place[1]) if place else code.rstrip().count("\n") + 1
    problems.setdefault(number, Problem(f"line {number}", f"is not valid TOML ({what.lower()}): {_cure(what)}"))
    return [problems[number] for number in sorted(problems)]


def _cure(complaint: str) -> str:
    if "overwrite" in complaint or "twice" in complaint or "Duplicate" in complaint:
        return "give each key and table only once"
    if "\\" in complaint and "escaped" in complaint:
        return "write a path with / or in single quotes"
    return "check its quotes, commas and brackets, and those of the line before"


def _ambiguous_lists(code: str) -> Iterator[Problem]:
    return (
        Problem(
            _line_of(match),
            f"has {pair[0]} in a list, which may be one number or two: write 1.5 for one, or 1, 5 for two",
        )
        for match in _NUMBER_LIST.finditer(code)
        if (pair := re.search(r"\b\d+,\d+", match[0])) and re.search(r",\s+[-+\d]", match[0])
    )
