# cython: language_level=3, auto_pickle=False, binding=False
"""The distance module: it hands validated arrays to the C++ kernels, and releases the GIL.

Each job has a file of its own, included here so that Cython's support code is compiled only once.
_engine.pyi has the signatures.
"""

from ._api cimport *

import threading

import numpy as np


def is_built(str instruction_set):
    return has_kernels(instruction_set.encode())


def is_supported(str instruction_set):
    return find_kernels(instruction_set.encode()) != NULL


cdef class Kernels:
    """The kernels of one instruction set."""

    cdef Exports* exports
    cdef dict bound_rows, measure_rows
    cdef readonly str instruction_set

    def __cinit__(self, str instruction_set):
        self.exports = <Exports*>find_kernels(instruction_set.encode())
        if self.exports == NULL:
            raise ValueError(f"This build or this CPU cannot run {instruction_set!r}.")
        self.instruction_set = instruction_set
        self.bound_rows, self.measure_rows = {}, {}
        cdef const char* name
        while (name := self.exports.bound_name(len(self.bound_rows))) != NULL:
            self.bound_rows[name.decode()] = len(self.bound_rows)
        while (name := self.exports.describe_measure(len(self.measure_rows), False).name) != NULL:
            self.measure_rows[name.decode()] = len(self.measure_rows)

    def describe_measure(self, str name, bint absolute):
        cdef MeasureFacts facts = self.exports.describe_measure(self.measure_rows[name], absolute)
        parameters = []
        for k in range(kMaxParameters):
            if facts.parameters[k] != NULL:
                parameters.append(facts.parameters[k].decode())
        return {
            "parameters": tuple(parameters),
            "rises_with": None if facts.rises_with < 0 else facts.rises_with,
            "absolute": facts.absolute,
            "per_channel": facts.per_channel,
            "has_every_bound": facts.has_every_bound,
        }


include "_call.pxi"
include "_pairwise.pxi"
include "_alignment.pxi"
include "_search.pxi"
include "_scan.pxi"
