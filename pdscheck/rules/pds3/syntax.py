"""The grammar and the lines of a PDS3 label. Most of these findings come from the parser."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding, Product, Severity
from pdscheck.pds3.faults import shown
from pdscheck.pds3.nodes import Root
from pdscheck.rules import Context, declare, rule

NOT_A_LABEL = declare(
    "syntax.not_a_label",
    Severity.ERROR,
    """A file that should be a PDS3 label or format file is empty or holds no ODL at all.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Fetch the file again, or save it as plain ASCII text.
    """,
)
STATEMENT = declare(
    "syntax.statement",
    Severity.ERROR,
    """A line is not of the form `KEYWORD = value`.

    Readers stop here, or drop the line. Text of several words needs quote marks, and a comment
    stands between `/*` and `*/`. Of a run of such lines only the first ten are listed.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Add the keyword, the equals sign or the quote marks that are missing.
    """,
)
VALUE = declare(
    "syntax.value",
    Severity.ERROR,
    """A value is missing, or a based integer or a unit is malformed.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Give a value, or "N/A" or "UNK". Write based integers as 16#FF# and units as <KM>.
    """,
    restates=("object.count", "records.keyword", "dictionary"),
)
LIST = declare(
    "syntax.list",
    Severity.ERROR,
    """A set or sequence is not closed, is nested too deep, or has a comma too many or too few.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Write a sequence as (1, 2, 3) and a set as {A, B}.
    """,
)
QUOTE = declare(
    "syntax.quote",
    Severity.ERROR,
    """A quoted text is not closed, or holds a quote mark.

    Readers take the statements that follow for text, and the text for statements.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Close the text. ODL has no escape for a quote mark: use apostrophes inside.
    """,
)
BLOCK = declare(
    "syntax.block",
    Severity.ERROR,
    """An OBJECT or GROUP is not closed, or is closed under another name.

    Some readers drop such an object without a word, as all do one after a format file's END.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Close each OBJECT = X with END_OBJECT = X, and each GROUP likewise.
    """,
)
NAME = declare(
    "syntax.name",
    Severity.ERROR,
    """A keyword, namespace or object name holds a character that names may not have.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Start with a letter, and go on with letters, digits and underscores.
    """,
    restates=("dictionary",),
)
NAME_CASE = declare(
    "syntax.name_case",
    Severity.WARNING,
    """A keyword or object name is not in capitals.

    pdscheck reads it as if it were; other software may not find it.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Write it in capitals.
    """,
)
NAME_LENGTH = declare(
    "syntax.name_length",
    Severity.WARNING,
    """A keyword, an object name, or a namespace with its colon has more than 30 characters.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Shorten it.
    """,
    restates=("dictionary.unknown_keyword",),
)
COMMENT = declare(
    "syntax.comment",
    Severity.WARNING,
    """A comment is not closed on the line where it starts.

    Readers differ on where it ends. pdscheck ends it at the next `*/` or, if another comment
    opens before that, at the end of its line.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Give each line of a comment its own /* and */.
    """,
)
UNQUOTED = declare(
    "syntax.unquoted",
    Severity.WARNING,
    """A value that is not a name, a number or a time has no quote marks.

    Its meaning is plain, but strict readers refuse it.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Put it in double quotes.
    """,
)
EXTENSION = declare(
    "syntax.extension",
    Severity.WARNING,
    """A label uses a form that PVL or general ODL has, but that PDS3 leaves out.

    Among these are a semicolon after a statement, two statements on a line, BEGIN_OBJECT, an
    empty sequence, a signed based integer and a time zone.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Write the plain form, with one statement a line.
    """,
)
LINE_END = declare(
    "syntax.line_end",
    Severity.ERROR,
    """Lines of a label or format file do not end in CR LF.

    Usually an editor, a text-mode transfer or git converted them, and in an attached label that
    moves the data too. It is a warning if only lines within quoted text end so (`in_text`).

    Source: PDS3 Standards Reference, data product labels.
    Fix: Fetch the file again in binary mode, or convert a detached label with unix2dos.
    """,
)
LINE_LENGTH = declare(
    "syntax.line_length",
    Severity.WARNING,
    """A line of a label is longer than 80 bytes with its CR LF, trailing blanks aside.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Break the line; quoted text and lists may run over several.
    """,
)
CHARACTER = declare(
    "syntax.character",
    Severity.ERROR,
    """A label holds a byte that is not printable 7-bit ASCII.

    PDS3 names no other encoding, so readers must guess. Curly quotes, degree signs and a byte
    order mark are the usual causes.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Replace the character, and save the file as plain ASCII.
    """,
)
FORMAT_FILE = declare(
    "syntax.format_file",
    Severity.WARNING,
    """A format file opens with an SFDU line or has PDS_VERSION_ID.

    Its text is put inside an object of another label, where these have no place.

    Source: PDS3 Standards Reference, pointers.
    Fix: Remove the line.
    """,
)


@rule("syntax.version", Severity.ERROR, on=Product)
def version(product: Product, context: Context) -> Iterator[Finding]:
    """A label does not open with PDS_VERSION_ID = PDS3, after any SFDU line.

    Software knows a PDS3 label by this statement. It is only a warning for a label that says it
    follows an older standard or plain ODL.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Make PDS_VERSION_ID = PDS3 the first statement.
    """
    root = product.label.root
    if not isinstance(root, Root) or product.kind == "format":
        return
    statement = root.keywords.get("PDS_VERSION_ID")
    if statement is None:
        other = "SFDU_LABEL" in root.sfdu or "ODL_VERSION_ID" in root.keywords
        yield Finding(
            "the label has no PDS_VERSION_ID",
            root.at._replace(keyword="PDS_VERSION_ID"),
            severity=Severity.WARNING if other else Severity.DEFAULT,
            variant="missing",
        )
    elif statement.text.upper() != "PDS3":
        yield Finding(
            f"PDS_VERSION_ID is {shown(statement.text)}, not PDS3",
            statement.at,
            severity=Severity.WARNING if statement.text in ("PDS1", "PDS2") else Severity.DEFAULT,
            found=statement.text,
            expected="PDS3",
            variant="value",
        )
    elif root.children[0] is not statement:
        message = f"PDS_VERSION_ID comes after {shown(root.children[0].name)}; it must be first"
        yield Finding(message, statement.at, variant="order")


@rule("syntax.end", Severity.ERROR, on=Product)
def end(product: Product, context: Context) -> Iterator[Finding]:
    """A label has no END statement.

    It may have been cut short, and in an attached label nothing shows where the data begin. A
    format file needs none.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Close the label with a line that holds only END.
    """
    root = product.label.root
    if isinstance(root, Root) and not root.ended and product.kind != "format":
        last = root.source.locate(len(product.label.raw.rstrip()), "END")
        yield Finding("the label is not closed by END", last, variant="missing")


@rule("syntax.after_end", Severity.WARNING, on=Product)
def after_end(product: Product, context: Context) -> Iterator[Finding]:
    """A detached label or catalog file goes on after its END.

    Readers never see that text, and often END stands where END_OBJECT was meant.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Remove what follows END, or move END after it.
    """
    label, root = product.label, product.label.root
    if not (isinstance(root, Root) and root.ended and not root.variable_records):
        return
    text, length = root.source.text, len(label.raw)
    if len(text) == length or not label.path.lower().endswith((".lbl", ".cat", ".fmt")):
        return
    if any(file.label_bytes and file.objects for file in product.files):
        return
    rest = text[length:].lstrip(" \t\r\n\f\0\x1a;")
    if rest and not rest.startswith(("CCSD", "/*")):
        yield Finding(f"{shown(rest)} follows END", root.source.locate(len(text) - len(rest)))
