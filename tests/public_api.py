"""Record the public API in public_api.txt, and judge today's against a recorded line.

Run ``python -m tests.public_api`` at each release. It adds lines, and never changes one.
"""

import ast
import dataclasses
import inspect
import pkgutil
from importlib import import_module
from inspect import Parameter
from pathlib import Path

import lbenhanced_sklearn

RECORD = Path(__file__).with_name("public_api.txt")
# Stands for the result of search_stats, whose class has no public name.
STATS = "search_stats()"


def recorded(path=RECORD):
    lines = path.read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def add_release(path=RECORD):
    """Append the lines of today's API that the record lacks, unless it breaks a recorded one."""
    old = recorded(path)
    if faults := [f"{line}\n    {fault}" for line in old if (fault := find_break(line))]:
        raise SystemExit("\n".join(["Nothing was added. Restore these first:", *faults]))
    if new := [line for line in describe_package() if line not in old]:
        with path.open("a", encoding="utf-8", newline="\n") as file:
            print(f"\n# Version {lbenhanced_sklearn.__version__}", *new, sep="\n", file=file)
    return new


def public_modules():
    return [lbenhanced_sklearn] + [
        import_module(f"lbenhanced_sklearn.{found.name}")
        for found in pkgutil.iter_modules(lbenhanced_sklearn.__path__)
        if not found.name.startswith("_")
    ]


def describe_package():
    """Yield a line for each name that a public module exports, and for each public member."""
    first_names = {}
    for module in public_modules():
        for export in sorted(module.__all__):
            name, value = f"{module.__name__}:{export}", getattr(module, export)
            first = first_names.setdefault(id(value), name)
            yield from describe(name, value) if first == name else [f"{name} is {first}"]
    for field in dataclasses.fields(_resolve(STATS)):
        yield f"{STATS}.{field.name}"


def describe(name, value):
    is_class = inspect.isclass(value)
    has_init = is_class and value.__init__ is not object.__init__
    yield name + _own_signature(value, value.__init__ if has_init else value)
    for attribute in dir(value) if is_class else ():
        member = getattr(value, attribute)
        if attribute.startswith("_") and not (attribute == "__call__" and _is_ours(member)):
            continue
        if isinstance(member, property):
            yield f"{name}.{attribute} property"
        elif not hasattr(BaseException, attribute):  # A warning's members depend on the Python.
            yield f"{name}.{attribute}{_own_signature(member, member)}"


def find_break(line):
    """Say how today's API breaks a recorded line, or return None if it keeps it."""
    head, bracket, parameters = line.partition("(") if line.endswith(")") else (line, "", "")
    name, *claim = head.split()
    try:
        value = _resolve(name)
        if claim[:1] == ["is"] and value is not _resolve(claim[1]):
            return "they are different objects"
    except (ImportError, AttributeError) as error:
        return f"it is gone: {error}"
    if claim == ["property"] and callable(value):
        return "it has become a method"
    if not bracket:
        return None
    if not callable(value):
        return "it cannot be called"
    released, current = _parse(bracket + parameters), _signature(value)
    kept = [
        parameter
        for parameter in current.parameters.values()
        if parameter.name in released.parameters
        or parameter.kind is not Parameter.KEYWORD_ONLY
        or parameter.default is Parameter.empty
    ]
    if str(current.replace(parameters=kept)) != str(released):
        return f"it takes {current}. Only keyword-only parameters with defaults may be added."
    return None


def _resolve(name):
    if name.startswith(STATS):
        value = lbenhanced_sklearn.NearestNeighborsDTW(1).fit([[0.0], [1.0]]).search_stats([[0.0]])
        attributes = name.split(".")[1:]
    else:
        module, _, path = name.partition(":")
        value, attributes = import_module(module), path.split(".")
        if attributes[0] not in value.__all__:
            raise AttributeError(f"{module}.__all__ lacks {attributes[0]}")
    for attribute in attributes:
        value = getattr(value, attribute)
    return value


def _is_ours(function):
    return (getattr(function, "__module__", None) or "").startswith("lbenhanced_sklearn")


def _own_signature(value, definition):
    """What scikit-learn defines or generates differs between its versions, and is not held."""
    return str(_signature(value)) if callable(value) and _is_ours(definition) else ""


class _Source(str):
    """A default as text, so that 1, 1.0 and True differ."""

    __repr__ = str.__str__


def _signature(value):
    """Return a signature without annotations and without a method's `self`."""
    parameters = [
        Parameter(parameter.name, parameter.kind, default=_source(parameter.default))
        for parameter in inspect.signature(value).parameters.values()
        if parameter.name != "self"
    ]
    return inspect.Signature(parameters)


def _source(default):
    if default is Parameter.empty:
        return default
    return _Source(getattr(default, "__name__", None) or repr(default))


def _parse(text):
    """Turn text such as "(a, *, b=1)" into a signature like those of `_signature`."""
    source = f"def function{text}: pass"
    given = ast.parse(source).body[0].args
    positional = given.posonlyargs + given.args
    defaults = dict(zip(reversed(positional), reversed(given.defaults), strict=False))
    defaults.update(zip(given.kwonlyargs, given.kw_defaults, strict=True))

    def default(argument):
        node = defaults.get(argument)
        return _Source(ast.get_source_segment(source, node)) if node else Parameter.empty

    kinds = {
        Parameter.POSITIONAL_ONLY: given.posonlyargs,
        Parameter.POSITIONAL_OR_KEYWORD: given.args,
        Parameter.VAR_POSITIONAL: [given.vararg],
        Parameter.KEYWORD_ONLY: given.kwonlyargs,
        Parameter.VAR_KEYWORD: [given.kwarg],
    }
    return inspect.Signature(
        [
            Parameter(argument.arg, kind, default=default(argument))
            for kind, arguments in kinds.items()
            for argument in filter(None, arguments)
        ]
    )


if __name__ == "__main__":
    print(f"Added {len(add_release())} lines to {RECORD.name}.")
