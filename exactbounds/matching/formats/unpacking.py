"""Compressed files are unpacked, and binary formats that are not read are named."""

import bz2
import gzip
import io
import lzma
import re
import zlib

from exactbounds.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz")
_PACKERS = {rb"\x1f\x8b": gzip.open, rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open, rb"\xfd7zXZ\0": lzma.open}
_MOST_LAYERS = 3
_AS_CSV = "save the sheet as CSV"
_NOT_READ = [
    (rb"PK\x03\x04.*(xl/|\[Content_Types\])", "an Excel workbook (xlsx)", _AS_CSV),
    (rb"PK\x03\x04.*opendocument", "an OpenDocument file (ods)", _AS_CSV),
    (rb"PK\x03\x04.*\.npy", "a NumPy or SciPy archive (npz)", "write it with scipy.io.mmwrite or numpy.savetxt"),
    (rb"PK\x03\x04", "a zip archive", "unpack it, or save a spreadsheet as CSV"),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook (xls)", _AS_CSV),
    (rb"\x93NUMPY", "a NumPy array (npy)", "write it as CSV with numpy.savetxt, or with scipy.io.mmwrite"),
    (rb"(PAR1|ARROW1).*\0", "a Parquet or Feather table", "write it as CSV"),
    (rb"MATLAB \d\.\d MAT|\x89HDF", "a MATLAB or HDF5 file", "write the matrix as CSV or Matrix Market"),
    (rb"RD[AX]\d\n|X\n\0", "an R data file", "write the table with write.csv"),
    (rb"\x80[\x02-\x05]", "a Python pickle", "write the graph with networkx.write_graphml"),
    (rb".{257}ustar[\0 ]", "a tar archive", "unpack it, and name the graph's file"),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf", "a zstd or 7z archive", "unpack it; gzip, bzip2 and xz are read"),
]


def unpacked(data: bytes, most_bytes: int) -> bytes:
    """The bytes of the text inside, which must keep to the size limit too."""
    for _ in range(_MOST_LAYERS):
        opener = next((opener for magic, opener in _PACKERS.items() if re.match(magic, data)), None)
        if opener is None:
            break
        try:
            with opener(io.BytesIO(data)) as file:  # type: ignore[operator]
                data = file.read(most_bytes + 1)
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise InputError(f"the compressed file is damaged or cut short ({error})") from None
        if len(data) > most_bytes:
            raise InputError(f"unpacked, it is past the size limit of {most_bytes:,} bytes")
    for magic, kind, way_out in _NOT_READ:
        if re.match(magic, data[:4096], re.DOTALL):
            raise InputError(f"this is {kind}, not a text file; {way_out}")
    return data
