import pytest

from survlib.report.templating import Templates
from survlib.text.errors import StudyError


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"fine\n{% if %}", "templates: part.html, line 2: Expected an expression"),
        (b"\n\n{{ stduy }}", "templates: part.html, line 3: 'stduy' is undefined."),
        (b'{% include "gone.html" %}', "templates: part.html, line 1: there is no gone.html."),
        (b"caf\xe9", "templates: part.html is not UTF-8"),
    ],
)
def test_a_fault_in_a_studys_template_is_placed(text, message):
    templates = Templates({"page.html": b'{% include "part.html" %}', "part.html": text})
    with pytest.raises(StudyError) as raised:
        templates.fill("page.html")
    assert str(raised.value).startswith(message)
