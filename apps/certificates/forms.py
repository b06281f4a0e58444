from typing import Any, Final
from urllib.parse import urlsplit

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.core.validators import RegexValidator

from apps.accounts.models import ClassGroup
from apps.accounts.validators import validate_printable
from apps.certificates import images, keys
from apps.certificates.models.issuer import PICTURES

_KEY_KILOBYTES: Final = 100


class SearchForm(forms.Form):
    q = forms.CharField(
        required=False,
        max_length=100,
        widget=forms.SearchInput(
            {"aria-label": "Search the register", "placeholder": "Name, number or code"}
        ),
    )


class WaitingForm(forms.Form):
    """Which of the records that have no certificate to show, or to issue."""

    entered = forms.ChoiceField(
        required=False,
        choices=[("", "Assessed here"), ("yes", "Imported or from paper")],
        widget=forms.Select({"aria-label": "Source"}),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["group"] = forms.ModelChoiceField(
            ClassGroup.objects.all(),
            required=False,
            empty_label="Everyone",
            widget=forms.Select({"aria-label": "Class"}),
        )


class ReasonForm(forms.Form):
    reason = forms.CharField(
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Kept in the audit trail. The public never sees it.",
    )


def _text(length: int, *, rows: int = 0, required: bool = False, **more: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows}) if rows else None
    return _Line(max_length=length, required=required, widget=widget, **more)


class _Line(forms.CharField):
    default_validators = [validate_printable]

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())


class _Picture(forms.FileField):
    def __init__(self, **more: Any) -> None:
        widget = forms.FileInput({"accept": "image/png,image/jpeg"})
        super().__init__(required=False, widget=widget, **more)

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        if not (upload := super().clean(data)):
            return None
        if upload.size > images.MEGABYTES * 1024 * 1024:
            raise ValidationError(f"The picture is over {images.MEGABYTES} MB.")
        return images.prepare(upload.read())


class SettingsForm(forms.Form):
    name = _text(120, required=True)
    rto_code = _text(20, label="RTO code")
    public_address = _text(
        100,
        help_text="Where anyone can reach this site, such as https://training.example.org. "
        "Each QR code holds it for good, so choose one that you will keep.",
        validators=[RegexValidator(r"\A[!-~]+\Z", "Use no spaces or accented letters.")],
    )
    signatory_name = _text(80)
    signatory_title = _text(80)
    statement_wording = _text(
        400,
        rows=3,
        label="Wording on statements",
        help_text="The sentence that the Standards prescribe. Confirm it with your regulator.",
    )
    certificate_wording = _text(
        400, rows=3, label="Wording on certificates", help_text="Optional: any conditions."
    )
    logo = _Picture(label="Your logo")
    nrt_logo = _Picture(
        label="NRT logo",
        help_text="A trade mark, so you supply it. It is printed on statements only.",
    )
    signature = _Picture(label="Signatory’s signature", help_text="Optional.")
    remove = forms.MultipleChoiceField(required=False, choices=[(n, n) for n in PICTURES])

    def clean_public_address(self) -> str:
        if not (address := self.cleaned_data["public_address"]):
            return ""
        try:
            parts = urlsplit(address)
            is_root = f"{parts.scheme}://{parts.netloc}".lower() == address.lower().rstrip("/")
            is_plain = parts.hostname and "@" not in parts.netloc and parts.port != 0
            if parts.scheme in {"http", "https"} and is_root and is_plain:
                return f"{parts.scheme}://{parts.netloc.lower()}"
        except ValueError:
            pass
        raise ValidationError("Give only the start of an address: https://training.example.org")

    def values(self) -> dict[str, str | bytes]:
        """A picture that was neither replaced nor removed is left out."""
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        return dict.fromkeys(given.pop("remove"), b"") | given


class KeyForm(forms.Form):
    bundle = forms.FileField(label="PKCS#12 file", widget=forms.FileInput({"accept": ".p12,.pfx"}))
    password = forms.CharField(
        label="Its password",
        required=False,
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def key(self) -> keys.Key:
        bundle: UploadedFile = self.cleaned_data["bundle"]
        if (bundle.size or 0) > _KEY_KILOBYTES * 1024:
            raise ValidationError(f"The file is over {_KEY_KILOBYTES} kB, so it is not a key.")
        return keys.read(bundle.read(), self.cleaned_data["password"])
