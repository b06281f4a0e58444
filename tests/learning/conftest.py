import pytest

from apps.learning import syllabus


@pytest.fixture
def path(organisation):
    return syllabus.paths(organisation)["othr", "driver"]
