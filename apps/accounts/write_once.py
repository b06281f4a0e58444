from typing import Any

from apps.accounts.tenancy import ScopedModel


class WriteOnceError(Exception):
    """Code tried to alter something that an audit relies on."""


class WriteOnceModel(ScopedModel):
    """A row that is never edited or deleted. This catches mistakes; it does not stop raw SQL."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise WriteOnceError(f"A {self._meta.verbose_name} is never edited.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        raise WriteOnceError(f"A {self._meta.verbose_name} is never deleted.")
