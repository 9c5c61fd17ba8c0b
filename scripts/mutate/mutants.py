"""Makes one-line changes to C source, of the kinds that a programmer makes by mistake."""
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SWAPS = {
    "==": ["!="], "!=": ["=="], "<": ["<=", ">="], "<=": ["<", ">"], ">": [">=", "<="], ">=": [">", "<"],
    "&&": ["||"], "||": ["&&"], "+": ["-"], "-": ["+"], "*": ["/"], "/": ["*"], "%": ["/"], "&": ["|"], "|": ["&"],
    "^": ["|"], "<<": [">>"], ">>": ["<<"], "+=": ["-="], "-=": ["+="], "|=": ["&="], "&=": ["|="], "^=": ["|="],
}
WORDS = {"true": "false", "false": "true", "AS_NOTE": "AS_WARNING", "AS_WARNING": "AS_ERROR", "AS_ERROR": "AS_WARNING"}

NOT_CODE = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|^[ \t]*#[ \t]*(?!define)[^\n]*""", re.S | re.M)
# The source is formatted, so an operator that has two operands has a space on each side.
OPERATOR = re.compile(r"(?<= )[-+*/%&|^<>=!]{1,2}(?= |$)")
NUMBER = re.compile(r"(?<![\w.])(?:0x[0-9A-F]+|\d+)(?=U?(?![\w.]))")
NEGATION = re.compile(r"!(?=[\w(*])")
WORD = re.compile(r"\b(?:" + "|".join(WORDS) + r")\b")
STATEMENT = re.compile(r"^ +(?!return )(?:[\w.>*\[\]+-]+(?: [-+|&^]?= .*|\(.*\))?|return);$")


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int  # from 1
    before: str
    after: str

    def source(self) -> str:
        lines = self.path.read_text().split("\n")
        lines[self.line - 1] = self.after
        return "\n".join(lines)

    def __str__(self) -> str:
        return f"{self.path}:{self.line}\n  - {self.before.strip()}\n  + {self.after.strip()}"


def other_numbers(text: str) -> list[str]:
    value = int(text, 0) if text.startswith("0x") else int(text)
    others = {value + 1, abs(value - 1), 2 * value} - {value}
    return [f"0x{other:02X}" if text.startswith("0x") else str(other) for other in sorted(others)]


def changes(code: str) -> Iterator[tuple[tuple[int, int], list[str]]]:
    """Gives each place in a line that can be changed, with what can go there."""
    yield from ((match.span(), SWAPS[match[0]]) for match in OPERATOR.finditer(code) if match[0] in SWAPS)
    yield from ((match.span(), other_numbers(match[0])) for match in NUMBER.finditer(code))
    yield from ((match.span(), [""]) for match in NEGATION.finditer(code))
    yield from ((match.span(), [WORDS[match[0]]]) for match in WORD.finditer(code))
    if STATEMENT.match(code) and code.count("(") == code.count(")"):
        yield (len(code) - len(code.lstrip()), len(code)), [";"]


def random_mutants(paths: list[Path], seed: int) -> Iterator[Mutant]:
    """Takes the lines that can be changed in a random order, and makes one random change to each."""
    lines = []
    for path in sorted(paths):
        text = path.read_text()
        code = NOT_CODE.sub(lambda match: re.sub(r"[^\n]", "@", match[0]), text)
        for number, (line, bare) in enumerate(zip(text.split("\n"), code.split("\n")), 1):
            if places := list(changes(bare)):
                lines.append((path, number, line, places))
    chance = random.Random(seed)
    chance.shuffle(lines)
    for path, number, line, places in lines:
        (start, end), choices = chance.choice(places)
        yield Mutant(path, number, line, line[:start] + chance.choice(choices) + line[end:])
