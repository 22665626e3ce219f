"""Whether a SAS transport file is whole. It states no count of rows, so a cut one reads quietly."""

import re
from typing import BinaryIO

from survlib.text.errors import StudyError

_RECORD = 80
_ROWS_START = re.compile(rb"HEADER RECORD\*{7}OBS(?:V8|  )   HEADER RECORD!{7}")


def check_whole(stream: BinaryIO, row_size: int) -> None:
    starts, size = [], 0
    stream.seek(0)
    while block := stream.read(_RECORD << 16):
        starts += [size + found.start() + _RECORD for found in _ROWS_START.finditer(block)]
        size += len(block)
    if len(starts) > 1:
        raise StudyError(f"holds {len(starts)} data sets. Export the one that is needed by itself.")
    if starts and row_size and size % _RECORD == 0:
        # After the last row come only the spaces that fill its record.
        left_over = (size - starts[0]) % row_size
        stream.seek(size - left_over)
        if left_over < _RECORD and not stream.read().strip(b" \0"):
            return
    raise StudyError("ends in the middle of a row, so it is cut short. Export or copy it again.")
