"""What a process remembers from one product must never change the outcome of the next.

A label is changed in one place, and each version is checked twice: after the other versions,
and by a process that has forgotten them all.
"""

import re
import shutil
from pathlib import Path

import pytest

from benchmarks.mutation.built import BUILDERS
from benchmarks.workloads import write_workload
from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.engine.discovery import Job
from pdscheck.engine.product import check_product
from pdscheck.engine.settings import Settings
from pdscheck.pds4 import families
from pdscheck.rules import Scope
from pdscheck.rules.shared import layout

EXAMPLES = Path(__file__).parents[2] / "examples"
XML_TEXT = rb"(?<=>)[^<\n]+(?=</)"
XML_ATTRIBUTE = rb'(?<==")[^"]+'
XML_LEAF = rb"<([\w:]+)[^<>]*>[^<]*</\1>"
ODL_VALUE = rb"(?<== )[^\r\n]+"
ODL_LINE = rb"(?m)^[^\r\n]+=[^\r\n]+\r\n"
STEPS = [pytest.param(1, marks=pytest.mark.slow), 29]


def other_values(text):
    number = re.sub(rb"\d+", lambda digits: b"%d" % (int(digits[0]) + 1), text, count=1)
    return [b"0" + text if text.isdigit() else text + b" ", number, b"-1", b"", b"BINARY"]


def other_structures(text):
    return [b"", text + text, re.sub(rb"(^|<|</) *(?=\w)", rb"\1X", text)]


def trials(sound, changes, step):
    """A change comes first, so that the place is known to vary when it is found sound."""
    for pattern, others in changes.items():
        for match in list(re.finditer(pattern, sound))[::step]:
            before, after = sound[: match.start()], sound[match.end() :]
            changed = [before + each + after for each in others(match[0])]
            yield [changed[0], sound, sound, *changed]


def outcome(path, root):
    standard = detect.standard_of(str(path))
    scope = Scope.BUNDLE if path.suffix == ".xml" else Scope.VOLUME
    found = check_product(Settings(), Job(0, str(path), standard, scope, str(root), True))
    return found, [(each.at, each.declared_at) for each in found.findings]


def forget(path):
    """A PDS4 label leaves nothing else behind, and the schemas are slow to read again."""
    layout._sound_shapes.clear()
    families._register.clear() if path.suffix == ".xml" else storage.forget()


def assert_as_alone(paths, root):
    """Gives the number of different verdicts."""
    forget(paths[0])
    together = [outcome(path, root) for path in paths]
    for path, found in list(zip(paths, together, strict=True))[1:]:
        forget(path)
        assert found == outcome(path, root)
    return len({tuple(each.code for each in found.findings) for found, _ in together})


def assert_changes_are_seen(label, root, changes, step):
    seen = []
    for versions in trials(label.read_bytes(), changes, step):
        paths = [label.with_stem(f"{label.stem}_{number}") for number in range(len(versions))]
        for path, version in zip(paths, versions, strict=True):
            path.write_bytes(version)
        seen.append(assert_as_alone(paths, root) > 1)
    assert sum(seen) > len(seen) / 3


def pds4_label(name, folder):
    if name == "acs":
        shutil.copytree(EXAMPLES / "acs-bundle", folder / name)
        return min(folder.rglob("acs_raw_*.xml"), key=lambda each: each.stat().st_size)
    if name in BUILDERS:
        BUILDERS[name](folder)
    else:
        write_workload(name, folder, 2e-5, False)
    return max(folder.rglob("*.xml"), key=lambda each: len(each.parts))


def pds3_label(folder):
    return min(write_workload("pds3-volume", folder, 0.001, False).glob("DATA/*/*.LBL"))


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("name", ["pds4-bundle", "pds4-delim", "pds4-objects", "acs"])
def test_a_changed_pds4_label(tmp_path, resources, name, step):
    changes = {XML_TEXT: other_values, XML_ATTRIBUTE: other_values, XML_LEAF: other_structures}
    assert_changes_are_seen(pds4_label(name, tmp_path), tmp_path, changes, step)


@pytest.mark.parametrize("step", STEPS)
def test_a_changed_pds3_label_that_shares_its_format_file(tmp_path, resources, step):
    label = pds3_label(tmp_path)
    changes = {ODL_VALUE: other_values, ODL_LINE: other_structures}
    assert_changes_are_seen(label, label.parents[2], changes, step)


def twins(label, changed, versions):
    """The label, each time in a folder of its own with one version of a file that it names."""
    for number, version in enumerate(versions):
        folder = label.parent.with_name(f"T{number}")
        shutil.copytree(label.parent, folder, dirs_exist_ok=True)
        (folder / changed.name).write_bytes(version)
        yield folder / label.name


@pytest.mark.parametrize("step", STEPS)
def test_a_changed_format_file_of_the_same_name(tmp_path, resources, step):
    label = pds3_label(tmp_path)
    root = label.parents[2]
    [structure] = root.glob("LABEL/*.FMT")
    changed = trials(structure.read_bytes(), {ODL_VALUE: other_values}, step)
    seen = [assert_as_alone(list(twins(label, structure, each)), root) > 1 for each in changed]
    assert sum(seen) > len(seen) / 3


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("suffix", [".TAB", ".tab"])
def test_changed_data_under_the_same_label(tmp_path, resources, suffix, step):
    label = pds3_label(tmp_path) if suffix == ".TAB" else pds4_label("pds4-bundle", tmp_path)
    data = label.with_suffix(suffix)
    sound = data.read_bytes()
    for at in range(len(sound) - len(sound.splitlines(True)[-1]), len(sound), step):
        spoilt = [sound[:at] + byte + sound[at + 1 :] for byte in (b"9", b"x")]
        labels = list(twins(label, data, [sound, sound, *spoilt, sound]))
        assert assert_as_alone(labels, label.parents[2]) > 1


def test_a_wrong_reuse_of_a_layout_would_be_noticed(tmp_path, resources, monkeypatch):
    monkeypatch.setattr(layout, "_shape", lambda _: ())
    label = pds3_label(tmp_path)
    [structure] = label.parents[2].glob("LABEL/*.FMT")
    [versions, *_] = trials(
        structure.read_bytes(), {rb"START_BYTE += 1\b": lambda text: [text[:-1] + b"5"]}, 1
    )
    with pytest.raises(AssertionError, match="At index 0 diff: Outcome"):
        assert_as_alone(list(twins(label, structure, versions)), label.parents[2])


def test_a_wrong_reuse_of_assertions_would_be_noticed(tmp_path, resources, monkeypatch):
    monkeypatch.setattr("pdscheck.pds4.schematron_siblings._varies", lambda *_: False)
    label = pds4_label("pds4-bundle", tmp_path)
    with pytest.raises(AssertionError, match="At index 0 diff: Outcome"):
        assert_changes_are_seen(label, tmp_path, {rb"(?<=<purpose>)\w+": other_values}, 1)
