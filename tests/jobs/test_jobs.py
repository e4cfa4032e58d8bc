"""Many files, many processes, and a Dask cluster on this machine."""

import os
import signal
import subprocess
import sys
import time

import dask.bag
import dask.dataframe
import pandas
import pytest
from distributed import Client, LocalCluster
from pipeline_helpers import OWL, TEXT, brackets, sentence
from spacy.tokens import Doc

import spacy_srparse
from spacy_srparse import SrparseError
from spacy_srparse.jobs import inputs, job

TREE = f"(ROOT {OWL})\n"


def numbered(n_sentences):
    return "".join(f"We counted {number} owls near the barn.\n\n" for number in range(n_sentences))


def results(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()
    }


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    for name, text in {
        "a.txt": "The owl saw a mouse.",
        "deep/a.txt": TEXT,
        "b.mrg": OWL,
        "empty": "",
    }.items():
        (tmp_path / "in" / name).write_text(text)
    return tmp_path / "in"


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as started:
        yield started


def test_many_files_into_one_output(srparse, corpus):
    assert srparse("parse", "in/a.txt", "--beam", 4, "in/b.mrg").out == 2 * TREE
    assert srparse("parse", "in/deep").out == srparse("parse", "in/deep/a.txt").out


def test_a_rerun_parses_only_what_is_new_or_changed(srparse, corpus):
    output = corpus / "out"
    srparse("parse", "in", "--output-dir", output)
    first = results(output)
    assert {name: text.count("\n") for name, text in first.items()} == {
        "a.txt.mrg": 1,
        "b.mrg.mrg": 1,
        "deep/a.txt.mrg": 2,
        "empty.mrg": 0,
    }
    (output / "a.txt.mrg").write_text("kept")
    (output / "b.mrg.mrg").unlink()
    os.utime(output / "deep/a.txt.mrg", (0, 0))
    assert "2 parsed, 2 already done" in srparse("parse", "in", "--output-dir", output).err
    assert results(output) == {**first, "a.txt.mrg": "kept"}
    srparse("parse", "in", "--output-dir", output, "--overwrite")
    assert results(output) == first


@pytest.mark.parametrize("n_processes", [1, 2])
def test_a_bad_file_is_reported_and_stops_nothing(srparse, corpus, tmp_path, monkeypatch, n_processes):
    monkeypatch.setattr(inputs, "CHUNK_WORDS", 10)
    (corpus / "ab.mrg").write_text(TREE * 20 + TREE[:-3])
    (corpus / "ac.txt").write_bytes(b"%PDF-1.4")
    err = srparse("parse", "in", "absent", "--output-dir", "out", "--processes", n_processes, status=1).err
    assert all(
        each in err for each in ("ab.mrg:21", "ac.txt: this is a PDF", "absent", "4 parsed", "3 failed")
    )
    assert sorted(results(tmp_path / "out")) == ["a.txt.mrg", "b.mrg.mrg", "deep/a.txt.mrg", "empty.mrg"]


def test_no_result_overwrites_another_or_an_input(srparse, corpus):
    (corpus / "a.txt.mrg").write_text(OWL)
    for sources, folder, cause in (
        (["in/a.txt", "in/deep/a.txt"], "out", "both be written"),
        (["in/a.txt", "in/a.txt.mrg"], "in", "an input and an output"),
        (["in"], "in", "itself"),
        (["-"], "out", "standard input"),
    ):
        assert cause in srparse("parse", *sources, "--output-dir", folder, status=1).err


@pytest.mark.parametrize("format", ["ptb", "export", "tiger"])
def test_any_chunks_threads_and_processes_give_the_same_output(srparse, tmp_path, monkeypatch, format):
    (tmp_path / "in.txt").write_text(numbered(40))
    command = ("parse", "in.txt", "--output-format", format)
    expected = srparse(*command).out
    monkeypatch.setattr(inputs, "CHUNK_WORDS", 30)
    assert srparse(*command, "--processes", 2).out == srparse(*command, "--threads", 2).out == expected


def test_rare_words_are_forgotten_and_the_output_is_the_same(srparse, tmp_path, monkeypatch):
    (tmp_path / "in.txt").write_text(numbered(50).replace("owls", "snowy xylowls"))
    vocab = job.Job().load()[0].vocab
    with monkeypatch.context() as patch:
        patch.setattr(job, "_KEPT_WORDS", 0)
        patch.setattr(inputs, "CHUNK_WORDS", 30)
        output = srparse("parse", "in.txt").out
    assert "xylowls" not in vocab.strings
    assert srparse("parse", "in.txt").out == output


def test_with_threads_a_fault_comes_in_its_turn(english, monkeypatch):
    parser = english.get_pipe("sr_constituency")
    monkeypatch.setattr(parser, "n_threads", 2)
    good = [sentence(english, "The owl saw a mouse .") for _ in range(4)]

    def failing():
        yield from good[:2]
        raise OSError

    for docs, error in (
        (failing(), OSError),
        ([*good[2:], Doc(english.vocab, ["no", "bounds"])], SrparseError),
    ):
        parsed = parser.pipe(docs, batch_size=1)
        assert brackets(next(parsed)) == brackets(next(parsed)) == [TREE.strip()]
        with pytest.raises(error):
            next(parsed)


def test_bags_series_and_frames(cluster):
    texts = ["The owl saw a mouse.", "", "The owl saw\na mouse.\n\nThe owl saw a mouse."]
    frame = dask.dataframe.from_pandas(pandas.DataFrame({"text": [*texts, None]}, index=[5, 6, 7, 8]), 2)
    with Client(cluster):
        assert spacy_srparse.parse_dask(dask.bag.from_sequence(texts, npartitions=2)).compute() == [
            TREE,
            "",
            2 * TREE,
        ]
        bag = dask.bag.from_sequence([None, texts[0], float("nan")])
        assert spacy_srparse.parse_dask(bag).compute() == [None, TREE, None]
        parses = spacy_srparse.parse_dask(frame, column="text").compute()["parse"]
        assert parses.dropna().to_dict() == {5: TREE, 6: "", 7: 2 * TREE}
        assert "\tnsubj\t" in spacy_srparse.parse_dask(frame["text"], parser="dependency").compute()[5]
    for given, cause in ((texts, "Dask Bag"), (frame, "`column`")):
        with pytest.raises(SrparseError, match=cause):
            spacy_srparse.parse_dask(given)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_killed_worker_loses_and_doubles_nothing(cluster, srparse, tmp_path):
    (tmp_path / "in.txt").write_text(numbered(10_000))
    command = [
        "parse",
        "in.txt",
        "--beam",
        "1",
        "--scheduler",
        cluster.scheduler_address,
        "--output",
        "out.mrg",
    ]
    with (
        Client(cluster) as client,
        subprocess.Popen([sys.executable, "-m", "spacy_srparse", *command]) as run,
    ):
        processes = client.run(os.getpid)
        while not (busy := [worker for worker, tasks in client.processing().items() if tasks]):
            assert run.poll() is None
            time.sleep(0.02)
        os.kill(processes[busy[0]], signal.SIGKILL)
        assert run.poll() is None
        assert run.wait(120) == 0
        client.wait_for_workers(2)
        assert processes[busy[0]] not in client.run(os.getpid).values()
        # A load for each of the three jobs in this file, however many chunks there were.
        assert max(client.run(lambda: job._load.cache_info().misses).values()) <= 3
    assert (tmp_path / "out.mrg").read_text() == srparse("parse", "in.txt", "--beam", 1).out


def test_a_missing_dask_is_named(srparse, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "`dask` extra" in srparse("parse", "--scheduler", "unused", status=1).err
