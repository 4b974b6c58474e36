"""Matrices as other programs print them, each with the value that it shows.

NumPy and SymPy do their own printing. The other layouts are imitations: none of those programs
is run. A printer takes a random generator and returns a text and a 2-D real or complex array.
"""

import io

import numpy as np
import sympy


def random_values(rng, is_complex=False, columns=4, largest=None):
    """Few digits, so that every format shows them all. Many are negative, zero or whole."""
    shape = rng.integers(1, 5), rng.integers(1, columns + 1)
    largest = largest or rng.choice([3, 30, 99])
    step = rng.choice([1, 4])
    negative = rng.random() < 0.3

    def part():
        values = rng.integers(-largest * step, largest * step + 1, size=shape) / step
        return (-abs(values) if negative else values) * (rng.random(shape) < 0.85) + 0.0

    return part() + 1j * part() if is_complex else part()


def lines(values, entry, between=""):
    return "\n".join(between.join(entry(value) for value in row) for row in values)


def named(rng, body):
    return rng.choice(["", "A =\n\n", "ans =\n"]) + body + rng.choice(["", "\n", "\n\n"])


def matlab_entry(value, form, width):
    """The imaginary part has a fixed width too, which is why its sign can touch it."""
    if not np.iscomplexobj(value):
        return (f"{value:{form}}" if value else "0").rjust(width + 1)
    sign = "-" if value.imag < 0 else "+"
    return f"{value.real:{width}{form}} {sign}{abs(value.imag):{width - 2}{form}}i"


def matlab(rng):
    formats = [(".4f", 9), (".15f", 20), (".4e", 13), (".15e", 27), (".5g", 13), (".15g", 23)]
    form, width = formats[rng.integers(len(formats))]
    values = random_values(rng, rng.random() < 0.5)
    return named(rng, lines(values, lambda value: matlab_entry(value, form, width))), values


def matlab_rat(rng):
    def fraction(value):
        numerator, denominator = float(value).as_integer_ratio()
        return f"{numerator:5}" + (f"/{denominator}" if denominator > 1 else "")

    def entry(value):
        text = "  " + fraction(value.real).ljust(11)
        if np.iscomplexobj(value):
            text += ("-" if value.imag < 0 else "+") + (fraction(abs(value.imag)) + "i").ljust(11)
        return text

    values = random_values(rng, rng.random() < 0.5)
    return named(rng, lines(values, entry)), values


def matlab_scaled_and_split(rng):
    values = random_values(rng, rng.random() < 0.5, columns=9, largest=9)
    if np.iscomplexobj(values):
        values[values == 0] = 1
    power = rng.choice([-4, 0, 3, 6])
    body = f"   1.0e{power:+03} *\n\n" if power else ""
    for start in range(0, values.shape[1], 4):
        block = values[:, start : start + 4]
        last = start + block.shape[1]
        if values.shape[1] > 4:
            is_single = last == start + 1
            body += f"  Column {last}" if is_single else f"  Columns {start + 1} through {last}"
        body += "\n\n" + lines(block, lambda value: matlab_entry(value, ".4f", 9)) + "\n\n"
    return named(rng, body), values * 10.0**power


def octave(rng):
    def entry(value):
        if not np.iscomplexobj(value):
            return f"{value:9g}"
        return f"{value.real:9g} {'-' if value.imag < 0 else '+'} {abs(value.imag):{width}g}i"

    values = random_values(rng, rng.random() < 0.5)
    width = max(len(f"{abs(value):g}") for value in values.imag.flat)
    return named(rng, lines(values, entry)), values


def scilab(rng):
    """Up to version 5, a blank follows every minus. A part that is zero is left out."""
    minus = rng.choice(["- ", " -"])

    def number(value):
        return f"{abs(value):g}" + ("." if value == int(value) else "")

    def entry(value):
        imaginary = ("" if abs(value.imag) == 1 else number(value.imag)) + "i"
        if value.imag and not value.real:
            text = (minus if value.imag < 0 else "  ") + imaginary
        else:
            text = (minus if value.real < 0 else "  ") + number(value.real)
            if value.imag:
                text += (" - " if value.imag < 0 else " + ") + imaginary
        return text

    values = random_values(rng, rng.random() < 0.3)
    width = max(len(entry(value)) for value in values.flat)
    return named(rng, lines(values, lambda value: "  " + entry(value).ljust(width))), values


