"""Build ACS labels and bundles from the ICD's own numbers. The data are in acs_data.py."""

import copy

from tests.support import pds4
from tests.support.pds4 import element

NAMESPACE = "http://psa.esa.int/psa/em16/tgo/acs/v1"
BUNDLE = "urn:esa:psa:em16_tgo_acs"
PERIOD = "20181027T221352-20181027T223353"
START, STOP = "2018-10-27T22:13:52.496Z", "2018-10-27T22:33:53.497Z"
PUBLISHED = "https://psa.esa.int/psa/em16/tgo/acs/v1/PDS4_EM16_TGO_ACS_1000"
RENDERING = "ACS_ICD_2_0"
COLLECTIONS = """browse calibration context data_calibrated data_derived data_partially_processed
    data_raw document geometry miscellaneous_ancillary xml_schema""".split()  # noqa: SIM905
NO_SCHEMAS = ["schema.unavailable", "context.unavailable"]

_GEOM = "http://pds.nasa.gov/pds4/geom/v1"
_SCHEMATRON = 'schematypens="http://purl.oclc.org/dsdl/schematron"'
SPICE = (
    "<geom:Geometry><geom:SPICE_Kernel_Files><geom:SPICE_Kernel_Identification>"
    "<geom:spice_kernel_file_name>em16_ops.tm</geom:spice_kernel_file_name>"
    "</geom:SPICE_Kernel_Identification></geom:SPICE_Kernel_Files></geom:Geometry>\n"
)

_SHARED = {
    "Observation": {"type": "SO", "telecommand": "0a" * 64, "observation_time": START},
    "Command": {"start": 1, "single": 0, "pack": 1, "mode": 1},
    "Control": {"segment": 32, "truncation": 2, "cut": 3},
    "Frame": {"Bar": [{"index": 1, "begin": 100, "end": 103}]},
}
_COMPRESSION = {"add": 1, "scale": 0, "compress": 1}
NIR = {
    **_SHARED,
    "Configuration": {"Compression": _COMPRESSION, "difference": 1, "dark": 0},
    "Timing": {"delay": 15, "interval": 1.5, "time": 20},
    "Detector": {
        "nir_gain": 1,
        "nir_exposition": 1023,
        "nir_temperature": 258.55,
        "substrate": 1.65,
        "reference": 0.825,
        "offset": 59,
    },
    "AOM": {"disable": 0, "power": 4},
    "Points": {
        "Point": [
            {"index": 1, "frequency": 84150, "nir_accumulation": 8},
            {"index": 2, "frequency": 156000, "nir_accumulation": 1},
        ]
    },
}
MIR = {
    **_SHARED,
    "Configuration": {"Compression": _COMPRESSION, "driver": 1},
    "Timing": {"delay": 15, "time": 1200},
    "Detector": {
        "video_mode": 0,
        "mir_gain": 2,
        "offset": -24.0,
        "mir_exposition": 1.268,
        "temperature_control": 1,
        "speed_control": 0,
        "cooling_rate": 66,
    },
    "Positions": {
        "Position": [
            {"index": n, "positioning_mode": 0, "plane": 1, "position_or_steps": 10 + n}
            | {"allowance": 1, "mir_accumulation": 200}
            for n in (1, 2)
        ]
    },
    "Cooling": {"cooling_time": 10},
}
TIR = {
    "acquisition_time": START,
    "interferogram_number": 12,
    "data_valid": "true",
    "centered": 0,
    "amplifier_filter": 5,
    "amplifier_factor": 128,
    "apodization": "Hamming",
    "interferogram_size": 6,
    "number_of_points": 6,
    "tir_observation_type": "Nadir",
    "TIR_Geometry": {"tir_target_latitude": -12.5, "tir_acquisition_type": "Regular"},
}


def _geometry(altitude):
    target = {"target_type": "Occultation", "target_sight_index": 1, "target_local_time": 6.5}
    target |= {"target_altitude": 40, "target_topography": -2.1, "target_distance": 1650}
    distances = {"solar_martian_distance": 2.1e8, "spacecraft_altitude": altitude}
    return distances | {"Targets": {"Target": [target]}}


GEOMETRY = {
    **{
        f"{name}_Geometry": {
            "time_moment": f"2018-10-27T22:{minute}:00.000Z",
            "spacecraft_time": 82000000 + 60 * minute,
            "Geometry_ACS": _geometry(400),
        }
        for name, minute in (("Initial", 14), ("Medial", 20), ("Final", 30))
    },
    "Minimal_Geometry": _geometry(390),
    "Maximal_Geometry": _geometry(410),
}
CLASSES = {
    "NIR_Observation": NIR,
    "MIR_Observation": MIR,
    "TIR_Observation": TIR,
    "Geometry_Description": GEOMETRY,
}


