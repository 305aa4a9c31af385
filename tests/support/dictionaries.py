"""A small core and two small dictionaries of our own, and a loopback server to publish them."""

import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.pds4 import NAMESPACE, write

SITE = "https://schemas.test"
LAB = "http://schemas.test/lab/v1"
OVEN = "http://schemas.test/oven/v1"
SCHEMATRON = "http://purl.oclc.org/dsdl/schematron"
OURS = ["schema", "schematron", "context"]


def xsd(namespace, body, imports=()):
    imported = "".join(f'<xs:import namespace="{n}" schemaLocation="{a}"/>' for n, a in imports)
    return (
        f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="{namespace}"'
        f' xmlns:pds="{NAMESPACE}" xmlns:lab="{LAB}" elementFormDefault="qualified">'
        f"{imported}{body}</xs:schema>"
    )


def sch(body):
    prefixes = {"pds": NAMESPACE, "lab": LAB, "xs": "http://www.w3.org/2001/XMLSchema"}
    declared = "".join(f'<ns prefix="{prefix}" uri="{uri}"/>' for prefix, uri in prefixes.items())
    return f'<schema xmlns="{SCHEMATRON}" queryBinding="xslt2">{declared}{body}</schema>'


def pattern(context, *members, role=""):
    return f'<pattern><rule context="{context}" role="{role}">{"".join(members)}</rule></pattern>'


def must(test, message="no"):
    return f'<assert test="{test}">{message}</assert>'


CORE_XSD = xsd(
    NAMESPACE,
    """<xs:element name="Product_Context"><xs:complexType><xs:sequence>
         <xs:element name="Identification_Area"><xs:complexType><xs:sequence>
           <xs:element name="logical_identifier" type="xs:string"/>
           <xs:element name="version_id" type="xs:string"/>
           <xs:element name="information_model_version" type="xs:string"/>
         </xs:sequence></xs:complexType></xs:element>
         <xs:element name="Mission_Area"><xs:complexType><xs:sequence>
           <xs:any namespace="##other" minOccurs="0" maxOccurs="unbounded"/>
         </xs:sequence></xs:complexType></xs:element>
       </xs:sequence></xs:complexType></xs:element>
       <xs:complexType name="Named"><xs:sequence>
         <xs:element name="name" type="xs:string"/>
       </xs:sequence></xs:complexType>""",
)
CORE_SCH = sch(pattern("/*", must("name() = 'Product_Context'", "The root is not allowed.")))
LAB_BODY = """
    <xs:element name="Sample"><xs:complexType><xs:complexContent><xs:extension base="pds:Named">
      <xs:sequence>
        <xs:element name="state" type="xs:string"/>
        <xs:choice>
          <xs:element name="count" type="xs:nonNegativeInteger"/>
          <xs:element name="mass" type="xs:double"/>
        </xs:choice>
        <xs:element name="tag" minOccurs="0" maxOccurs="2"><xs:simpleType>
          <xs:restriction base="xs:token">
            <xs:pattern value="[a-z]{1,3}"/><xs:maxLength value="3"/>
          </xs:restriction>
        </xs:simpleType></xs:element>
        <xs:choice/>
      </xs:sequence>
    </xs:extension></xs:complexContent></xs:complexType></xs:element>"""
LAB_XSD = xsd(LAB, LAB_BODY, [(NAMESPACE, "PDS4_PDS_1O00.xsd")])
LAB_SCH = sch(
    pattern("lab:Sample/lab:state", must(". = ('Solid', 'Ice')", "It must be Solid or Ice."))
    + pattern("lab:count", must(". &lt; 100", "Too many."))
)
OVEN_XSD = xsd(OVEN, '<xs:element name="heat" type="xs:integer"/>', [(LAB, "LAB_1000.xsd")])
FILES = {
    "PDS4_PDS_1O00.xsd": CORE_XSD,
    "PDS4_PDS_1O00.sch": CORE_SCH,
    "LAB_1000.xsd": LAB_XSD,
    "LAB_1000.sch": LAB_SCH,
}
SAMPLE = """<lab:Sample>
<name>one</name>
<lab:state>Solid</lab:state>
<lab:count>3</lab:count>
</lab:Sample>"""
"""On lines 8 to 12 of the label."""


def write_label(path, body=SAMPLE, site=SITE, more=""):
    prefix = f"{site}/" if site else ""
    return write(
        path,
        f"""<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="{prefix}PDS4_PDS_1O00.sch" schematypens="{SCHEMATRON}"?>
<?xml-model href="{prefix}LAB_1000.sch" schematypens="{SCHEMATRON}"?>
<Product_Context xmlns="{NAMESPACE}" xmlns:lab="{LAB}" xmlns:oven="{OVEN}" \
xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="\
{NAMESPACE} {prefix}PDS4_PDS_1O00.xsd {more} {LAB} {prefix}LAB_1000.xsd">
<Identification_Area><logical_identifier>urn:nasa:pds:b:c:{path.stem}</logical_identifier>
<version_id>1.0</version_id><information_model_version>1.24.0.0</information_model_version>
</Identification_Area><Mission_Area>
{body}
</Mission_Area></Product_Context>
""",
    )


def publish(folder, files=FILES):
    for name, text in files.items():
        write(folder / name, text)
    return folder


def install(tmp_path, monkeypatch):
    """Make the files those of PDSCHECK_RESOURCES, and give their folder."""
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(tmp_path / "resources"))
    return publish(tmp_path / "resources" / "schemas.test")


def context_list(*products):
    """From (lidvid, names, types)."""
    keys = ("lidvid", "name", "type")
    return json.dumps({"Product_Context": [dict(zip(keys, p, strict=True)) for p in products]})


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.lstrip("/")
        self.server.asked.append(name)
        planned = self.server.planned.get(name)
        answer = planned.pop(0) if planned else self.server.files.get(name, 404)
        if callable(answer):
            answer(self)
        elif isinstance(answer, int):
            self.send_error(answer)
        else:
            self.reply(200, answer.encode(), {"Content-Length": len(answer.encode())})

    def reply(self, status, body, headers):
        self.send_response(status)
        for key, value in headers.items():
            self.send_header(key, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serving(tls=None):
    """Answers with `.planned[name]` in turn, then `.files[name]`: text, a status or a function."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    if tls:
        server.socket = tls.wrap_socket(server.socket, server_side=True)
    server.files, server.planned, server.asked = dict(FILES), {}, []
    server.url = f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}"
    server.stopping = threading.Event()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield server
    finally:
        server.stopping.set()
        server.shutdown()
        server.server_close()
