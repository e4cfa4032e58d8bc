import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick

from spacy_srparse.patterns.java_regex import compile_regex

WORDS = ["owl", "Owl", "Été", "Ω", "12", "$", "«", ".", "-", "[", "*T*", "bee", "😀"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"^\p{Lu}", "Owl Été Ω"),
        (r"^\p{IsLu}", "Owl Été Ω"),
        (r"^\p{Upper}", "Owl"),
        (r"(?U)^\p{Upper}", "Owl Été Ω"),
        (r"^\p{javaUpperCase}\p{javaLowerCase}", "Owl Été"),
        (r"\p{InGreek}", "Ω"),
        (r"^\p{Punct}$", "$ . - ["),
        (r"^[^\p{Alpha}\P{Alnum}]", "12"),
        (r"^[a-z&&[^aeiou]]", "bee"),
        (r"^[b[0-9]]", "12 bee"),
        (r"^[--/]|\p{Sc}", "$ . -"),
        (r"\Q*T\E|\Q$", "$ *T*"),
        (r"(?<twice>.)\k<twice>\z", "bee"),
        (r"(?iu)^éTÉ", "Été"),
        (r"o(?i)WL", "owl"),
        (r"\x{3A9}|\uD83D\uDE00|\061", "Ω 12 😀"),
        # Python's own syntax
        (r"[[]", "["),
        (r"^(?P<first>\w)\w\w\Z", "owl Owl Été bee"),
    ],
)
def test_what_an_expression_finds(source, expected):
    assert list(filter(compile_regex(source).search, WORDS)) == expected.split()


@pytest.mark.filterwarnings("ignore::FutureWarning")
@quick
@given(
    st.lists(
        st.sampled_from(
            [
                *"[]^-&|(){}?*a1,:\\",
                *[r"\p", r"\Q", r"\E", r"\x{", r"\k<", r"\c", r"(?", r"&&", r"\ud83d", r"\u"],
            ]
        )
    )
)
def test_any_expression_compiles_or_says_why_not(parts):
    try:
        expression = compile_regex("".join(parts))
    except ValueError as error:
        assert str(error)
    else:
        assert expression.search("") is None or expression.search("")[0] == ""
