import pytest

from freshroute.text.weekdays import weekdays_in, weekdays_text


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Mon-Sat", "Mon-Sat"),
        ("Tue & Fri", "Tue, Fri"),
        ("Mondays and Thursdays only", "Mon, Thu"),
        ("mon wed fri", "Mon, Wed, Fri"),
        ("Mon-Wed-Fri", "Mon, Wed, Fri"),
        ("Sat to Wed", "Mon-Wed, Sat, Sun"),
        ("Mo–Fr", "Mon-Fri"),
        ("Di, Do", "Tue, Thu"),
        ("weekdays", "Mon-Fri"),
        ("none", "none"),
        ("du lundi au samedi", "Mon-Sat"),
        ("ma t/m vr", "Mon-Fri"),
        ("Ma, Je", "Tue, Thu"),
        ("L, X, V", "Mon, Wed, Fri"),
        ("L M M J V", "Mon-Fri"),
        ("MWF", "Mon, Wed, Fri"),
        ("TTh", "Tue, Thu"),
        ("M-F", "Mon-Fri"),
    ],
)
def test_days_are_read_as_people_type_them(typed, shown):
    assert weekdays_text(weekdays_in(typed)) == shown
    assert weekdays_in(shown) == weekdays_in(typed)


@pytest.mark.parametrize("typed", ["", "Mon-", "T", "Monday morning", "5", "not Sun", "M-S", "Don Juan"])
def test_anything_else_is_not_guessed(typed):
    assert weekdays_in(typed) is None
