import io

from helpers import edit

from fogpat.cli._text import printable


def test_text_cannot_steer_the_terminal(cli):
    edit("class.csv", "Asian", "\x1b[2JAsian")
    assert "\\x1b[2JAsian" in cli("solve", "class.toml", "--k", 1).out


def test_a_stream_with_no_encoding_takes_any_text():
    assert printable("Zoë\x1b", io.StringIO()) == "Zoë\\x1b"
