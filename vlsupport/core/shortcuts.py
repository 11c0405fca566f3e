"""Work that numba does and our code has no need of. Leaving it out about halves the wait for compiling.

This reaches into numba's internals, so `compiling.py` loads it only with a version on which it has been tried. No
result depends on it, and no reader of the algorithms needs it. The changes hold only for our own functions and named
tuples: a user's `@njit` is compiled as ever.
"""

import gc
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache, cached_property
from time import perf_counter
from typing import Any

import llvmlite.binding as llvm
import numpy as np
from numba.core import codegen, config, datamodel, ir, lowering, types
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.datamodel.models import TupleModel
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.core.targetconfig import ConfigStack
from numba.core.typed_passes import NativeLowering
from numba.core.typing.context import BaseContext, Context
from numba.core.typing.templates import _OverloadFunctionTemplate
from numba.cpython import hashing  # noqa: F401  (it defines symbols that code from the cache may need)
from numba.extending import register_jitable

WRAPPER, ENVIRONMENT = "_ZN7cpython", "_ZN08NumbaEnv"  # how numba begins the names of these symbols
INHERITED = {"_nrt": "nrt", "error_model": "error_model", "fastmath": "fastmath"}  # from a caller: option, flag
TINY = 2000  # numbers in all the arguments of a call
INTERPRETING = ContextVar("interpreting", default=False)


class Kernel(CPUDispatcher):
    """A compiled function. Called by another, it is a mere helper, with no wrapper for Python and no cache file."""

    _cache: Any
    vectors = True  # whether its loops may use vector instructions
    patience = 0.0  # seconds that it may still spend as plain Python, on tiny arguments, before it is compiled

    def _compile_for_args(self, *arguments: Any) -> Any:
        """What runs a call for which there is no machine code yet."""
        if INTERPRETING.get():
            return self.py_func
        if self.patience > 0 and size_of(arguments) <= TINY and not self.is_on_disk:
            return self.interpret
        return super()._compile_for_args(*arguments)  # type: ignore[misc]

    def interpret(self, *arguments: Any) -> Any:
        start, outside = perf_counter(), INTERPRETING.set(True)
        try:
            with global_compiler_lock, np.errstate(all="ignore"):  # the lock tells a budget that this is no search
                return self.py_func(*arguments)
        finally:
            INTERPRETING.reset(outside)
            self.patience -= perf_counter() - start

    @cached_property
    def is_on_disk(self) -> bool:
        return isinstance(self._cache, Cache) and bool(self._cache._cache_file._load_index())

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, shortcuts(self.vectors):
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        is_recursive = self.py_func.__name__ in self.py_func.__code__.co_names  # which a helper may not be
        return self.as_helper if NativeLowering.lowering_class is Lower and not is_recursive else super()._numba_type_

    @cached_property
    def as_helper(self) -> Any:
        register_jitable(forceinline=self.targetoptions["forceinline"])(self.py_func)
        self.typingctx.refresh()
        return self.typingctx.resolve_value_type(self.py_func)


def size_of(value: Any) -> int:
    return sum(map(size_of, value)) if isinstance(value, tuple) else getattr(value, "size", 1)


class Cache(FunctionCache):
    """Loads machine code without first loading all that numba could compile, and SciPy with it."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


class Library(codegen.JITCodeLibrary):
    """One function's code. numba would optimise and assemble a helper on its own, and again within every caller."""

    called_from_python = False

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if function.name.startswith(WRAPPER):  # it unpacks the arguments: long, and run only once a call
                self.called_from_python = True
                function.add_function_attribute("noinline")
                function.add_function_attribute("optnone")
            elif not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        module = self._final_module
        environments = [one for one in module.global_variables if one.name.startswith(ENVIRONMENT)]
        if self.called_from_python or not environments:  # without one, it is numba's own runtime
            passes, builder = self._codegen._module_pass_manager()
            passes.run(module, builder)
            return
        own = [one for one in environments if one.linkage == llvm.Linkage.common]
        for symbol in [*own, *module.functions]:
            if symbol.linkage in (llvm.Linkage.external, llvm.Linkage.common) and not symbol.is_declaration:
                symbol.linkage = "linkonce_odr"  # a caller keeps it only if it is still used
        self._shared_module = module  # what callers link to; all that is assembled is the variable that numba sets
        self._final_module = llvm.parse_assembly("\n".join(f'@"{one.name}" = common global ptr null' for one in own))


