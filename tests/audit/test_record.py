import polars as pl
import pytest

from fogpat._audit.record import RecordWriter, Start


def test_extending_a_record_leaves_it_as_it_was():
    writer = RecordWriter.begin(Start.now())
    writer.add_notes(["first"])
    records = [writer.finish()]
    for seed in 1, 2:
        writer = RecordWriter.extending(records[-1])
        writer.describe(seed=seed)
        with pytest.raises(AssertionError, match="run_notes"):
            writer.add_notes(["shared with the original"])
        records.append(writer.finish())
    assert [(r.run["seed"], r.notes) for r in records] == [(s, ["first"]) for s in (None, 1, 2)]
    last = records.pop()
    records.clear()
    assert last.notes == ["first"]


def test_a_finished_writer_writes_no_more():
    writer = RecordWriter.begin(Start.now())
    record = writer.finish()
    with pytest.raises(AttributeError):
        writer.put("run_notes", pl.DataFrame({"position": 0, "note": "late"}))
    assert record.notes == []


def test_a_record_sees_only_its_own_rows_and_frees_them():
    first, second = (RecordWriter.begin(Start.now()).finish() for _ in "ab")
    assert first.select("select run_id from runs").rows() == [(first.run_id,)]
    ((name,),) = first.select("select current_database()").rows()
    assert name in second.select("show databases").to_series()
    del first
    assert name not in second.select("show databases").to_series()
