"""Seeds slips in the text of a domain: drops an effect, a law or an initial fact, or adds a condition."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

# So many of the conditions that could be added to a law are tried.
CONDITIONS_FOR_A_LAW = 3


class Kind(Enum):
    EFFECT = "Drop an effect"
    LAW = "Drop a law"
    FACT = "Drop an initial fact"
    CONDITION = "Add a condition"


@dataclass(frozen=True)
class Piece:
    """A stretch of a text."""

    whole: str
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end]

    @property
    def lines(self) -> range:
        return range(self.whole.count("\n", 0, self.start) + 1, self.whole.count("\n", 0, self.end) + 2)

    def cut(self, start: int, end: int) -> "Piece":
        """Without the spaces at its ends."""
        text = self.text[start:end]
        first = self.start + start + len(text) - len(text.lstrip())
        return Piece(self.whole, first, first + len(text.strip()))

    def split(self, separator: str) -> list["Piece"]:
        """At the matches of a regular expression that are outside all brackets."""
        depths = [0]
        for character in self.text:
            depths.append(depths[-1] + (character in "([{") - (character in ")]}"))
        gaps = [match.span() for match in re.finditer(separator, self.text) if depths[match.start()] == 0]
        starts, ends = [0, *(end for _, end in gaps)], [*(start for start, _ in gaps), len(self.text)]
        return [self.cut(start, end) for start, end in zip(starts, ends)]

    def inside(self) -> "Piece":
        """What stands between its first bracket and its last character."""
        return self.cut(min(self.text.index(bracket) for bracket in "([" if bracket in self.text) + 1, len(self.text) - 1)

    def replaced(self, text: str) -> str:
        """The whole text, in which all else keeps its line."""
        return self.whole[: self.start] + text + "\n" * self.text.count("\n") + self.whole[self.end :]


@dataclass(frozen=True)
class Slip:
    kind: Kind
    # The file with the slip in it.
    text: str
    # The fluent that is at fault, or the action that has lost its law.
    name: str
    # Of the statement that was changed, unless it is gone.
    lines: range = range(0)


def name_in(piece: Piece | str) -> str:
    text = piece if isinstance(piece, str) else piece.text
    words = re.findall(r"(?<![\w?:])[a-z]\w*(?:-\w+)*", text)
    return next((word for word in words if word not in ("neg", "not", "default", "caused")), "")


def without_comments(text: str, mark: str) -> str:
    return re.sub(f"{mark}(?! language).*", "", text)


def statements(text: str) -> list[Piece]:
    """Each without its full stop."""
    blanked = re.sub("%.*", lambda comment: " " * len(comment[0]), text)
    pieces = Piece(blanked, 0, len(text)).split(r"(?<!\.)\.(?=\s|$)")
    return [Piece(text, piece.start, piece.end) for piece in pieces if piece.text]


def dropping(kind: Kind, statement: Piece, items: list[Piece]) -> Iterator[Slip]:
    """Drops each of the `items` of a list in turn, and the statement with the only one."""
    if len(items) == 1:
        yield Slip(kind, Piece(statement.whole, statement.start, statement.end + 1).replaced(""), name_in(items[0]))
        return
    for position, item in enumerate(items):
        start, end = (items[position - 1].end, item.end) if position else (item.start, items[1].start)
        yield Slip(kind, Piece(item.whole, start, end).replaced(""), name_in(item), statement.lines)


def adding(statement: Piece, offset: int, template: str, conditions: list[str], variable: str) -> Iterator[Slip]:
    """Inserts some of the `conditions` whose variables the statement has. The choice depends only on its text."""
    known = set(re.findall(variable, statement.text))
    fitting = sorted({text for text in conditions if set(re.findall(variable, text)) <= known and text not in statement.text})
    for condition in random.Random(statement.text).sample(fitting, min(len(fitting), CONDITIONS_FOR_A_LAW)):
        text = Piece(statement.whole, offset, offset).replaced(template.format(condition))
        yield Slip(Kind.CONDITION, text, name_in(condition), statement.lines)


CAPITALISED = r"\b[A-Z]\w*"


def comparisons_and_literals(pieces: list[Piece], fluents: set[str], sign: str) -> list[str]:
    """Those of the `pieces` that begin with a fluent. A literal comes with both signs."""
    conditions = []
    for text in (piece.text for piece in pieces if name_in(piece) in fluents and "^" not in piece.text):
        if re.search(r"[=<>]| (n?eq|[lg]eq|[lg]t) ", text):
            conditions.append(text.replace(":=", "eq"))
        else:
            atom = re.sub(r"^neg\((.*)\)$|^(?:[-~]|not )(.*)", r"\1\2", text)
            conditions += [atom, sign.format(atom)]
    return conditions


def in_b(text: str) -> Iterator[Slip]:
    """Also B^MV, B with defaults and AL."""
    heads = [(statement, statement.split(":-")[0]) for statement in statements(text)]
    fluents, literals, laws = set[str](), list[Piece](), list[tuple[Piece, int, str]]()
    for statement, head in heads:
        word = re.match(r"\w*", head.text)[0]  # type: ignore[index]
        is_term = head.text.startswith(word + "(") and len(head.split(" ")) == 1
        parts = (head.inside() if is_term else head.cut(len(word), len(head.text))).split(",")
        given, *conditions = head.split(r"\b(?:executable_)?if\b")
        if word in ("fluent", "defined"):
            fluents |= {name_in(part) for part in parts[: 1 if is_term else None]}
        elif word in ("initially", "goal"):
            literals += parts
            yield from dropping(Kind.FACT, statement, parts) if word == "initially" else ()
        elif word in ("causes", "caused", "executable") and is_term:
            subject, needs = parts[0 if word == "executable" else 1], parts[0 if word == "caused" else -1]
            yield from dropping(Kind.EFFECT if word == "causes" else Kind.LAW, statement, [subject])
            if needs.text.startswith("["):
                literals += [subject, *needs.inside().split(r"[,|]")]
                laws.append((statement, needs.start + 1, "{}, " if needs.inside().text else "{}"))
        elif word in ("non_inertial", "impossible"):
            yield from dropping(Kind.LAW, statement, parts[:1])
        elif word != "prefer" and (conditions or re.search(r" causes | by_default", head.text)):
            *action, effects = given.split(" causes ")
            yield from dropping(Kind.EFFECT if action else Kind.LAW, statement, effects.split(","))
            if "by_default" not in head.text:
                literals += effects.split(",") + [need for needs in conditions for need in needs.split(",")]
                laws.append((statement, head.end, ", {}" if conditions else " if {}"))
    conditions = comparisons_and_literals(literals, fluents, "neg({})" if "neg(" in text else "-{}")
    for statement, offset, template in laws:
        yield from adding(statement, offset, template, conditions, CAPITALISED)


def in_cplus(text: str) -> Iterator[Slip]:
    """Also BC and BC+. A condition on an action is a `nonexecutable` law of its own."""
    declared = re.findall(r"([^;:]*)::\s*\w*Fluent", text.replace(":- constants", ";"))
    fluents = {name_in(part) for names in declared for part in Piece(names, 0, len(names)).split(",")}
    literals, laws, prohibitions = list[Piece](), list[tuple[Piece, str]](), list[tuple[Piece, str]]()
    for statement in statements(text):
        given, *conditions = statement.split(r"\bif\b")
        literals += [need for needs in conditions for need in needs.split(r"&|\+\+|unless")]
        if statement.text.startswith(":- query"):
            for facts in (part.cut(2, len(part.text)) for part in statement.cut(8, len(statement.text)).split(";") if part.text.startswith("0:")):
                if len(items := facts.split("&")) > 1 and "<->" not in facts.text:
                    literals += items
                    yield from dropping(Kind.FACT, statement, items)
        elif statement.text.startswith("nonexecutable"):
            prohibitions.append((statement, given.text))
        elif not re.match(":-|noconcurrency|constraint|impossible", statement.text):
            *action, effect = given.split(r"\b(?:causes|increments|decrements)\b")
            yield from dropping(Kind.EFFECT if action else Kind.LAW, statement, [effect])
            literals.append(effect)
            laws += [(statement, " & {}" if conditions else " if {}")] if action or conditions else []
    conditions = comparisons_and_literals([piece for piece in literals if not re.search(" by |^default", piece.text)], fluents, "-{}")
    for statement, template in laws:
        yield from adding(statement, statement.end, template, conditions, CAPITALISED)
    for statement, opening in prohibitions:
        yield from adding(statement, statement.end, f". {opening} if {{}}", conditions, CAPITALISED)


def in_functional(text: str) -> Iterator[Slip]:
    facts, rules = list[Piece](), list[Piece]()
    for statement in statements(text):
        if statement.text.startswith("rules"):
            statement = statement.cut(len("rules"), len(statement.text))
        head = statement.split(":-")[0]
        if head.text.startswith("initially"):
            facts += (items := head.cut(len("initially"), len(head.text)).split(","))
            yield from dropping(Kind.FACT, statement, items)
        elif re.fullmatch(r"\w+'?(\(.*\))?( (=|in) .*)?", head.text):
            yield from dropping(Kind.EFFECT if "'" in head.text else Kind.LAW, statement, [head])
            rules.append(statement)
    conditions = [text for fact in facts for text in (fact.text, fact.text.replace(" = ", " != "))]
    for rule in rules:
        yield from adding(rule, rule.end, ", {}" if ":-" in rule.text else " :- {}", conditions, CAPITALISED)


def conjuncts(formula: Piece) -> list[Piece]:
    word, *parts = formula.inside().split(r"\s+")
    return parts if word.text == "and" else [formula]


def in_pddl(text: str) -> Iterator[Slip]:
    """A domain or a problem. A law is an axiom; an action that is gone could not be named."""
    sections = [part.inside().split(r"\s+") for part in Piece(text, 0, len(text)).cut(0, len(text)).inside().split(r"\s+")[1:]]
    literals, preconditions = list[Piece](), list[Piece]()
    for keyword, *parts in sections:
        fields = {key.text: value for key, value in zip(parts, parts[1:])}
        if keyword.text == ":init":
            yield from (Slip(Kind.FACT, fact.replaced(""), name_in(fact)) for fact in parts)
        elif keyword.text == ":derived":
            yield Slip(Kind.LAW, parts[1].replaced("(or)"), name_in(parts[0]))
        elif keyword.text == ":action":
            effects = [effect for effect in conjuncts(fields[":effect"]) if not re.match(r"\((increase|forall|when)", effect.text)]
            yield from (Slip(Kind.EFFECT, effect.replaced("(and)"), name_in(effect)) for effect in effects)
            literals += effects + conjuncts(fields[":precondition"])
            preconditions.append(fields[":precondition"])
    atoms = [re.sub(r"^\(not (.*)\)$", r"\1", literal.text) for literal in literals]
    for precondition in preconditions:
        closed = Piece(text[: precondition.end] + ")" + text[precondition.end :], precondition.start, precondition.end)
        yield from adding(closed, closed.start, "(and {} ", atoms + [f"(not {atom})" for atom in atoms], r"\?\w+")