class Lower(lowering.Lower):
    """Borrows each argument that is never assigned to. The caller keeps it alive, so it needs no copy and no count."""

    def init(self) -> None:
        super().init()
        assignments = [one for block in self.blocks.values() for one in block.find_insts(ir.Assign)]
        times = Counter(one.target.name for one in assignments)
        self.borrowed = {
            one.target.name: one.value.index
            for one in assignments
            if isinstance(one.value, ir.Arg) and times[one.target.name] == 1 and self.may_borrow(one)
        }
        self._singly_assigned_vars |= set(self.borrowed)  # these get no place on the stack

    def may_borrow(self, argument: Any) -> bool:
        kind = self.typeof(argument.target.name)
        is_large = isinstance(kind, types.BaseNamedTuple | types.Array | types.NumPyRandomGeneratorType)
        return is_large and kind == self.fndesc.argtypes[argument.value.index] and not self.generator_info

    def lower_inst(self, step: Any) -> None:
        name = step.target.name if isinstance(step, ir.Assign) else step.value if isinstance(step, ir.Del) else None
        if name not in self.borrowed:
            super().lower_inst(step)

    def loadvar(self, name: str) -> Any:
        return self.fnargs[self.borrowed[name]] if name in self.borrowed else super().loadvar(name)

    def create_cfunc_wrapper(self) -> None:
        """Nothing here is called from C."""


class WholeTuple(TupleModel):
    """A named tuple that is passed as one value. numba would take it apart into some hundred numbers at every call."""

    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    from_argument = as_argument


def model_of(manager: Any, kind: Any) -> Any:
    return (WholeTuple if kind.instance_class.__module__.startswith("vlsupport.") else TupleModel)(manager, kind)


datamodel.default_manager.register(types.NamedTuple, model_of)


def find_helper(template: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    """A helper for these types. numba would compile one for each kind of caller, and each width of whole number."""
    options, flags = template._jit_options, ConfigStack.top_or_none()
    if options.get("forceinline"):
        arguments = tuple(types.int64 if kind in (types.int32, types.uint32) else kind for kind in arguments)
    inherited = tuple(str(getattr(flags, flag, None)) for option, flag in INHERITED.items() if option not in options)
    key = template.context, tuple(arguments), tuple(keywords.items()), inherited
    return template._impl_cache.get(key) or template._build_impl(key, arguments, keywords)


def resolve_call(context: Any, function: Any, arguments: Any, keywords: Any) -> Any:
    """The types of a call. Those of arithmetic on numbers are remembered, since numba first tries it as on arrays."""
    is_operator = getattr(getattr(function, "typing_key", function), "__module__", "") == "_operator"
    if is_operator and not keywords and all(isinstance(kind, types.Number | types.Boolean) for kind in arguments):
        return resolve_arithmetic(context, function, tuple(arguments))
    return BaseContext.resolve_function_type(context, function, arguments, keywords)


@cache
def resolve_arithmetic(context: Any, function: Any, arguments: tuple[Any, ...]) -> Any:
    return BaseContext.resolve_function_type(context, function, arguments, {})


@contextmanager
def shortcuts(vectors: bool = True) -> Iterator[None]:
    swaps = (
        (config, "LOOP_VECTORIZE", vectors and config.LOOP_VECTORIZE),  # type: ignore[attr-defined]
        (NativeLowering, "lowering_class", Lower),
        (codegen.JITCPUCodegen, "_library_class", Library),
        (_OverloadFunctionTemplate, "_get_impl", find_helper),
        (Context, "resolve_function_type", resolve_call),
    )
    with ExitStack() as undo:
        for owner, name, ours in swaps:
            undo.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, ours)
        if gc.isenabled():  # compiling makes millions of objects, which the collector would go through again and again
            undo.callback(gc.enable)
            gc.disable()
        yield
