"""Seeded damage to a good file: to its bytes, its words, its lines or its JSON."""

import json
import re

ODD_WORDS = [
    *(
        "",
        "0",
        "-0",
        "-1",
        "1e308",
        "-1e308",
        "1e-320",
        "1e999",
        "nan",
        "inf",
        "9" * 40,
        "0.5",
        "90",
        "180",
    ),
    *(
        "1,5",
        "1.2.3",
        "٣",
        "²",
        "½",
        "\0",
        '"',
        "'",
        "<",
        "&#0;",
        "\n",
        "\r",
        "\t",
        ";",
        "null",
        "é",
    ),
    *("0000-00-00", "9999-12-31T23:59:59-23:59", "24:61", "1e-30 ft", "1e30 kt", "x" * 5000),
]
ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1,
    1e308,
    1e-308,
    1e15,
    1e-15,
    [],
    {},
    [[]],
    [None],
    {"": {}},
    "\ud800",
    *ODD_WORDS,
]
_WORD = re.compile(rb"[\w.+-]+")


def mutated(content, chance):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        content = (
            chance.choice([_bytes, _word, _word, _lines, _json, _json])(content, chance) or b" "
        )
    return content


def _bytes(content, chance):
    start = chance.randrange(len(content))
    end = start + chance.choice([0, 1, 1, 4, 64, len(content)])
    return content[:start] + chance.randbytes(chance.choice([0, 1, end - start])) + content[end:]


def _word(content, chance):
    if not (words := list(_WORD.finditer(content))):
        return content
    word = chance.choice(words)
    other = chance.choice([chance.choice(ODD_WORDS).encode(), chance.choice(words)[0]])
    if chance.random() < 0.15:
        return content.replace(word[0], other)
    return content[: word.start()] + other + content[word.end() :]


def _lines(content, chance):
    lines = content.splitlines(keepends=True)
    lines[chance.randrange(len(lines))] = chance.choice(lines) * chance.choice([0, 1, 2])
    return b"".join(lines)


def _json(content, chance):
    first, *rest = content.split(b"\n")
    try:
        root = [json.loads(first)]
    except (ValueError, RecursionError):
        return _word(content, chance)
    places = list(_places(root))
    (parent, key), (other, other_key) = chance.choice(places), chance.choice(places)
    if isinstance(parent, dict) and chance.random() < 0.2:
        del parent[key]
    else:
        value = other[other_key] if chance.random() < 0.3 else chance.choice(ODD_VALUES)
        parent[key] = json.loads(json.dumps(value))
    return b"\n".join([json.dumps(root[0]).encode(), *rest])


def _places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])
