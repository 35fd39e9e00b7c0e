"""Random numbers. The whole state is one counter, which each call takes and returns, and which is easy to save."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from workbench._base.jit import helper, inlined

Word = Any  # an unsigned 64-bit integer
Words = NDArray[np.uint64]
Ints = NDArray[np.int64]

ONE = np.uint64(1)
ZERO: Any = np.int64(0)  # a count that starts from a plain 0 makes numba compile twice whatever it is passed to
_ALL_BITS = np.uint64(2**64 - 1)
_STRIDE = np.uint64(0xA0761D6478BD642F)
_SALT = np.uint64(0xE7037ED1A0B428DB)
_EIGHT, _HALF, _LOW = np.uint64(8), np.uint64(32), np.uint64(2**32 - 1)
_ROUNDS = 128


def _popcount(context: Any, word: Any) -> Any:
    return types.int64(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


def _wide_product(context: Any, first: Any, second: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.mul(*(builder.zext(word, ir.IntType(128)) for word in arguments))
        halves = builder.lshr(product, product.type(64)), product
        return context.make_tuple(builder, signature.return_type, [builder.trunc(h, ir.IntType(64)) for h in halves])

    return types.UniTuple(types.uint64, 2)(types.uint64, types.uint64), build


def _scratch(context: Any, size: Any, kind: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.goto_entry_block():
            return builder.alloca(context.get_data_type(kind.dtype), size.literal_value)

    return types.CPointer(kind.dtype)(size, kind), build


# Room for a fixed number of values, without making an array. It lasts until the function that asks for it returns.
scratch: Any = intrinsic(prefer_literal=True)(_scratch)
count_ones: Any = intrinsic(_popcount)
# The high and low words of a product. For a random word and n, a whole number below n and the randomness left over.
split: Any = intrinsic(_wide_product)


@inlined
def draw(counter: Word) -> tuple[Word, Word]:
    """64 random bits from Wang Yi's wyrand."""
    counter += _STRIDE
    high, low = split(counter, counter ^ _SALT)
    return counter, high ^ low


@inlined
def uniform(counter: Word) -> tuple[Word, float]:
    counter, word = draw(counter)
    return counter, np.int64(word >> np.uint64(11)) * 2.0**-53


@inlined
def threshold(p: float) -> Word:
    """A random word shifted right by one bit is below this with chance p."""
    return np.uint64(p * 2.0**63)


@inlined
def toss(counter: Word, digits: Word) -> tuple[Word, Word]:
    """64 coin tosses: compare as many uniform numbers with p, one binary digit at a time, until all differ."""
    successes, undecided = np.uint64(0), np.uint64(_ALL_BITS)
    if not digits << ONE and digits:  # a half
        return draw(counter)
    while undecided and digits:
        for _ in range(8):
            counter, word = draw(counter)
            differing = undecided & word
            successes |= differing & np.uint64(np.int64(digits) >> 63)
            undecided ^= differing
            digits <<= ONE
    return counter, successes


@inlined
def _word_at(counter: Word) -> Word:
    """The word that `draw` gives on reaching this counter, from products of halves, which go many to an instruction."""
    other = counter ^ _SALT
    lows = (counter & _LOW) * (other & _LOW)
    first = (counter >> _HALF) * (other & _LOW) + (lows >> _HALF)
    second = (counter & _LOW) * (other >> _HALF) + (first & _LOW)
    high = (counter >> _HALF) * (other >> _HALF) + (first >> _HALF) + (second >> _HALF)
    return high ^ (second << _HALF | lows & _LOW)


@inlined
def _eight_digits(counter: Word, digits: Word) -> tuple[Word, Word, Word]:
    """A round of `toss`: the tosses that it decides, and their heads if it is the first round, and if the second."""
    decided = first = second = np.uint64(0)
    for _ in range(8):
        counter += _STRIDE
        differing = _word_at(counter) & ~decided
        first |= differing & np.uint64(np.int64(digits) >> 63)
        second |= differing & np.uint64(np.int64(digits << _EIGHT) >> 63)
        decided |= differing
        digits <<= ONE
    return decided, first, second


@helper
def toss_ahead(counter: Word, p: float, tosses: int, stream: Words) -> Word:
    """Fill ``stream`` with coin tosses of chance p < 1: in each column, 64 of them and the heads before those.

    They are those of `toss`, which nearly always needs one round or two. So many rounds are made side by side.
    """
    decided, first, second = scratch(_ROUNDS, np.uint64), scratch(_ROUNDS, np.uint64), scratch(_ROUNDS, np.uint64)
    digits, columns = np.uint64(p * 2.0**64), tosses // 64 + 1
    heads = made = used = 0
    for column in range(columns):
        if used + 1 >= made and columns - column > 4 and digits << _EIGHT:
            made, used = min((columns - column) * 5 // 32 * 8 + 8, _ROUNDS), 0
            for i in range(made):
                decided[i], first[i], second[i] = _eight_digits(counter + np.uint64(8 * i) * _STRIDE, digits)
        if used + 1 < made and decided[used] | decided[used + 1] == _ALL_BITS:
            word, rounds = first[used] | second[used + 1] & ~decided[used], 1 + (decided[used] != _ALL_BITS)
            counter, used = counter + np.uint64(8 * rounds) * _STRIDE, used + rounds
        else:
            counter, word = toss(counter, digits)
            made = 0
        stream[0, column], stream[1, column] = word, heads
        heads += count_ones(word)
    return counter


@inlined
def heads_before(stream: Words, place: int) -> int:
    """The difference between two places is a binomial draw, at the cost of a subtraction."""
    word = np.uint64(place) >> np.uint64(6)
    return np.int64(stream[1, word]) + count_ones(stream[0, word] & ((ONE << np.uint64(place & 63)) - ONE))
