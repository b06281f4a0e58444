import pytest
from django.core.exceptions import ImproperlyConfigured

from apps.competency import catalogue

ENTRY = "{code: A, title: T, network: N, rulebook: r, role: driver}"


@pytest.mark.parametrize("role", ["driver", "controller", "signaller"])
def test_a_competency_is_found_by_rulebook_and_role(role):
    assert catalogue.competency_for("othr", role).code == f"OTHR-{role.upper()}"
    assert catalogue.competency_for("elsewhere", role) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format: 3\ncompetencies: []", "format: Input should be 1 or 2"),
        ("format: 1\ncompetencies: [{code: A}]", "competencies.0.title: Field required"),
        (f"format: 1\ncompetencies: [{ENTRY}, {ENTRY}]", "A appears twice"),
        ("format: [", "line 1"),
    ],
)
def test_a_broken_file_is_refused_with_its_name_and_the_cause(tmp_path, text, cause):
    path = tmp_path / "broken.yaml"
    path.write_text(text)
    with pytest.raises(ImproperlyConfigured, match=f"(?s)broken.yaml.*{cause}"):
        catalogue.load(path)
