import pytest

pytest.register_assert_rewrite("tests.drafting.drafts")


@pytest.fixture
def study(tmp_path):
    return tmp_path / "study"
