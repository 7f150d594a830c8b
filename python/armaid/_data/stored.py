"""The base of the small values that results carry."""

from armaid._present.result import Result


class Stored(Result):
    """Pickled as a result is, by its bare name and its fields, so neither may change."""

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._fields().items())
        return f"{type(self).__name__}({fields})"