def changed(tree, changes):
    """A copy with a value at each path such as `Frame/Bar/0/end`; None removes it."""
    tree = copy.deepcopy(tree)
    for path, value in dict(changes).items():
        *parents, last = (int(each) if each.isdigit() else each for each in path.split("/"))
        owner = tree
        for each in parents:
            owner = owner[each]
        if value is None:
            del owner[last]
        else:
            owner[last] = value
    return tree


def xml(name, value):
    """A list repeats the element, and a tuple is its text and its attributes."""
    if isinstance(value, list):
        return "".join(xml(name, each) for each in value)
    if isinstance(value, dict):
        value = "\n" + "".join(xml(*each) for each in value.items())
    text, attributes = value if isinstance(value, tuple) else (value, "")
    return f"<acs:{name}{attributes and ' ' + attributes}>{text}</acs:{name}>\n"


def acs_data(name, changes=()):
    return xml("ACS_Data", {name: changed(CLASSES[name], changes)})


def context(owner="data", start=START, stop=STOP):
    def item(tag, name, kind, lid, role):
        return element(tag, pds4.reference(lid, role), name=name, type=kind)

    psa, part = "urn:esa:psa:context", "Observing_System_Component"
    mission = f"{psa}:investigation:mission.em16"
    host = f"{psa}:instrument_host:spacecraft.tgo"
    mars = "urn:nasa:pds:context:target:planet.mars"
    return (
        element("Time_Coordinates", start_date_time=start, stop_date_time=stop)
        + element("Primary_Result_Summary", purpose="Science", processing_level="Raw")
        + item(
            "Investigation_Area", "ExoMars 2016", "Mission", mission, f"{owner}_to_investigation"
        )
        + element(
            "Observing_System",
            item(part, "Trace Gas Orbiter", "Host", host, "is_instrument_host"),
            item(part, "ACS", "Instrument", f"{psa}:instrument:tgo.acs", "is_instrument"),
        )
        + item("Target_Identification", "Mars", "Planet", mars, f"{owner}_to_target")
    )


def citing(text, prefix, namespace, address):
    if f"<{prefix}:" not in text:
        return text
    text = text.replace(
        "?>\n<Product", f'?>\n<?xml-model href="{address}.sch" {_SCHEMATRON}?>\n<Product'
    )
    cited = f'xmlns:{prefix}="{namespace}" xsi:schemaLocation="{namespace} {address}.xsd '
    return text.replace('xsi:schemaLocation="', cited, 1)


def write_label(
    folder,
    stem,
    collection,
    files,
    *,
    lid=None,
    name=None,
    mission="",
    discipline="",
    dictionary=PUBLISHED,
    namespace=NAMESPACE,
    is_browse=False,
    **times,
):
    """`files` gives the bytes and then the objects of each data file, by its name."""
    kind = "Browse" if is_browse else "Observational"
    areas = [
        element(f"File_Area_{kind}", pds4.write_file(folder / file, data), *objects)
        for file, (data, *objects) in files.items()
    ]
    observation = element(
        "Observation_Area",
        context(**times),
        mission and element("Mission_Area", mission),
        discipline and element("Discipline_Area", discipline),
    )
    lid = lid or f"{BUNDLE}:{collection}:{stem.lower()}"
    text = pds4.label(f"Product_{kind}", lid, "" if is_browse else observation, *areas)
    text = citing(text, "acs", namespace, dictionary)
    text = citing(text, "geom", _GEOM, "https://pds.nasa.gov/pds4/geom/v1/PDS4_GEOM_1L00_1970")
    return pds4.write(folder / (name or f"{stem}.xml"), text)


def write_plain(folder, stem=f"acs_raw_hk_nir_{PERIOD}", collection="data_raw", file=None, **more):
    """A product whose contents the ICD leaves open."""
    table = pds4.character_table(1, 3, pds4.field("n", 1, 1))
    return write_label(folder, stem, collection, {file or f"{stem}.tab": (b"7\r\n", table)}, **more)


def _of_acs(path, owner):
    return pds4.edit(path, pds4.context(owner), context(owner))


def write_collection(folder, name, *labels, lid=None):
    rows = [f"P,{BUNDLE}:{name}:{each.stem.lower()}::1.0" for each in labels]
    label = pds4.write_collection(
        folder, rows, lid or f"{BUNDLE}:{name}", stem=f"collection_{name}"
    )
    return _of_acs(label, "collection")


def write_bundle_label(folder, names=COLLECTIONS, lid=BUNDLE, present=()):
    """The collections that are not `present` are secondary members."""
    members = [
        pds4.member(f"{BUNDLE}:{each}::1.0", "Primary" if each in present else "Secondary")
        for each in names
    ]
    label = pds4.write_bundle_label(folder, *members, lid=lid, stem="bundle_em16_tgo_acs")
    return _of_acs(label, "bundle")
