"""Build PDS4 labels, collections and bundles that are valid under information model 1.24.

Builders return XML text; those named `write_...` save it and return the label's path. A
keyword argument that a builder does not name becomes a child element, in its schema's order.

    path = write_product(tmp_path / "a.tab", b" 1\r\n", character_table(1, 4, field("n", 1, 2)))
"""

import hashlib
from pathlib import Path

NAMESPACE = "http://pds.nasa.gov/pds4/pds/v1"
SCHEMA = "https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1O00"
BUNDLE = "urn:nasa:pds:sample"
COLLECTION = f"{BUNDLE}:data"
CRLF = "Carriage-Return Line-Feed"

_IN_BYTES = """offset object_length file_size record_length maximum_record_length field_location
    field_length maximum_field_length group_location group_length""".split()  # noqa: SIM905
_FIELD_ORDER = """name field_number field_location data_type field_length maximum_field_length
    field_format validation_format unit scaling_factor value_offset""".split()  # noqa: SIM905


def leaves(**values):
    """An element for each value that is not None."""
    return "".join(
        f'<{name} unit="byte">{value}</{name}>\n'
        if name in _IN_BYTES
        else f"<{name}>{value}</{name}>\n"
        for name, value in values.items()
        if value is not None
    )


def element(tag, /, *children, **values):
    """An element that holds the values, then the children."""
    return f"<{tag}>\n{leaves(**values)}{''.join(children)}</{tag}>\n"


def field(name, location=None, length=None, data_type="ASCII_Integer", *children, **values):
    """A field for any table; `location` counts from 1, and is left out in a delimited one."""
    values.update(name=name, field_location=location, data_type=data_type, field_length=length)
    ordered = {key: values.pop(key, None) for key in _FIELD_ORDER}
    return element("Field_@", *children, **ordered, **values)


def group(repetitions, location, length, *members):
    counts = _counts(members)
    places = {"group_location": location, "group_length": length}
    return element("Group_Field_@", *members, repetitions=repetitions, **counts, **places)


def _counts(members):
    groups = sum(each.startswith("<Group") for each in members)
    return {"fields": len(members) - groups, "groups": groups}


def _table(form, members, lengths, tag=None, after="", **values):
    record = element(f"Record_{form}", *members, **_counts(members), **lengths)
    return element(tag or f"Table_{form}", record.replace("_@>", f"_{form}>"), after, **values)


def character_table(records, record_length, *members, offset=0, name=None, delimiter=CRLF):
    values = {"name": name, "offset": offset, "records": records, "record_delimiter": delimiter}
    return _table("Character", members, {"record_length": record_length}, **values)


def binary_table(records, record_length, *members, offset=0, name=None):
    lengths = {"record_length": record_length}
    return _table("Binary", members, lengths, name=name, offset=offset, records=records)


def delimited_table(
    records, *members, offset=0, name=None, length=None, delimiter=CRLF, separator="Comma", **more
):
    return _table(
        "Delimited",
        members,
        {},
        name=name,
        offset=offset,
        object_length=length,
        parsing_standard_id="PDS DSV 1",
        records=records,
        record_delimiter=delimiter,
        field_delimiter=separator,
        **more,
    )


def array(shape, data_type, *children, offset=0, name=None, tag="Array", **element_values):
    """`shape` is slowest axis first; children are Special_Constants and Object_Statistics."""
    names = {2: ("Line", "Sample"), 3: ("Band", "Line", "Sample")}.get(len(shape))
    axes = [
        element(
            "Axis_Array",
            axis_name=names[index] if names else f"axis{index}",
            elements=length,
            sequence_number=index + 1,
        )
        for index, length in enumerate(shape)
    ]
    described = element("Element_Array", data_type=data_type, **element_values)
    values = {"name": name, "offset": offset, "axes": len(shape)}
    return element(
        tag, described, *axes, *children, **values, axis_index_order="Last Index Fastest"
    )


def header(length, standard="FITS 3.0", offset=0, name=None):
    return element(
        "Header", name=name, offset=offset, object_length=length, parsing_standard_id=standard
    )


def reference(identifier, reference_type="data_to_associate"):
    return element(
        "Internal_Reference", _identifier(identifier), leaves(reference_type=reference_type)
    )


def _identifier(text):
    return leaves(**{"lidvid_reference" if "::" in text else "lid_reference": text})


