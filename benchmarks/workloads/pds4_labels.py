"""Write the PDS4 labels of the workloads."""

from __future__ import annotations

from pathlib import Path

from benchmarks.workloads.records import OFFSET, RECORD, ROW_BYTES
from benchmarks.workloads.tables import Lines, Table, Written, write_lines
from benchmarks.workloads.values import ABOUT, FIELDS, Field

MODEL = "1.24.0.0"
DICTIONARIES = (
    ("", "pds/v1", "PDS4_PDS_1O00"),
    (":msn", "msn/v1", "PDS4_MSN_1O00_1310"),
    (":particle", "particle/v2", "PDS4_PARTICLE_1O00_2020"),
)
BUNDLE = "urn:nasa:pds:pdscheck_bench"
COLLECTION = f"{BUNDLE}:data"
CRLF_NAME = "Carriage-Return Line-Feed"
TEXT_TYPES = {
    "int": "ASCII_Integer",
    "real": "ASCII_Real",
    "exp": "ASCII_Real",
    "time": "ASCII_Date_Time_YMD_UTC",
    "text": "ASCII_String",
}
BINARY_TYPES = {
    ">u4": "UnsignedMSB4",
    ">i4": "SignedMSB4",
    ">i2": "SignedMSB2",
    ">f4": "IEEE754MSBSingle",
    ">f8": "IEEE754MSBDouble",
}


def leaf(tag: str, value: object, unit: str = "") -> Lines:
    attribute = f' unit="{unit}"' if unit else ""
    return [f"<{tag}{attribute}>{value}</{tag}>"]


def leaves(prefix: str = "", /, **values: object) -> Lines:
    return [leaf(prefix + tag, value)[0] for tag, value in values.items()]


def node(tag: str, *parts: Lines) -> Lines:
    return [f"<{tag}>", *(f"  {line}" for part in parts for line in part), f"</{tag}>"]


def write_xml(path: Path, root: str, lid: str, *parts: Lines) -> None:
    product = root == "Product_Observational"
    used = DICTIONARIES if product else DICTIONARIES[:1]
    site = "pds.nasa.gov/pds4"
    author = node("Person", leaves(given_name="A.", family_name="Bench"))
    citation = leaves(publication_year=2025, description=ABOUT)
    citation += node("List_Author", author)
    change = leaves(modification_date="2025-01-01", version_id="1.0", description="New.")
    identification = node(
        "Identification_Area",
        leaves(
            logical_identifier=lid,
            version_id="1.0",
            title=f"Synthetic benchmark data: {lid.rpartition(':')[2]}",
            information_model_version=MODEL,
            product_class=root,
        ),
        [] if product else node("Citation_Information", citation),
        node("Modification_History", node("Modification_Detail", change)),
    )
    head = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        *(
            f'<?xml-model href="https://{site}/{ns}/{name}.sch" '
            'schematypens="http://purl.oclc.org/dsdl/schematron"?>'
            for _, ns, name in used
        ),
        f"<{root}",
        *(f'  xmlns{prefix}="http://{site}/{ns}"' for prefix, ns, _ in used),
        '  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
        '  xsi:schemaLocation="',
        *(f"    http://{site}/{ns} https://{site}/{ns}/{n}.xsd" for _, ns, n in used),
    ]
    head[-1] += '">'
    write_lines(path, head + node(root, identification, *parts)[1:])


def context(owner: str, span: tuple[str, str]) -> Lines:
    def item(tag: str, name: str, kind: str, lid: str, role: str) -> Lines:
        urn = f"urn:nasa:pds:context:{lid}"
        link = node("Internal_Reference", leaves(lid_reference=urn, reference_type=role))
        return node(tag, leaves(name=name, type=kind), link)

    lro = "LUNAR RECONNAISSANCE ORBITER"
    crater = "COSMIC RAY TELESCOPE FOR THE EFFECTS OF RADIATION"
    mission = "investigation:mission.lunar_reconnaissance_orbiter"
    part = "Observing_System_Component"
    times = leaves(start_date_time=f"{span[0]}Z", stop_date_time=f"{span[1]}Z")
    summary = leaves(purpose="Science", processing_level="Calibrated")
    moon = "target:satellite.earth.moon"
    return [
        *node("Time_Coordinates", times),
        *node("Primary_Result_Summary", summary),
        *item("Investigation_Area", lro, "Mission", mission, f"{owner}_to_investigation"),
        *node(
            "Observing_System",
            item(
                part,
                lro,
                "Host",
                "instrument_host:spacecraft.lro",
                "is_instrument_host",
            ),
            item(part, crater, "Instrument", "instrument:lro.crat", "is_instrument"),
        ),
        *item("Target_Identification", "Moon", "Satellite", moon, f"{owner}_to_target"),
    ]


