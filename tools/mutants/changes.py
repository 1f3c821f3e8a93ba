"""Makes small, mechanical changes to C source, of the kinds that people make by mistake."""

import re
from typing import Iterator, NamedTuple, Sequence

TOKEN = re.compile(r'(?s)/\*.*?\*/|"(?:\\.|[^"\\])*"|\w+|->|<<=?|>>=?|&&|\|\||\+\+|--'
                   r"|[-+*/%&|^<>=!]=|\S")
DECLARATION = re.compile(r"(const |struct |enum )*\w+ \**\w+ =")
ONLY_TELLS = {"explain", "announce", "fail"}  # their arguments are words for people

OTHER_OPERATORS = {
    "<": ["<=", ">"], "<=": ["<", ">"], ">": [">=", "<"], ">=": [">", "<"], "==": ["!="],
    "!=": ["=="], "&&": ["||"], "||": ["&&"], "+": ["-"], "-": ["+"], "*": ["/"], "/": ["%"],
    "%": ["/"], "<<": [">>"], ">>": ["<<"], "&": ["|"], "|": ["&"], "|=": ["=", "&="],
    "&=": ["=", "|="], "+=": ["=", "-="], "++": ["--"],
}
OTHER_WORDS = {
    "true": ["false"], "false": ["true"], "continue": ["break"], "break": ["continue"],
    "MIN": ["MAX"], "MAX": ["MIN"], "while": ["if"], "!": [""], "~": [""],
}
FAMILIES = [  # names that are easily taken for each other
    ["FAULT_HANDLED", "FAULT_NOT_MAPPED", "FAULT_STACK_OVERFLOW", "FAULT_FORBIDDEN"],
    ["FAULT_NO_MEMORY", "FAULT_DISK_FULL", "FAULT_PAST_END"],
    ["PTE_PRESENT", "PTE_HIDDEN", "PTE_SWAPPED"], ["PTE_WRITABLE", "PTE_USER"],
    ["PTE_ACCESSED", "PTE_DIRTY"], ["REMOVED_AS_VICTIM", "REMOVED_FOR_GOOD"],
    ["PROT_READ", "PROT_NONE", "PROT_WRITE"], ["frame_referenced", "frame_modified"],
    ["frame_evictable", "frame_in_use"], ["readable", "writable"], ["referenced", "modified"],
    ["parent", "child"], ["copy", "shared"], ["start", "end"],
]
SIZES = {"STACK_SLACK", "STACK_GUARD", "STACK_LIMIT", "PAGE_SIZE", "PAGE_SHIFT", "TABLE_SPAN",
         "TABLE_ENTRIES", "CLASSES"}
OPENERS, CLOSERS = set("([{"), set(")]}")


class Token(NamedTuple):
    text: str
    start: int
    end: int


class Change(NamedTuple):
    start: int
    end: int
    text: str

    def made_to(self, source: str) -> str:
        return source[:self.start] + self.text + source[self.end:]


def changes(source: str, start: int, end: int) -> list[Change]:
    """To the statements between the two offsets."""
    tokens = _tokens(source, start, end)
    return sorted({*_to_words(tokens), *_to_conditions(tokens),
                   *_to_statements(source, tokens)})


def without_comments(source: str) -> str:
    """Everything else stays at its offset."""
    return re.sub(r"(?s)/\*.*?\*/", lambda comment: " " * len(comment[0]), source)


def call_spans(source: str, start: int, end: int) -> Iterator[tuple[str, int, int]]:
    """Each call between the two offsets: the function's name, and where the call starts and ends.
    """
    tokens = _tokens(source, start, end)
    for at, (name, opener) in enumerate(zip(tokens, tokens[1:])):
        if name.text.isidentifier() and opener.text == "(":
            yield name.text, name.start, tokens[_closer(tokens, at + 1)].end