def context(owner="data", start="2020-01-01T00:00:00Z", stop="2020-01-02T00:00:00Z"):
    """The members of an Observation_Area or Context_Area, all in the registered list."""

    def item(tag, name, kind, lid, role):
        return element(tag, reference(f"urn:nasa:pds:context:{lid}", role), name=name, type=kind)

    mission = "investigation:mission.lunar_reconnaissance_orbiter"
    orbiter = "LUNAR RECONNAISSANCE ORBITER"
    host = "instrument_host:spacecraft.lro"
    crater = "COSMIC RAY TELESCOPE FOR THE EFFECTS OF RADIATION"
    instrument = "instrument:lro.crat"
    moon = "target:satellite.earth.moon"
    return (
        element("Time_Coordinates", start_date_time=start, stop_date_time=stop)
        + element("Primary_Result_Summary", purpose="Science", processing_level="Raw")
        + item("Investigation_Area", orbiter, "Mission", mission, f"{owner}_to_investigation")
        + element(
            "Observing_System",
            item("Observing_System_Component", orbiter, "Host", host, "is_instrument_host"),
            item("Observing_System_Component", crater, "Instrument", instrument, "is_instrument"),
        )
        + item("Target_Identification", "Moon", "Satellite", moon, f"{owner}_to_target")
    )


def label(kind, lid, *areas, version="1.0"):
    author = element("List_Author", element("Person", given_name="A.", family_name="Sample"))
    citation = element("Citation_Information", author, publication_year=2020, description="Test.")
    identification = element(
        "Identification_Area",
        "" if kind == "Product_Observational" else citation,
        logical_identifier=lid,
        version_id=version,
        title="A sample",
        information_model_version="1.24.0.0",
        product_class=kind,
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<?xml-model href="{SCHEMA}.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>\n'
        f'<{kind} xmlns="{NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{NAMESPACE} {SCHEMA}.xsd">\n'
        f"{identification}{''.join(areas)}</{kind}>\n"
    )


def write(path, content):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def edit(path, old, new):
    """Plant one defect: replace the first `old` in a file."""
    content = Path(path).read_bytes()
    assert old.encode() in content
    return write(path, content.replace(old.encode(), new.encode(), 1))


def write_file(path, data, tag="File", **values):
    """Save the data, and give the class that describes the file."""
    digest = hashlib.md5(data).hexdigest()
    name = write(path, data).name
    return element(tag, file_name=name, file_size=len(data), md5_checksum=digest, **values)


def write_product(path, data=b"7\r\n", *objects, lid=None, version="1.0", references=()):
    """A data file at `path` and its label beside it; by default a table of one digit."""
    objects = objects or [character_table(1, 3, field("n", 1, 1))]
    text = label(
        "Product_Observational",
        lid or f"{COLLECTION}:{path.stem.lower()}",
        element("Observation_Area", context()),
        element("Reference_List", *map(reference, references)) if references else "",
        element("File_Area_Observational", write_file(path, data), *objects),
        version=version,
    )
    return write(path.with_suffix(".xml"), text)


def write_document(path, data, standard, lid=None):
    file = write_file(path, data, "Document_File", document_standard_id=standard)
    edition = element("Document_Edition", file, edition_name="First", language="English", files=1)
    document = element("Document", edition, publication_date="2020-01-01")
    lid = lid or f"{BUNDLE}:document:{path.stem.lower()}"
    return write(path.with_suffix(".xml"), label("Product_Document", lid, document))


def write_collection(folder, rows, lid=COLLECTION, version="1.0", stem="collection_data"):
    """`rows` are the inventory's lines, such as `P,urn:nasa:pds:sample:data:a::1.0`."""
    file = write_file(folder / f"{stem}.csv", "".join(f"{row}\r\n" for row in rows).encode())
    inventory = delimited_table(
        len(rows),
        field("Member Status", data_type="ASCII_String", field_number=1, maximum_field_length=1),
        field("LIDVID_LID", data_type="ASCII_LIDVID_LID", field_number=2, maximum_field_length=255),
        tag="Inventory",
        after=leaves(reference_type="inventory_has_member_product"),
    )
    text = label(
        "Product_Collection",
        lid,
        element("Context_Area", context("collection")),
        element("Collection", collection_type="Data"),
        element("File_Area_Inventory", file, inventory),
        version=version,
    )
    return write(folder / f"{stem}.xml", text)


def member(identifier, status="Primary"):
    values = leaves(member_status=status, reference_type="bundle_has_data_collection")
    return element("Bundle_Member_Entry", _identifier(identifier), values)


def write_bundle_label(folder, *members, lid=BUNDLE, version="1.0", stem="bundle_sample"):
    text = label(
        "Product_Bundle",
        lid,
        element("Context_Area", context("bundle")),
        element("Bundle", bundle_type="Archive"),
        *members,
        version=version,
    )
    return write(folder / f"{stem}.xml", text)


def write_bundle(folder, names=("a", "b")):
    """bundle_sample.xml, data/collection_data.xml, and data/NAME.xml for each name."""
    for name in names:
        write_product(folder / "data" / f"{name}.tab")
    write_collection(folder / "data", [f"P,{COLLECTION}:{name}::1.0" for name in names])
    return write_bundle_label(folder, member(f"{COLLECTION}::1.0"))