def file_class(file: Written) -> Lines:
    return node(
        "File",
        leaves(file_name=file.path.name, creation_date_time="2025-01-01T00:00:00Z"),
        leaf("file_size", file.size, "byte"),
        leaf("md5_checksum", file.md5),
    )


def write_observational(file: Written, span: tuple[str, str], content: Lines) -> None:
    discipline = node(
        "Discipline_Area",
        node(
            "msn:Mission_Information",
            leaves("msn:", mission_phase_name="NOMINAL MISSION", release_number="0001"),
        ),
        node(
            "particle:Particle_Observation",
            leaf("particle:energy_range_minimum", 10, "MeV"),
            leaf("particle:energy_range_maximum", 200, "MeV"),
            node(
                "particle:Particle_Parameter",
                leaves("particle:", particle_type="Ions", particle_measurement_type="Flux"),
            ),
        ),
    )
    write_xml(
        file.path.with_suffix(".xml"),
        "Product_Observational",
        f"{COLLECTION}:{file.path.stem}",
        node("Observation_Area", context("data", span), discipline),
        node("File_Area_Observational", file_class(file), content),
    )


def field_class(form: str, number: int, field: Field, table: Table) -> Lines:
    data_type, at, length = TEXT_TYPES[field.kind], OFFSET[field.name], field.width
    if form == "Binary":
        data_type = BINARY_TYPES.get(field.dtype, data_type)
        at = sum(RECORD[i].itemsize for i in range(number - 1))
        length = RECORD[field.name].itemsize
    body = leaves(name=field.name.lower(), field_number=number)
    if form == "Delimited":
        body += leaf("data_type", data_type)
    else:
        body += leaf("field_location", at + 1, "byte") + leaf("data_type", data_type)
        body += leaf("field_length", length, "byte")
    if form == "Character" and field.kind in ("int", "real"):
        spec = f".{field.decimals}f" if field.decimals else "d"
        body += leaf("field_format", f"%{field.width}{spec}")
    if field.unit:
        body += leaf("unit", field.unit)
    body += leaf("description", field.description)
    if field.missing is not None:
        constants = leaves(
            missing_constant=field.show(field.missing),
            valid_maximum=field.show(field.high),
            valid_minimum=field.show(field.low),
        )
        body += node("Special_Constants", constants)
    if field.statistics:
        tally = table.tallies[field.name]
        statistics = leaves(
            maximum=field.show(tally.high),
            minimum=field.show(tally.low),
            mean=f"{tally.total / tally.count / 10**field.decimals:.6f}",
        )
        body += node("Field_Statistics", statistics)
    return node(f"Field_{form}", body)


def delimited_head(records: int) -> Lines:
    return leaf("offset", 0, "byte") + leaves(
        parsing_standard_id="PDS DSV 1",
        records=records,
        record_delimiter=CRLF_NAME,
        field_delimiter="Comma",
    )


def write_table_label(form: str, table: Table) -> None:
    head = leaf("offset", 0, "byte") + leaf("records", table.rows)
    record = leaves(fields=len(FIELDS), groups=0)
    if form == "Character":
        head += leaf("record_delimiter", CRLF_NAME)
        record += leaf("record_length", ROW_BYTES, "byte")
    elif form == "Binary":
        record += leaf("record_length", RECORD.itemsize, "byte")
    else:
        head = delimited_head(table.rows)
    for number, field in enumerate(FIELDS, 1):
        record += field_class(form, number, field, table)
    content = node(f"Table_{form}", head, node(f"Record_{form}", record))
    write_observational(table.file, table.span, content)
