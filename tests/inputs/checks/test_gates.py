from helpers import append


def test_all_bad_rows_are_reported_at_once(cli):
    append(
        "class.csv",
        "0003,F,White,0,600,1,North,A\n0200,F,White,maybe,6OO,1,North,A\n,F,White,0,1,1,North,A\n",
    )
    message = cli("solve", "class.toml", code=2).err
    assert 'lines 4 and 122, column "student_id": "0003" is a duplicate id' in message
    assert 'line 123, column "athlete": "maybe" is not yes or no' in message
    assert 'line 123, column "score": "6OO" is not a number' in message
    assert 'line 124, column "student_id": "" is no id' in message
