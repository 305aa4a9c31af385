"""The bytes with which files of each format begin."""

FITS_SIGNATURE = b"SIMPLE  ="

SIGNATURES = {
    "gif": (b"GIF87a", b"GIF89a"),
    "jpeg": (b"\xff\xd8",),
    "pdf": (b"%PDF-",),
    "png": (b"\x89PNG\r\n\x1a\n",),
    "tiff": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "wav": (b"RIFF", b"RF64"),
}
