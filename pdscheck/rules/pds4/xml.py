"""What the parser finds before a PDS4 label can be read at all."""

from pdscheck.model import Severity
from pdscheck.rules import declare

SYNTAX = declare(
    "xml.syntax",
    Severity.ERROR,
    """A PDS4 label is not well-formed XML.

    No program can read it, so nothing else about the product was checked.
    Source: XML 1.0, well-formedness.
    Fix: Mend the markup at the line given; a bare & or < in text must be &amp; or &lt;.
    """,
)
DOCTYPE = declare(
    "xml.doctype",
    Severity.ERROR,
    """A PDS4 label has a DOCTYPE.

    PDS4 is defined by schemas, not by a DTD. Entities can make a reader open other files or
    exhaust its memory, so the label is not read.
    Source: PDS4 Standards Reference, labels.
    Fix: Remove the DOCTYPE, and write out the text of any entity that it defines.
    """,
)
ENCODING = declare(
    "xml.encoding",
    Severity.ERROR,
    """A PDS4 label is not in UTF-8.

    Tools that take it for UTF-8 will misread it. Plain ASCII that only declares another
    encoding draws a warning.
    Source: PDS4 Standards Reference, labels.
    Fix: Save the label as UTF-8, with encoding="UTF-8" in its first line.
    """,
)
NAMESPACE = declare(
    "xml.namespace",
    Severity.ERROR,
    """A product's root element is not in the PDS4 namespace.

    No schema or reader will recognise its classes. The namespace is a name, not an address,
    and begins with http even where the schema is fetched by https.
    Source: the targetNamespace of the PDS4 core schema.
    Fix: Give the root xmlns="http://pds.nasa.gov/pds4/pds/v1".
    """,
)
FOREIGN = declare(
    "label.foreign",
    Severity.ERROR,
    """A file that was named as a label is XML of another vocabulary.

    Such a file is passed over when it is merely met in a folder, since it may be data.
    Source: PDS4 Standards Reference, labels.
    Fix: Check the label that describes this file.
    """,
)
