import os

import pytest

from tests.support import pds4
from tests.support.counts import write_counts, write_mixed

HOSTILE = "</script><img src=x onerror=alert(1)>\x1b[31m##[error]]]>"


@pytest.fixture
def delivery(tmp_path):
    """Three PDS3 products, a PDS4 one that lacks its schemas, and one full of hostile text."""
    folder = write_mixed(tmp_path / "data")
    pds4.write_product(folder / "four" / "a.tab")
    label = write_counts(folder / "EVIL.TAB", START_TIME=f'"{HOSTILE}\r\n::error::forged"')
    pds4.edit(label, "RECORD_TYPE", f"::error::{HOSTILE}\r\nRECORD_TYPE")
    label.rename(folder / os.fsdecode(b"\n::error::caf\xe9 <b>,.LBL"))
    return tmp_path
