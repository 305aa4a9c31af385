from tests.support import pds3
from tests.support.profiles import write_profile
from tests.support.running import findings

RULES = '''
from pdscheck.profiles.api import Delivery, Partners, rule


@rule("rex.pair", "R-1", on=Partners)
def pair(partners, view):
    """Two products disagree."""
    return []


@pair.also(on=Delivery)
def find(delivery, view):
    yield Partners(pair.code, (f"{delivery.root}/A.LBL", f"{delivery.root}/GONE.LBL"))
'''


def test_a_partner_that_has_gone_makes_its_product_incomplete(tmp_path):
    table = pds3.table(pds3.column("N", "MSB_INTEGER", 1, 2), rows=1, row_bytes=2)
    pds3.write_detached(tmp_path / "data" / "A.DAT", b"\0\1", table, record_bytes=2)
    (tmp_path / "rules.py").write_text(RULES)
    profile = write_profile(tmp_path, "", head='rules = "rules.py"')

    [found] = findings(tmp_path / "data", profile=profile)

    assert (found.code, found.severity) == ("file.unreadable", "incomplete")
    assert "GONE.LBL: no such file" in found.message
