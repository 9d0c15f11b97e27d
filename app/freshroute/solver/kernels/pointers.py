"""Lets kernels hand each other the workspace as one pointer, and index its tables with no test for a negative index.

Numba would pass each of the workspace's arrays as seven arguments, in every call. That takes most of the time that
compiling does, and much of the time of a move.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global, signature
from numba.extending import intrinsic, lower_builtin, lower_getattr, lower_getattr_generic, models, register_model

_INDEX = ir.IntType(64)
_WORDS = 3  # for each member: its address, rows and columns


class _Pointer(types.Type):
    def __init__(self, workspace: Any) -> None:
        self.members = {
            name: _Table(kind.dtype, kind.ndim) if isinstance(kind, types.Array) else kind
            for name, kind in zip(workspace.fields, workspace.types, strict=True)
        }
        super().__init__("workspace")

    @property
    def key(self) -> object:
        return tuple(self.members.items())


class _Table(types.Type):
    def __init__(self, item: Any, dimensions: int) -> None:
        self.item, self.dimensions = item, dimensions
        super().__init__(f"table({item}, {dimensions})")

    def at(self, index: Any) -> Any:
        return _Table(self.item, 1) if self.dimensions == 2 and isinstance(index, types.Integer) else self.item


@register_model(_Pointer)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _INDEX.as_pointer())


@register_model(_Table)
class _TableModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("data", types.voidptr), ("rows", types.int64), ("columns", types.int64)])


@intrinsic
def pointer_to(_: Any, workspace: Any) -> Any:
    if any(isinstance(kind, types.Array) and kind.layout != "C" for kind in workspace.types):
        raise TypeError("The workspace's tables must be contiguous.")

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        words = cgutils.alloca_once(builder, _INDEX, _WORDS * len(workspace))
        for number, (kind, value) in enumerate(
            zip(workspace.types, cgutils.unpack_tuple(builder, arguments[0]), strict=True)
        ):
            shape = []
            if isinstance(kind, types.Array):
                array = context.make_array(kind)(context, builder, value)
                value, shape = array.data, cgutils.unpack_tuple(builder, array.shape)
            for offset, word in enumerate((builder.ptrtoint(value, _INDEX), *shape)):
                builder.store(word, builder.gep(words, [_INDEX(_WORDS * number + offset)]))
        # The words are read as constants, so those reads must not be moved before this point.
        return builder.asm(ir.FunctionType(words.type, [words.type]), "", "=r,0,~{memory}", [words], side_effect=True)

    return _Pointer(workspace)(workspace), build


@infer_getattr
class _Members(AttributeTemplate):
    key = _Pointer

    def generic_resolve(self, pointer: _Pointer, name: str) -> Any:
        return pointer.members.get(name)


@lower_getattr_generic(_Pointer)
def _member(context: Any, builder: Any, pointer: _Pointer, words: Any, name: str) -> Any:
    def word(offset: int, kind: Any = _INDEX) -> Any:
        place = builder.gep(words, [_INDEX(_WORDS * list(pointer.members).index(name) + offset)], inbounds=True)
        value = builder.load(builder.bitcast(place, kind.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    kind = pointer.members[name]
    if not isinstance(kind, _Table):
        return word(0, context.get_value_type(kind))
    columns = word(2) if kind.dimensions == 2 else _INDEX(1)
    return cgutils.make_anonymous_struct(builder, [word(0, cgutils.voidptr_t), word(1), columns])


@infer_getattr
class _TableAttributes(AttributeTemplate):
    key = _Table

    def resolve_shape(self, _: _Table) -> Any:
        return types.UniTuple(types.int64, 2)


@lower_getattr(_Table, "shape")
def _shape(_context: Any, builder: Any, _kind: _Table, table: Any) -> Any:
    return cgutils.pack_array(builder, cgutils.unpack_tuple(builder, table, 3)[1:])


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, given: Any, _: Any) -> Any:
        return signature(types.int64, *given) if isinstance(given[0], _Table) else None


@lower_builtin(len, _Table)
def _length(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@infer_global(operator.getitem)
class _Reading(AbstractTemplate):
    def generic(self, given: Any, _: Any) -> Any:
        return signature(given[0].at(given[1]), *given) if isinstance(given[0], _Table) else None


@infer_global(operator.setitem)
class _Writing(AbstractTemplate):
    def generic(self, given: Any, _: Any) -> Any:
        return signature(types.none, *given[:2], given[0].item) if isinstance(given[0], _Table) else None


def _address(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    kind, index = call.args[:2]
    data, _, columns = cgutils.unpack_tuple(builder, arguments[0], 3)
    if isinstance(index, types.Integer):
        indices = [context.cast(builder, arguments[1], index, types.int64), _INDEX(0)]
    else:
        given = zip(cgutils.unpack_tuple(builder, arguments[1]), index, strict=True)
        indices = [context.cast(builder, value, its_kind, types.int64) for value, its_kind in given]
    place = builder.add(builder.mul(indices[0], columns), indices[1]) if kind.dimensions == 2 else indices[0]
    return builder.gep(builder.bitcast(data, context.get_data_type(kind.item).as_pointer()), [place])


@lower_builtin(operator.getitem, _Table, types.Any)
def _read(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    address = _address(context, builder, call, arguments)
    if isinstance(call.return_type, _Table):
        row = [builder.bitcast(address, cgutils.voidptr_t), builder.extract_value(arguments[0], 2), _INDEX(1)]
        return cgutils.make_anonymous_struct(builder, row)
    return context.unpack_value(builder, call.return_type, address)


@lower_builtin(operator.setitem, _Table, types.Any, types.Any)
def _write(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    address, item = _address(context, builder, call, arguments), call.args[0].item
    if isinstance(item, types.Record):
        cgutils.raw_memmove(builder, address, arguments[2], _INDEX(1), item.size)
    else:
        context.pack_value(builder, item, arguments[2], address)
    return context.get_dummy_value()
