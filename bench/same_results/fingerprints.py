"""Everything that a user can read from a result, as short texts that are equal only bit for bit."""

import hashlib
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

Fingerprints = dict[str, str]

_LONGEST_TEXT = 400
_MOST_ITEMS = 8  # a longer sequence is fingerprinted as a whole
_METHODS: dict[str, tuple[Any, ...]] = {
    "band": (),
    "columns": (2,),
    "forecast": (7,),
    "quantile": ([0.01, 0.3],),
    "suggest": (),
    "to_dict": (),
    "to_frame": (),
}


def fingerprints(value: Any) -> Fingerprints:
    """By the path to each part."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return dict(_parts(value, ""))


def _parts(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, Exception):
        kind = "TypeError" if isinstance(value, TypeError) else "ValueError"
        yield path, f"{kind}: {value}"
    elif isinstance(value, dict):
        yield f"{path} keys", _short(repr(list(value)))
        for key, item in value.items():
            yield from _parts(item, f"{path}[{key!r}]")
    elif isinstance(value, list | tuple):
        items = [part for i, item in enumerate(value) for part in _parts(item, f"{path}[{i}]")]
        yield from items if 0 < len(value) <= _MOST_ITEMS else [(path, _short(repr(items)))]
    elif type(value).__module__.startswith("armaid"):
        yield from _public_parts(value, path)
    else:
        yield path, _short(_exact_text(value))


def _public_parts(result: Any, path: str) -> Iterator[tuple[str, str]]:
    yield f"{path} printed", _short(repr(result))
    for name in dir(result):
        if name.startswith("_"):
            continue
        part = _result_or_error(getattr, result, name)
        if callable(part) and name in _METHODS:
            part = _result_or_error(part, *_METHODS[name])
        if not callable(part):
            yield from _parts(part, f"{path}.{name}")


def _result_or_error(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except (ValueError, TypeError) as error:
        return error


def _exact_text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        is_numeric = value.dtype.kind in "biufc"
        content = _digest(value.tobytes()) if is_numeric else repr(value.tolist())
        return f"{value.dtype}{value.shape} {content}"
    if hasattr(value, "columns"):
        names = getattr(value, "column_names", None) or list(value.columns)
        return repr([type(value), *((name, _exact_text(value[name])) for name in names)])
    if hasattr(value, "to_numpy"):
        return f"{type(value)} {getattr(value, 'dtype', '')} {_exact_text(np.asarray(value))}"
    return repr(value)


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[:60]}... {_digest(text.encode())}"


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=8).hexdigest()
