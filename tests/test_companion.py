"""Each numbered statement of the paper has its heading and its doctests in doc/paper."""

import re
from pathlib import Path

import pytest

PAGES = Path(__file__).parents[1] / "doc" / "paper"
KINDS = {
    2: "Remark Lemma",
    3: "Theorem Corollary Lemma Proposition Corollary Lemma Proposition Lemma Theorem Theorem "
    "Lemma Lemma",
    4: "Proposition Remark Proposition Example Lemma Lemma Theorem Lemma Corollary Theorem Example "
    "Example Example Lemma Example Example Algorithm Example Proposition",
}
STATEMENTS = [
    (section, f"{kind} {section}.{number}")
    for section, kinds in KINDS.items()
    for number, kind in enumerate(kinds.split(), 1)
]
# The last line of a command, without a tag that could skip it, and then its output.
EXAMPLE = re.compile(r"^    (?:sage|\.{4}): [^#\n]*\n    (?!sage: |\.{4}: )", re.MULTILINE)


def examples(page, statement):
    """The number of examples with an output under a heading."""
    parts = re.split(r"^(.+)\n-{4,}\n", page, flags=re.MULTILINE)
    return len(EXAMPLE.findall(dict(zip(parts[1::2], parts[2::2])).get(statement, "")))


@pytest.mark.parametrize("section, statement", STATEMENTS)
def test_each_statement_has_a_case_and_a_verification(section, statement):
    page = (PAGES / f"section{section}.rst").read_text(encoding="utf-8")
    assert examples(page, statement) >= 2 and "nodoctest" not in page


def test_a_lost_doctest_is_noticed():
    page = "Lemma 2.2\n---------\n\n::\n\n    sage: 1 + 1\n    2\n"
    assert len(STATEMENTS) == 33 and examples(page, "Lemma 2.2") == 1
    assert examples(page.replace("    2\n", ""), "Lemma 2.2") == 0
    assert examples(page.replace("+ 1", "+ 1  # not tested"), "Lemma 2.2") == 0
    assert examples(page, "Remark 2.1") == 0
