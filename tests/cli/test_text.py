from helpers import edit


def test_text_cannot_steer_the_terminal(cli):
    edit("class.csv", "Asian", "\x1b[2JAsian")
    assert "\\x1b[2JAsian" in cli("solve", "class.toml", "--k", 1).out
