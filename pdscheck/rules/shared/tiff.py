"""A TIFF file, which says where its pixels are, against the array that describes them."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Array, Finding, Severity
from pdscheck.rules import Context, rule


@rule("object.tiff", Severity.ERROR, on=Array, content=True)
def tiff_pixels(array: Array, context: Context) -> Iterator[Finding]:
    """The one array of a TIFF file is not where the file's own directory puts the pixels.

    At another `offset` or with another `size` every line is misread or some are lost, and a
    `compressed` image is no array at all. Tiled images and BigTIFF are not compared.

    Source: TIFF 6.0, StripOffsets, StripByteCounts and Compression.
    Fix: Correct the array's offset, axes or type, or save the image uncompressed.
    """
    if not array.path.lower().endswith((".tif", ".tiff")) or not array.axes:
        return
    from pdscheck.formats.tiff import pixels_of

    file, offset, size = context.product.file_of(array), array.offset, array.size
    is_alone = sum(isinstance(each, Array) for each in file.objects) == 1
    if not (is_alone and file.size and size and offset is not None):
        return
    pixels = pixels_of(file.path)
    if pixels is None or not pixels.offset - size < offset < pixels.offset + pixels.size:
        return
    at = array.at._replace(object=array.name)
    if pixels.is_compressed:
        message = f"{array.name} is described as plain values, but {file.name} is compressed"
        yield Finding(message, at, variant="compressed")
    elif offset != pixels.offset:
        message = f"{array.name} does not start where the pixels of {file.name} do"
        yield Finding(message, at, found=offset, expected=pixels.offset, variant="offset")
    elif size != pixels.size:
        message = f"{array.name} has {size:,} bytes, but {file.name} has {pixels.size:,} of pixels"
        yield Finding(message, at, found=size, expected=pixels.size, variant="size")