def julia(rng):
    values = random_values(rng, rng.random() < 0.3)
    has_dots = rng.random() < 0.5

    def entry(value):
        if has_dots and not value:
            return "   ⋅  "
        if np.iscomplexobj(value):
            return f"{value.real}{value.imag:+}im".rjust(16)
        return f"{value}".rjust(6)

    header = "{}×{} Matrix{{Float64}}:\n".format(*values.shape) if rng.random() < 0.5 else ""
    return header + lines(values, entry, "  "), values


def mathematica(rng):
    values = random_values(rng)
    rows = ["{" + ", ".join(f"{value:g}" for value in row) + "}" for row in values]
    return (rows[0] if len(rows) == 1 else "{" + ", ".join(rows) + "}"), values


def maple(rng):
    values = random_values(rng)
    rows = ["[" + "".join(f"{value:8g}" for value in row) + "]" for row in values]
    spacer = "\n[" + " " * 8 * values.shape[1] + "]\n"
    call = "Matrix({}, {}, {})".format(*values.shape, values.tolist())
    return rng.choice([spacer.join(rows), call]), values


def r(rng):
    values = random_values(rng)
    if len(values) == 1:
        return "[1]" + lines(values, "{:7g}".format), values
    header = "    " + "".join(f"   [,{c + 1}]" for c in range(values.shape[1]))
    rows = [f"[{n + 1},]" + lines([row], "{:7g}".format) for n, row in enumerate(values)]
    return "\n".join([header, *rows]), values


def numpy_print(rng):
    values = random_values(rng, rng.random() < 0.4, columns=rng.choice([3, 30]))
    values = values * rng.choice([1, 1, 1e-7, 1e9])
    if rng.random() < 0.4:
        values = values[:1]
        shown = values[0]
    else:
        shown = values.view(np.matrix) if rng.random() < 0.3 else values
    with np.printoptions(threshold=rng.choice([1000, 1000, 20])):
        texts = [str(shown), repr(shown)]
    # Python's list [2j] is the very text that people type for the unit j.
    if values.real.any():
        texts.append(str(shown.tolist()))
    return rng.choice(texts), values


def numpy_savetxt(rng):
    values = random_values(rng, rng.random() < 0.3)
    file = io.StringIO()
    delimiter = rng.choice([" ", " ", ",", "\t"])
    np.savetxt(file, values, fmt=str(rng.choice(["%.18e", "%g", "%.2f"])), delimiter=delimiter)
    return file.getvalue(), values


def sympy_print(rng):
    values = random_values(rng, rng.random() < 0.5, columns=3)
    exact = [[sympy.Rational(z.real) + sympy.I * sympy.Rational(z.imag) for z in r] for r in values]
    M = sympy.Matrix(exact) if values.size > 1 else exact[0][0]
    printers = [str, sympy.latex, sympy.pretty, lambda M: sympy.pretty(M, use_unicode=False)]
    return printers[rng.integers(len(printers))](M), values


def spreadsheet(rng):
    values = random_values(rng) * rng.choice([1, 1, 500])
    mark, between = [(".", "\t"), (",", "\t"), (",", ";"), (".", ",")][rng.integers(4)]
    thousands = rng.choice(["", "", "\u00a0"])
    zero = rng.choice(["0", "0", "", "-"])
    # A column or a row of nothing but empty cells leaves no trace in the text.
    values[:, 0][~values.any(axis=1)] = 1
    values[0][~values.any(axis=0)] = 1
    if between == ";" and len(values) == 1:
        between = "\t"  # one line with semicolons is MATLAB's column

    def entry(value):
        return f"{value:_.10g}".replace(".", mark).replace("_", thousands) if value else zero

    return lines(values, entry, between).replace("\n", "\r\n") + "\r\n", values


ALWAYS_READ = [matlab, matlab_rat, matlab_scaled_and_split, octave]
READ_OR_REFUSED = [
    scilab,
    julia,
    mathematica,
    maple,
    r,
    numpy_print,
    numpy_savetxt,
    sympy_print,
    spreadsheet,
]