def _tokens(source: str, start: int, end: int) -> list[Token]:
    tokens = [Token(found[0], *found.span()) for found in TOKEN.finditer(source, start, end)
              if not found[0].startswith("/*")]
    for at in reversed(range(len(tokens))):
        if tokens[at].text in ONLY_TELLS:
            del tokens[at + 2:_closer(tokens, at + 1)]
    return tokens


def _closer(tokens: Sequence[Token], opener: int) -> int:
    depth = 0
    for at in range(opener, len(tokens)):
        depth += (tokens[at].text in OPENERS) - (tokens[at].text in CLOSERS)
        if depth == 0:
            return at
    raise ValueError("a bracket is never closed")


def _to_words(tokens: Sequence[Token]) -> Iterator[Change]:
    for word, start, end in tokens:
        others = [*OTHER_OPERATORS.get(word, []), *OTHER_WORDS.get(word, []),
                  *(family[family.index(word) - 1] for family in FAMILIES if word in family)]
        if word in SIZES or re.fullmatch(r"\d+u?", word):
            others += [f"({word} + 1)", f"({word} - 1)"]
        if word.startswith("STACK_"):
            others.append(f"({word} * 100)")
        yield from (Change(start, end, other) for other in others)


def _to_conditions(tokens: Sequence[Token]) -> Iterator[Change]:
    """Makes each condition always true and always false, and leaves out each side of && || |."""
    for at, token in enumerate(tokens):
        if token.text == "if":
            start, end = tokens[at + 1].end, tokens[_closer(tokens, at + 1)].start
            yield from (Change(start, end, "true"), Change(start, end, "false"))
        if token.text in ("&&", "||", "|"):
            ends = {"=", "|=", "?", ":", ",", ";", "return", "&&", "||", token.text}
            first, last = (_operand_end(tokens, at, step, ends) for step in (-1, 1))
            yield Change(tokens[first].start, tokens[at + 1].start, "")
            yield Change(tokens[at - 1].end, tokens[last].end, "")


def _operand_end(tokens: Sequence[Token], at: int, step: int, ends: set[str]) -> int:
    depth = 0
    while True:
        text = tokens[at + step].text
        depth += step * ((text in OPENERS) - (text in CLOSERS))
        if depth < 0 or (depth == 0 and text in ends):
            return at
        at += step


def _to_statements(source: str, tokens: Sequence[Token]) -> Iterator[Change]:
    """Leaves out each statement, and swaps each with the next, unless one is a declaration."""
    for block in _blocks(tokens):
        spans = [(tokens[first].start, tokens[last].end) for first, last in block
                 if tokens[first].text not in ONLY_TELLS - {"fail"}]
        for start, end in spans:
            yield Change(start, end, ";")
        for (start, middle), (second, end) in zip(spans, spans[1:]):
            if not DECLARATION.match(source, start) and not DECLARATION.match(source, second):
                yield Change(start, end, f"{source[second:end]} {source[start:middle]}")


def _blocks(tokens: Sequence[Token]) -> list[list[tuple[int, int]]]:
    """Each list of statements, as the places of their first and last tokens."""
    found: list[list[tuple[int, int]]] = []

    def block(at: int, end: int) -> None:
        statements = []
        while at < end:
            statements.append((at, statement(at)))
            at = statements[-1][1] + 1
        found.append(statements)

    def statement(at: int) -> int:
        word = tokens[at].text
        if word == "{":
            block(at + 1, _closer(tokens, at))
            return _closer(tokens, at)
        if word in ("if", "while") or word.startswith("for"):
            last = statement(_closer(tokens, at + 1) + 1)
            has_else = word == "if" and last + 1 < len(tokens) and tokens[last + 1].text == "else"
            return statement(last + 2) if has_else else last
        while tokens[at].text != ";":
            at = (_closer(tokens, at) if tokens[at].text in OPENERS else at) + 1
        return at

    block(0, len(tokens))
    return found
