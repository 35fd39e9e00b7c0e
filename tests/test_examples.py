"""Every public function and method has an example in its docstring. pytest runs them as doctests."""

import doctest
import inspect

import pytest

import workbench


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").partition(".")[0] == "workbench"


def public_functions(path, thing):
    """The functions reached from a module, a class or a function, each with the path that leads to it."""
    if inspect.ismodule(thing):
        defined = [name for name, value in vars(thing).items() if getattr(value, "__module__", "") == thing.__name__]
        for name in getattr(thing, "__all__", [name for name in defined if not name.startswith("_")]):
            yield from public_functions(f"{path}.{name}", getattr(thing, name))
    elif inspect.isclass(thing):
        for name in dir(thing):
            if not name.startswith("_") and inspect.isroutine(method := getattr(thing, name, None)):
                yield from public_functions(f"{path}.{name}", method)
    elif callable(thing) and is_ours(thing):
        yield path, thing


def examples_in(docstring):
    return doctest.DocTestParser().get_examples(docstring or "")


def has_an_example_that_runs(function):
    examples = examples_in(inspect.getdoc(function))
    return bool(examples) and not any(example.options.get(doctest.SKIP) for example in examples)


@pytest.mark.parametrize("name", workbench.__all__)
def test_every_public_function_has_an_example(name):
    functions = public_functions(name, getattr(workbench, name))
    missing = [path for path, function in functions if not has_an_example_that_runs(function)]
    assert not missing, "no example in: " + ", ".join(missing)


def test_the_search_reaches_functions_methods_and_sub_packages():
    found = dict(public_functions("workbench", workbench))
    expected = {"read_table", "santos.simulate", "assessment.Assessment.advise", "figures.diagrams.box"}
    assert {f"workbench.{path}" for path in expected} <= set(found)
