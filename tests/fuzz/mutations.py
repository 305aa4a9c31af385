"""Changes that keep most of a file's form, so that they reach the code behind the parser."""

import re

NUMBERS = [
    *(b"%d" % each for each in (0, 1, -1, 2, 3, 7, 8, 9, 64, 65, 999, 2**31, 2**63, 10**18)),
    *(b"-1000000000000000000", b"9" * 400, b"1.5", b"1E999", b"-1E308", b"1E-999", b"nan", b"inf"),
    *(b"16#FF#", b'"N/A"', b"UNK", b'""', b"(1, 2)", b"[]", b"true", b"1,5", b"007", b"\xb2", b""),
]
_NUMBER = re.compile(rb"(?<![\w.])-?[0-9]+(?:\.[0-9]+)?")
_WORD = re.compile(rb"\"[^\"\n]*\"|'[^'\n]*'|[A-Za-z_][\w-]*")


def mutated(data, other, random, width=None):
    """One change to a number, a word or a line; `other` lends words and lines.

    With `width`, lines are pieces of that many bytes, and keep it.
    """
    lines, lent = _lines(data, width), _lines(other, width)
    index = random.randrange(len(lines))
    line = lines[index]
    match random.randrange(8):
        case 0 | 1 | 2:
            for _ in range(20):
                if _NUMBER.search(lines[index]):
                    break
                index = random.randrange(len(lines))
            changed = [_replaced(_NUMBER, lines[index], random.choice(NUMBERS), random)]
        case 3 | 4:
            words = _WORD.findall(random.choice(lent)) or NUMBERS
            changed = [_replaced(_WORD, line, random.choice(words), random)]
        case 5:
            changed = []
        case _:
            changed = [line, random.choice(lent)]
    lines[index : index + 1] = [each.ljust(width)[:width] if width else each for each in changed]
    return b"".join(lines)


def _lines(data, width):
    if width:
        return [data[at : at + width] for at in range(0, len(data), width)] or [b""]
    return data.splitlines(keepends=True) or [b""]


def _replaced(pattern, line, new, random):
    matches = list(pattern.finditer(line))
    if not matches:
        return line
    match = random.choice(matches)
    return line[: match.start()] + new + line[match.end() :]
