import gzip
import io
import random
import tracemalloc

import pytest

from spacy_srparse.errors import FormatError
from spacy_srparse.formats.decoding import read_lines

pytestmark = pytest.mark.filterwarnings("error")

LINES = ["Owls hoot.", "", "The café’s “owl” costs 5 €."]
TEXT = "\n".join(LINES) + "\n"


@pytest.fixture
def decode(tmp_path):
    def decode(data, encoding=None):
        path = tmp_path / "owls.txt"
        path.write_bytes(data)
        return list(read_lines(path, encoding))

    return decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_encodings_plain_and_compressed(decode, encoding, mark, line_end):
    data = (mark + TEXT.replace("\n", line_end)).encode(encoding)
    assert decode(data) == LINES
    assert decode(gzip.compress(data)) == LINES


def test_windows_1252_warns_once_with_file_line_and_option(decode):
    with pytest.warns(UserWarning, match=r"owls\.txt:3: .*--encoding") as caught:
        assert decode((TEXT * 2).encode("cp1252")) == LINES * 2
    assert len(caught) == 1


def test_legacy_bytes_far_into_a_file_leave_its_utf8_alone(decode):
    with pytest.warns(UserWarning, match=":20001:"):
        lines = decode("café\n".encode() * 20_000 + b"caf\xe9\n" + "café".encode())
    assert lines == ["café"] * 20_002


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "utf-16", "shift_jis"])
def test_a_given_encoding_settles_it(decode, encoding):
    assert decode("сова\n".encode(encoding), encoding) == ["сова"]


def test_utf16_can_be_named_for_a_file_with_no_mark(decode):
    assert decode(TEXT.encode("utf-16-be"), "utf-16") == LINES


def test_a_wrong_or_unknown_encoding_is_an_error(decode):
    with pytest.raises(FormatError, match=r"owls\.txt:3: the byte 0xe9 is not valid utf-8"):
        decode(TEXT.encode("cp1252"), "utf-8")
    with pytest.raises(FormatError, match="Unknown text encoding 'owlish'"):
        decode(b"", "owlish")


def test_only_cr_and_lf_end_a_line(decode):
    line = "a\x0bb\x0cc\x1cd\x85e\u2028f"
    assert decode(line.encode()) == [line]


@pytest.mark.parametrize("padding", range(5))
def test_characters_and_line_ends_may_straddle_chunks(decode, padding):
    assert decode(b"x" * padding + "猫\r\n".encode() * 30_000) == ["x" * padding + "猫"] + ["猫"] * 29_999


def test_marks_of_joined_files_and_of_dos_are_dropped(decode):
    assert decode("\ufeffa\n\ufeffb\x1a".encode()) == ["a", "b"]


def test_an_empty_file_has_no_lines(decode):
    assert decode(b"") == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (random.Random(0).randbytes(4000), "binary"),
        (bytes(64), "binary"),
        (b"owl\n" * 20_000 + b"\x00\x01" * 20, "20001: binary"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04", "zip"),
        (gzip.compress(TEXT.encode())[:-12], "truncated"),
        (gzip.compress(TEXT.encode())[:-8] + bytes(8), "damaged"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "data",
)
def test_what_is_not_text_is_refused(decode, data, cause):
    with pytest.raises(FormatError, match=rf"owls\.txt.*{cause}"):
        decode(data)


def test_stray_control_characters_are_dropped_and_counted(decode):
    with pytest.warns(UserWarning, match="2 stray control characters by line: 1, 2"):
        assert decode(b"Owls hoot.\x00 Mice hide.\nThey\x14 run.") == ["Owls hoot. Mice hide.", "They run."]


@pytest.mark.parametrize(("name", "word"), [("koi8-r", "сова"), ("utf-8", "сова"), ("no-such", "owl")])
def test_a_page_is_read_in_its_declared_encoding(decode, name, word):
    page = f'<html><meta charset="{name}"><p>{word}'
    assert decode(page.encode(name if word == "сова" else "ascii")) == [page]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FormatError, match=r"absent\.txt: cannot be read: No such file"):
        list(read_lines(tmp_path / "absent.txt"))


def test_standard_input_is_decoded_like_a_file_and_left_open(monkeypatch):
    stdin = io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode("utf-16"))))
    monkeypatch.setattr("sys.stdin", stdin)
    assert list(read_lines("-")) == LINES
    assert not stdin.closed


def test_memory_does_not_grow_with_the_file(tmp_path):
    path = tmp_path / "long.txt"
    path.write_bytes((b"owl " * 100 + b"\r") * 10_000)
    tracemalloc.start()
    try:
        count = sum(1 for _ in read_lines(path))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert count == 10_000
    assert peak < 1_000_000
