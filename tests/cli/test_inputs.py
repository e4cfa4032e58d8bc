"""The commands on files as people have them: nothing is lost without a word."""

import io
import json
import re
import sys
from pathlib import Path

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick

import spacy_srparse
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.lemmas import lemma
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.jobs import job
from spacy_srparse.jobs.tokenizing import quick_english_tokenizer, tokenized

TREE = "(ROOT (S (NP (NNS Herons)) (VP (VBP fish))))\n"
SENTENCES = ["The heron waited .", "It was cold .", "Frogs sang ."]
DOCUMENTS = {
    "a.csv": ("csv", 'id,text\nk 7,"The heron waited. It\nwas cold."\nk8,Frogs sang.\n'),
    "a.TSV": ("tsv", "text\tid\nThe heron waited. It was cold.\tk 7\nFrogs sang.\tk8\n"),
    "a.jsonl": (
        "jsonl",
        '{"id": "k 7", "text": "The heron waited.\\n\\nIt was cold."}\n{"id": "k8", "text": "Frogs sang."}',
    ),
    "a.md": ("markdown", "The *heron* waited. It was [cold](x).\n\n- Frogs sang.\n"),
    "a.html": ("html", "<html><p>The <b>heron</b> waited. It was cold.<p>Frogs sang."),
}


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(exist_ok=True, parents=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def words(output):
    return [" ".join(leaf.word for leaf in tree.leaves()) for tree in ptb.read(output.splitlines(), "")]


def letters(text):
    return "".join(text.split())


@pytest.mark.parametrize("name", DOCUMENTS)
def test_documents(srparse, name, monkeypatch):
    format, content = DOCUMENTS[name]
    write({name: content, f"folder/{name}": content.encode("utf-16"), "a.txt": content})
    printed = srparse("parse", name)
    assert (words(printed.out), printed.err) == (SENTENCES, "")
    assert (
        srparse("parse", "folder").out
        == srparse("parse", "a.txt", "--input-format", format).out
        == printed.out
    )
    assert srparse("search", "ROOT", name, "--format", "words").out.splitlines() == SENTENCES
    assert "Frogs" in srparse("draw", name, "--first", 3).out
    assert letters("".join(words(srparse("parse", "a.txt").out))) == letters(content)
    if format != "markdown":
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
        assert srparse("parse", "--column", "text").out == printed.out


@pytest.mark.parametrize("name", list(DOCUMENTS)[:3])
def test_a_rows_id_reaches_the_output(srparse, name):
    write({name: DOCUMENTS[name][1]})
    ids = ["k_7-1", "k_7-2", "k8-1"]
    assert re.findall("# sent_id = (.*)", srparse("parse", name, "--parser", "dependency").out) == ids
    for options in (["--output-format", "jsonl"], ["--parser", "hpsg"]):
        found = list(map(json.loads, srparse("parse", name, *options).out.splitlines()))
        assert [(each["id"], each["row"]) for each in found] == list(
            zip(ids, ["k 7", "k 7", "k8"], strict=True)
        )
    assert json.loads(srparse("search", "/^Frogs/", name, "--format", "jsonl").out)["row"] == "k8"
    for output in ("out.xml", "out.export"):
        srparse("parse", name, "--output", output)
        assert [tree.info["id"] for tree in read_treebank(output)] == ids


@pytest.mark.parametrize(
    "content",
    [
        "It rained all day.\n\n(cf (Jones 2004))\n",
        "(after (Jones 2004))\n",
        f"Students draw this:\n{TREE}",
        f"{TREE}\nThat is how a parser sees the sentence.\n",
        f"It rained all day. We stayed in.\n{TREE * 2}Then we left.\n",
        "The format starts with\n#BOS 1\nand goes on for a while.\n",
        "Dutch files have <alpino_ds> at the top.\n",
        'Each line is an object.\n{"words": [], "relations": []}\nThat is all there is to it.\n',
        "A row has ten columns.\n1\ta\tb\tc\td\te\tf\tg\th\ti\nThat is all.\n",
        "(S (NP the heron) (VP fishes daily))\n",
    ],
)
def test_prose_that_quotes_data_is_prose(srparse, content):
    write({"a.txt": content})
    assert letters("".join(words(srparse("parse", "a.txt").out))) == letters(content)


def test_wrapped_text(srparse):
    write(
        {
            "a.txt": "Birds of the Marsh\nThe grey heron stands in the water with great pa-\n"
            "tience. It is a well-\nloved bird."
        }
    )
    assert words(srparse("parse", "a.txt").out) == [
        "Birds of the Marsh",
        "The grey heron stands in the water with great patience .",
        "It is a well - loved bird .",
    ]


def test_what_stands_above_a_treebank_is_counted(srparse):
    write({"a.txt": f"Copyright 2020.\nAll of it may be used.\n\n{TREE}"})
    printed = srparse("parse", "a.txt")
    assert words(printed.out) == ["Herons fish"]
    assert "a.txt: passed over 2 lines above the first tree: 1, 2" in printed.err


def test_a_folder_of_text(srparse):
    texts = {
        "copying.txt": "Copying is hard.",
        "licence terms.txt": "Terms vary.",
        "z.txt": "The her\x12on left.",
    }
    others = {"README.md": "Notes.", ".git/config": "Hidden.", "photo.png": b"\x89PNG" + bytes(50)}
    write({f"in/{name}": content for name, content in {**texts, **others, "one.mrg": TREE}.items()})
    printed = srparse("parse", "in")
    assert words(printed.out) == ["Copying is hard .", "Terms vary .", "Herons fish", "The heron left ."]
    for notice in (
        "documentation: README.md",
        "name: .git",
        "1 file of binary data: photo.png",
        "control character",
    ):
        assert notice in printed.err
    assert srparse("search", "ROOT", "in", "--count").out == "4\n"


def test_a_treebanks_notes_are_named(srparse):
    write(
        {
            "in/a.mrg": TREE * 3,
            "in/license.mrg": TREE,
            "in/ids.txt": "a\n",
            "in/guide": f"Trees look so:\n{TREE}",
        }
    )
    for command in (["parse", "in"], ["convert", "in", "-"]):
        printed = srparse(*command)
        assert len(words(printed.out)) == 4
        assert "passed over 2 files without trees: guide, ids.txt" in printed.err


def test_failed_parses_are_left_out_of_a_search_and_named(srparse):
    write({"a.mrg": f"{TREE}(())\n{TREE}"})
    printed = srparse("search", "ROOT", "a.mrg", "--count")
    assert (printed.out, "1 failed parse without words: a.mrg:2" in printed.err) == ("2\n", True)
    assert srparse("convert", "a.mrg", "-").out == Path("a.mrg").read_text()
    assert "1 failed parse" in srparse("convert", "a.mrg", "a.export").err
    assert len(list(read_treebank("a.export"))) == 2


def test_a_parse_has_the_treebanks_root_and_spelling(srparse):
    write({"a.mrg": "(TOP (NP (-LRB- -LSB-) (NNS Herons) (-RRB- -RSB-)))"})
    assert re.fullmatch(r"\(TOP .* -LSB-\).* -RSB-\)+\n", srparse("parse", "a.mrg").out)


def test_convert_and_function_tags(srparse):
    write({"a.mrg": TREE.replace("NP", "NP-SBJ")})
    assert srparse("convert", "a.mrg", "-", "--clean").out == TREE
    assert "(NP-SBJ " in srparse("convert", "a.mrg", "-", "--clean", "--function-tags").out
    srparse("convert", "a.mrg", "a.spacy")
    assert srparse("convert", "a.spacy", "-").out == TREE
    assert "(NP-SBJ " in srparse("convert", "a.spacy", "-", "--function-tags").out
    srparse("convert", "a.mrg", "a.export", "--clean")
    assert "\tNP\t--\tSBJ\t" in Path("a.export").read_text()
    assert "(NP " in srparse("convert", "a.export", "-").out
    assert "(NP-SBJ " in srparse("convert", "a.export", "-", "--function-tags").out


def test_function_tags_are_for_phrases(srparse):
    assert job.Job(function_tags=True).load()[1].function_tags
    assert (
        "--function-tags goes with"
        in srparse("parse", "--parser", "dependency", "--function-tags", status=1).err
    )


def test_dependencies_are_valid_ud(srparse):
    validator = pytest.importorskip("udtools.validator")
    raw = "We have seen Ann's boats.Really! They shouldn't've left (twice).\n\nI cannot see the cafe\u0301 _ #1.\n"
    write({"a.txt": raw, "b.csv": "id,text\nx/y/z,Go.\nx/y/z,Stop.\n", "c.mrg": TREE})
    srparse(
        "parse",
        "a.txt",
        "b.csv",
        "c.mrg",
        "a.txt",
        "b.csv",
        "--parser",
        "dependency",
        "--output",
        "out.conllu",
    )
    messages = io.StringIO()
    assert validator.Validator(lang="en", level=2, output=messages).validate_files(["out.conllu"]).passed(), (
        messages.getvalue()
    )
    output = Path("out.conllu").read_text("utf8")
    for part in (
        "4-5\tAnn's\t_",
        "\tshouldn't've\t_",
        "\tcannot\t_",
        "2\thave\thave\tAUX\tVBP",
        "\tseen\tsee\t",
    ):
        assert part in output


@pytest.mark.parametrize(
    ("tag", "pairs"),
    [
        ("VBG", "hoping:hope hopping:hop singing:sing changing:change visiting:visit seeing:see dying:die"),
        ("VBD", "carried:carry called:call agreed:agree overtook:overtake Was:be found:find glarped:glarp"),
        ("VBZ", "watches:watch tries:try loses:lose ’s:be"),
        ("VB", "found:found"),
        ("NNS", "Boxes:box movies:movie cities:city houses:house wolves:wolf firemen:fireman viruses:virus"),
        ("JJR", "bigger:big nicer:nice happier:happy worse:bad"),
        ("NNP", "Jones:Jones"),
    ],
)
def test_lemmas(tag, pairs):
    expected = dict(pair.split(":") for pair in pairs.split())
    assert {word: lemma(word, tag) for word in expected} == expected


def test_the_command_gives_the_pipelines_own_trees(srparse):
    text = (
        'Mr. Quillfeather (aged 61) paid £40.50 at www.example.org on 3 Jan. "Worth it?" he asked «twice». '
        "Write to quill@example.org [sic] before 5 p.m. The U.S.-made McGizmo-3000 wasn't cheap... "
        "Ann Marsh 04/11/2003 09:15 AM Please send me the file."
    )
    write({"a.txt": text})
    assert srparse("parse", "a.txt").out.splitlines() == list(map(str, spacy_srparse.load()(text)._.trees))


STOCK = spacy.blank("en")
QUICK = quick_english_tokenizer(STOCK)


@quick
@given(
    st.lists(st.sampled_from([*"aIsUkm5é.,;:!?()\"'’-/$%@…  ", "US", "n't", "Mr", "www.a.org", "http://"]))
)
def test_the_quick_tokenizer_gives_spacys_tokens(pieces):
    text = "".join(pieces)
    assert [token.text_with_ws for token in QUICK(text)] == [token.text_with_ws for token in STOCK(text)]


@pytest.mark.parametrize("run", ["!", "?!", "(", "'s", "a:", "😀", ")a"])
def test_spacy_is_never_given_a_long_run_of_marks(run):
    lengths = []
    tokenizer = quick_english_tokenizer(STOCK)
    find_suffix = tokenizer.suffix_search
    tokenizer.suffix_search = lambda text: lengths.append(len(text)) or find_suffix(text)
    address = "http://example.org/" + "page/" * 60
    text = f"See {address} now{run * 5000} or never."
    doc = tokenized(tokenizer, text)
    assert (doc.text, doc[1].text) == (text, address)
    assert sum(lengths) < 3 * len(text)
