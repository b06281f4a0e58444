"""The parts of a layout and of a scenario that belong to one system."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

from apps.engine.errors import SpecError
from apps.engine.spec.base import Spec, require_known


class Extension(Spec):
    """Every field has a default, since a layout or scenario may leave the whole of it out."""

    key: ClassVar[str]

    @classmethod
    def check_all(
        cls, given: Mapping[str, object], kinds: Iterable[type["Extension"]], within: str
    ) -> None:
        known = {kind.key: kind for kind in kinds if issubclass(kind, cls)}
        for key, data in given.items():
            require_known(key, known, "part of this rulebook called", within, key)
            try:
                known[key].read(data)
            except SpecError as error:
                raise error.under(within, key) from None


class Setup(Extension):
    """Found under its key in a scenario's `setup`."""


class Features(Extension):
    """Found under its key in a layout's `features`."""
