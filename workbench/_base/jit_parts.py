"""Functions that are compiled only within their callers. This uses numba's internals, so `_jit` checks its version."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.core import codegen, compiler
from numba.core.registry import cpu_target
from numba.extending import intrinsic

F = TypeVar("F", bound=Callable[..., Any])


def as_part(function: F, *attributes: str) -> F:
    """``attributes`` are LLVM's, such as "noinline"."""

    def translate(typing: Any, *types: Any) -> Any:
        target = cpu_target.target_context
        flags: Any = compiler.Flags()
        flags.no_compile = flags.no_rewrites = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model = False, "numpy"
        part = _Part(target.codegen(), function.__name__)
        result = compiler.compile_extra(typing, target, function, types, None, flags, {}, library=part)
        for attribute in attributes:
            part.get_function(result.fndesc.mangled_name).add_function_attribute(attribute)

        def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            context.add_linking_libs([part])
            return context.call_internal(builder, result.fndesc, signature, arguments)

        return result.signature, call

    own = inspect.signature(function)
    first = inspect.Parameter("typing", inspect.Parameter.POSITIONAL_ONLY)
    vars(translate)["__signature__"] = own.replace(parameters=[first, *own.parameters.values()])
    translate.__name__ = function.__name__
    made: Any = intrinsic(translate)
    made.py_func = function
    return cast(F, made)


class _Part(codegen.JITCodeLibrary):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
