import io
import sys
import wave

import pikepdf
import pytest
from pikepdf import Dictionary, Name
from PIL import Image

import pdscheck
from tests.support import pds3, pds4
from tests.support.running import findings


@pytest.fixture(autouse=True)
def programs(tmp_path, monkeypatch):
    """The only folder on PATH."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    return tmp_path / "bin"


def picture(form):
    saved = io.BytesIO()
    Image.linear_gradient("L").save(saved, form)
    return saved.getvalue()


def sound():
    saved = io.BytesIO()
    with wave.open(saved, "wb") as writer:
        writer.setparams((1, 1, 8000, 0, "NONE", ""))
        writer.writeframes(bytes(100))
    return saved.getvalue()


def box(tag, *parts):
    return (8 + sum(map(len, parts))).to_bytes(4) + tag + b"".join(parts)


def movie(*handlers):
    tracks = [box(b"trak", box(b"mdia", box(b"hdlr", bytes(8), each))) for each in handlers]
    return box(b"ftyp", b"isom") + box(b"moov", *tracks) + box(b"mdat", bytes(20))


PNG, JPEG, WAV = picture("PNG"), picture("JPEG"), sound()
ENCODED = [
    ("PNG", PNG, None),
    ("PNG", JPEG, "png"),
    ("PNG", b"", "png"),
    ("PNG", PNG[:-12], "png_damaged"),
    ("PNG", PNG[:50], "png_damaged"),
    ("PNG", PNG[:50] + b"\xff" + PNG[51:], "png_damaged"),
    ("JPEG", JPEG, None),
    ("JPEG", JPEG + bytes(9), None),
    ("JPEG", JPEG[:-2], "jpeg"),
    ("JPEG", b"\xff\xd8\xff\xd9", "jpeg_damaged"),
    ("GIF", picture("GIF"), None),
    ("TIFF", picture("TIFF"), None),
    ("TIFF", PNG, "tiff"),
    ("WAV", WAV, None),
    ("WAV", WAV.replace(b"fmt ", b"junk"), "wav"),
    ("WAV", WAV[:-1], "wav_damaged"),
    ("WAV", WAV + b"\0", "wav_length"),
    ("MP4/H.264/AAC", movie(b"vide", b"soun"), None),
    ("MP4/H.264/AAC", movie(b"vide"), "mp4"),
    ("MP4/H.264", movie(b"vide")[:-1], "mp4_damaged"),
    ("MP4/H.264", b"\0\0\0\4ftyp" * 9, "mp4_damaged"),
    ("M4A/AAC", movie(b"soun"), None),
    ("M4A/AAC", box(b"ftyp", b"M4A "), "m4a"),
    ("PDF", b"%PDF-1.7 and no PDF/A, which only documents must be", None),
]


@pytest.mark.parametrize(("standard", "data", "variant"), ENCODED, ids=lambda each: str(each)[:12])
@pytest.mark.parametrize("offset", [0, 3])
def test_structure(tmp_path, standard, data, variant, offset):
    encoded = pds4.element("Encoded_Image", offset=offset, encoding_standard_id=standard)
    label = pds4.write_product(tmp_path / "a.dat", bytes(offset) + data, encoded)
    severity = "warning" if variant == "wav_length" else "error"
    found = [(f.variant, f.severity) for f in findings(label, select=["format.structure"])]
    assert found == ([(variant, severity)] if variant else [])


@pytest.mark.parametrize(
    ("name", "standard", "variants"),
    [("a.HTM", "HTML", []), ("a.asc", "UTF-8 Text", []), ("a.txt", "Microsoft Word", ["word"])],
)
def test_extension(tmp_path, name, standard, variants):
    label = pds4.write_document(tmp_path / name, b"text", standard)
    assert [f.variant for f in findings(label, select=["format"])] == variants


@pytest.mark.parametrize(
    ("name", "data", "variants"),
    [("A.PNG", PNG, []), ("A.PNG", PNG[:50], ["png_damaged"]), ("A.HTM", b"<p>", [])],
    ids=["sound", "cut", "another format"],
)
def test_pds3_documents_are_judged_where_name_and_format_agree(tmp_path, name, data, variants):
    pds3.write(tmp_path / name, data)
    text = pds3.label(pds3.block("DOCUMENT", DOCUMENT_FORMAT="PNG"), _DOCUMENT=f'"{name}"')
    label = pds3.write(tmp_path / "A.LBL", text)
    assert [f.variant for f in findings(label, select=["format"])] == variants


CLAIM = b'<rdf:Description pdfaid:part="1"><pdfaid:conformance>B</pdfaid:conformance>'


def pdf(content=b"0 g /F1 9 Tf (/F2 9 Tf) Tj", claim=CLAIM, root=(), page=(), **saving):
    document = pikepdf.new()
    stream = document.make_stream
    intent = Dictionary(S=Name.GTS_PDFA1, DestOutputProfile=stream(b"profile"))
    embedded = Dictionary(BaseFont=Name.Kept, FontDescriptor=Dictionary(FontFile2=stream(b"font")))
    resources = Dictionary(
        Font=Dictionary(F1=embedded, F2=Dictionary(BaseFont=Name.Helvetica)),
        ExtGState=Dictionary(Half=Dictionary(ca=0.5), Full=Dictionary(ca=1.0)),
        XObject=Dictionary(
            Form=stream(b"/F2 9 Tf /Form Do", Subtype=Name.Form),
            Masked=stream(b"", Subtype=Name.Image, SMask=stream(b"")),
        ),
    )
    only_page = document.add_blank_page().obj
    for key, value in {"Contents": stream(content), "Resources": resources, **dict(page)}.items():
        only_page[f"/{key}"] = value
    for key, value in {"Metadata": stream(claim), "OutputIntents": [intent], **dict(root)}.items():
        document.Root[f"/{key}"] = value
    saved = io.BytesIO()
    document.save(saved, fix_metadata_version=False, **saving)
    return saved.getvalue()


PDFS = {
    "sound": (pdf, None),
    "opaque": (lambda: pdf(b"/Full gs"), None),
    "invisible text": (lambda: pdf(b"3 Tr /F2 9 Tf"), None),
    "empty": (bytes, "it is empty"),
    "cut": (lambda: pdf()[:400], "damaged"),
    "no claim": (lambda: pdf(claim=b""), "do not claim"),
    "part 2": (lambda: pdf(claim=CLAIM.replace(b"1", b"2")), "PDF/A-2"),
    "font": (lambda: pdf(b"/F2 9 Tf"), "Helvetica is not embedded"),
    "font in a form": (lambda: pdf(b"/Form Do"), "Helvetica is not embedded"),
    "no intent": (lambda: pdf(root={"OutputIntents": []}), "output intent"),
    "password": (lambda: pdf(encryption=pikepdf.Encryption(user="u", owner="o")), "encrypted"),
    "no password": (lambda: pdf(encryption=pikepdf.Encryption(owner="o")), "encrypted"),
    "alpha": (lambda: pdf(b"/Half gs"), "transparency"),
    "mask": (lambda: pdf(b"/Masked Do"), "transparency"),
    "group": (lambda: pdf(page={"Group": Dictionary(S=Name.Transparency)}), "transparency"),
    "script": (lambda: pdf(root={"OpenAction": Dictionary(S=Name.JavaScript)}), "JavaScript"),
    "xref stream": (lambda: pdf(object_stream_mode=pikepdf.ObjectStreamMode.generate), "cross-ref"),
}


@pytest.mark.parametrize(("build", "breach"), PDFS.values(), ids=PDFS)
def test_main_clauses_of_pdfa(tmp_path, build, breach):
    found = findings(pds4.write_document(tmp_path / "a.pdf", build(), "PDF/A"), select=["format"])
    assert [(f.code, breach in f.message) for f in found] == [("format.pdfa", True)] * bool(breach)


def report(profile, compliant):
    rule = '<rule clause="6.3.5" status="failed"><description>No CharSet</description></rule>'
    result = f'<validationReport profileName="{profile} profile" isCompliant="{compliant}">'
    return f"<report>{result}{rule}</validationReport></report>"


@pytest.mark.parametrize(
    ("output", "severity", "words"),
    [
        (report("PDF/A-1b", "true"), None, None),
        (report("PDF/A-1a", "false"), "error", "No CharSet (clause 6.3.5)"),
        (report("PDF/A-2b", "true"), "error", "claims to be PDF/A-2b"),
        ('<report><taskException type="PARSE"/></report>', "error", "cannot parse"),
        ("no java", "incomplete", "no verdict"),
    ],
)
def test_verapdf_decides_when_it_is_on_path(tmp_path, programs, output, severity, words):
    pds4.write(programs / "verapdf", f"#!{sys.executable} -S\nprint({output!r})").chmod(0o755)
    label = pds4.write_document(tmp_path / "a.pdf", pdf(), "PDF/A")
    result = pdscheck.check([label], select=["format"], jobs=1)
    found = [(f.severity, words in f.message) for f in result.findings]
    assert found == [(severity, True)] * bool(severity)
    assert not any("veraPDF" in note for note in result.summary.notes)


def test_the_summary_says_that_the_check_without_verapdf_is_partial(tmp_path):
    label = pds4.write_document(tmp_path / "a.pdf", pdf(), "PDF/A")
    assert any(
        "veraPDF" in note for note in pdscheck.check([label], select=["format"]).summary.notes
    )
