"""Build FITS bytes from the standard's own numbers, without astropy or the code under test."""

BLOCK = 2880


def card(keyword, value):
    if isinstance(value, str):
        text = f"'{value:<8}'"
    else:
        text = f"{'FT'[value] if isinstance(value, bool) else value:>20}"
    return f"{keyword:<8}= {text}".ljust(80).encode("latin-1")


def pad(data, filler=b"\0"):
    return data + filler * (-len(data) % BLOCK)


def header(*cards, **values):
    """Keywords in the order given, less those that are None, and then any raw cards."""
    own = b"".join(card(key, value) for key, value in values.items() if value is not None)
    return pad(own + b"".join(each.ljust(80) for each in cards) + b"END".ljust(80), b" ")


def _axes(bitpix, axes):
    lengths = {f"NAXIS{n}": length for n, length in enumerate(axes, 1)}
    return {"BITPIX": bitpix, "NAXIS": len(axes), **lengths}


def _data(data, bitpix, axes):
    size = abs(bitpix) // 8 * bool(axes)
    for length in axes:
        size *= length
    return bytes(size) if data is None else data


def primary(axes=(), bitpix=16, data=None, *cards, **values):
    """`axes` has NAXIS1 first; the data are zeros unless given."""
    keywords = {"SIMPLE": True, **_axes(bitpix, axes), **values}
    return header(*cards, **keywords) + pad(_data(data, bitpix, axes))


def extension(kind, axes, bitpix=8, data=None, **values):
    keywords = {"XTENSION": kind, **_axes(bitpix, axes), "PCOUNT": 0, "GCOUNT": 1, **values}
    filler = b" " if kind == "TABLE" else b"\0"
    return header(**keywords) + pad(_data(data, bitpix, axes), filler)


def table(rows, row_bytes, *forms, kind="BINTABLE", data=None, **values):
    columns = {f"TFORM{n}": form for n, form in enumerate(forms, 1)}
    keywords = {"TFIELDS": len(forms), **columns, **values}
    return extension(kind, (row_bytes, rows), 8, data, **keywords)
