"""Times one task of Gwyddion's library on mirror.raw, from reading it to writing the results.

Its files are bare doubles, as in Gwyddion's own format. Missing samples are 0 under a mask.
"""
import ctypes
import math
import sys
import time

import numpy

SIDE, PITCH = 4096, 0.01
LINEAR, HANN, ROWS, EXPAND = 2, 1, 0, 1
ctypes.CDLL("libgwyddion2.so.0", ctypes.RTLD_GLOBAL)
library = ctypes.CDLL("libgwyprocess2.so.0")
library.gwy_process_type_init()


def call(name, *arguments, returns=ctypes.c_void_p):
    function = getattr(library, f"gwy_{name}")
    function.restype = returns
    result = function(*(ctypes.c_double(a) if isinstance(a, float) else a for a in arguments))
    return ctypes.c_void_p(result) if returns is ctypes.c_void_p else result


def new_field():
    return call("data_field_new", SIDE, SIDE, SIDE * PITCH, SIDE * PITCH, 1)


def samples(field):
    shape = [call(f"data_field_get_{axis}res", field, returns=ctypes.c_int) for axis in "yx"]
    start = call("data_field_get_data", field, returns=ctypes.POINTER(ctypes.c_double))
    return numpy.ctypeslib.as_array(start, shape)


def mask_of_gaps(field):
    mask, gaps = new_field(), numpy.isnan(samples(field))
    samples(mask)[gaps] = 1
    samples(field)[gaps] = 0
    return mask


def remove_form(field, mask, degree):
    terms = [(a, b) for a in range(degree + 1) for b in range(degree + 1 - a)]
    powers = (ctypes.c_int * (2 * len(terms)))(*sum(terms, ()))
    factors = call("data_field_fit_poly", field, mask, len(terms), powers, 1, None)
    call("data_field_subtract_poly", field, len(terms), powers, factors)


def transform(field):
    numpy.nan_to_num(samples(field), copy=False)
    return [call("data_field_new_rotated", field, None, math.radians(10), LINEAR, EXPAND)]


def psd(field):
    call("data_field_psdf", field, call("data_line_new", 1, 1.0, 0), ROWS, LINEAR, HANN, -1)
    return []


def radial_psd(field):
    remove_form(field, None, 2)
    call("data_field_rpsdf", field, call("data_line_new", 1, 1.0, 0), LINEAR, HANN, -1)
    return []


def level(field):
    mask = mask_of_gaps(field)
    form = new_field()
    samples(form)[:] = samples(field)
    remove_form(field, mask, 4)
    call("data_field_subtract_fields", form, form, field)
    return [field, form]


def fill(field):
    call("data_field_laplace_solve", field, mask_of_gaps(field), -1, 1.0)
    return [field]


def gaussian_filter(field):
    numpy.nan_to_num(samples(field), copy=False)
    waviness = new_field()
    samples(waviness)[:] = samples(field)
    call("data_field_filter_gaussian", waviness, 80 * math.sqrt(math.log(2) / 2) / math.pi)
    call("data_field_subtract_fields", field, field, waviness)
    return [waviness, field]


TASKS = {
    "transform": transform,
    "psd": psd,
    "radial-psd": radial_psd,
    "level": level,
    "fill": fill,
    "filter": gaussian_filter,
}

started = time.perf_counter()
mirror = new_field()
with open("mirror.raw", "rb") as file:
    file.readinto(samples(mirror))
for number, result in enumerate(TASKS[sys.argv[1]](mirror)):
    samples(result).tofile(f"peer-{number}.raw")
print(time.perf_counter() - started)
