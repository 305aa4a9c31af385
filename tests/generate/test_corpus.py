"""Real products, read from their new labels by software that shares no code with pdscheck."""

import json
import warnings

import numpy as np
import pytest

import pdscheck
from pdscheck.generate.proof import layout_of
from pdscheck.model import Array, Table
from tests.support.generating import convert, independent, label, written
from tests.support.shared import PDS3_CORPUS, SHARED, needs_corpus

pytestmark = [pytest.mark.slow, needs_corpus]


def listed(name):
    return json.loads((PDS3_CORPUS / name).read_text())


def data_objects(product):
    return [each for each in product.objects if isinstance(each, Table | Array)]


def places(placed):
    return [value for name, value in layout_of(placed) if not name.startswith("type of")]


def same_text(ours, theirs):
    """pdr turns digits into numbers, and blanks and NULL into NaN."""
    ours = ours.strip(' "\0')
    if isinstance(theirs, int | float):
        return ours in ("", "NULL", "N/A") if theirs != theirs else float(ours) == theirs
    return ours == (theirs.decode() if isinstance(theirs, bytes) else theirs).strip(' "\0')


def same(ours, theirs):
    ours, theirs = np.ma.asarray(ours).ravel(), np.asarray(theirs).ravel()
    if ours.dtype.kind not in "iufc":
        return all(map(same_text, ours.tolist(), theirs.tolist()))
    known = ~np.ma.getmaskarray(ours)
    return np.allclose(ours[known], theirs[known].astype(float), rtol=1e-6, atol=0, equal_nan=True)


def test_sound_products_convert_and_come_back_with_their_layout(tmp_path, resources):
    sound = [each for each in listed("products.json") if each["sound"]]
    refused = {}
    for entry in sound:
        folder = tmp_path / entry["name"]
        result = convert(PDS3_CORPUS / entry["label"], output=folder, profile="none")
        if not result.labels:
            refused[entry["name"]] = result.outcomes[0].reason
            continue
        new = written(result)
        [back] = convert(new.path, "pds3", profile="none").labels
        before, after = data_objects(new), data_objects(pdscheck.read(back))
        assert list(map(places, after)) == list(map(places, before)), entry["name"]
    assert refused == {
        "chandrayaan_minirf_spreadsheet": "SPREADSHEET has more than the 116 rows that are "
        "declared: 3,489 lines end in it",
        "msl_chemcam_containers": "CCAM_LIBS_DATA_CONTAINER ends past the 65665 bytes of "
        "CCAM_LIBS_TABLE's row",
    }
    assert len(refused) <= len(sound) / 10


def test_pds4_tools_reads_what_pdr_reads_from_the_source(tmp_path, resources):
    import pdr

    differing, compared = [], 0
    for entry in listed("products.json"):
        if not (entry["sound"] and entry["pdr_reads_all"]):
            continue
        source = PDS3_CORPUS / entry["label"]
        new = written(convert(source, output=tmp_path / entry["name"], profile="none"))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            theirs = pdr.read(source)
            read = zip(data_objects(new), independent(new, scaled=False), strict=True)
            for number, (placed, ours) in enumerate(read):
                key = placed.name if placed.name in theirs.keys() else f"{placed.name}_{number}"  # noqa: SIM118
                for name, mine, other in paired(placed, ours, theirs[key]):
                    compared += 1
                    if not same(mine, other):
                        differing.append((entry["name"], name))
    assert differing == []
    assert compared > 400


def paired(placed, ours, theirs):
    """pdr spells out items as columns and scales a table's values; it splits packed bits."""
    if isinstance(placed, Array):
        if hasattr(theirs, "shape") and theirs.ndim == 3:
            names = [axis.name for axis in placed.axes]
            theirs = theirs.transpose([("Band", "Line", "Sample").index(each) for each in names])
        yield placed.name, ours.data, theirs
        return
    for column, values in zip(placed.columns, ours.fields, strict=True):
        names = (
            [f"{column.name}_{n}" for n in range(column.cells)] if column.repeats else [column.name]
        )
        if set(names) <= set(theirs) and "BitString" not in column.field.type.name:
            scale, offset = (
                float(each.text) if each else default
                for each, default in (
                    (column.field.meaning.scale, 1),
                    (column.field.meaning.offset, 0),
                )
            )
            scaled = values if (scale, offset) == (1, 0) else values * float(scale) + offset
            yield column.name, scaled, theirs[names].to_numpy()


def test_pds4_tools_reads_what_astropy_reads_from_each_fits_file(tmp_path, resources):
    from astropy.io import fits

    paths = sorted((SHARED / "corpus").rglob("*.[fF][iI][tT]*"))
    for number, path in enumerate(paths):
        new = written(label(path, output=tmp_path / str(number), profile="none"))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with fits.open(path) as units:
                filled = [unit.data for unit in units if unit.data is not None and unit.data.size]
                for ours, theirs in zip(independent(new), filled, strict=True):
                    if theirs.dtype.names:
                        pairs = zip(ours.fields, map(theirs.field, theirs.dtype.names), strict=True)
                    else:
                        pairs = [(ours.data, theirs)]
                    assert all(same(*pair) for pair in pairs), path.name
    assert len(paths) > 40


def test_layouts_agree_with_the_archives_own(tmp_path, resources):
    agreeing = 0
    for pair in listed("pairs.json"):
        result = convert(PDS3_CORPUS / pair["pds3_label"], output=tmp_path / pair["name"])
        if not result.labels:
            assert any(
                cause in result.outcomes[0].reason for cause in ("does not exist", "more than")
            )
            continue
        archived = pdscheck.read(PDS3_CORPUS / pair["pds4_label"])
        ours, theirs = (
            list(map(places, data_objects(each))) for each in (written(result), archived)
        )
        if pair["name"].startswith("odyssey_accel"):
            # The archive's label counts this offset from 1, which puts the table past the file.
            assert (ours[0].pop(0), theirs[0].pop(0)) == (0, 1)
        assert ours == theirs, pair["name"]
        agreeing += 1
    assert agreeing == 4
