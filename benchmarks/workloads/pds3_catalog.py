"""The catalog objects of the PDS3 volume."""

from __future__ import annotations

from benchmarks.workloads.pds3_labels import (
    CRATER,
    DATA_SET_ID,
    DATA_SET_NAME,
    DATE,
    LRO,
    VOLUME_ID,
    obj,
)
from benchmarks.workloads.tables import Lines
from benchmarks.workloads.values import ABOUT, utc


def catalog_objects(stop: str) -> dict[str, Lines]:
    """The catalog object of each file in CATALOG/."""
    text, key = f'"{ABOUT}"', '"BENCH2025"'
    return {
        "MISSION": obj(
            "MISSION",
            obj(
                "MISSION_INFORMATION",
                MISSION_START_DATE="2009-06-18",
                MISSION_STOP_DATE="UNK",
                MISSION_ALIAS_NAME="LRO",
                MISSION_DESC=text,
                MISSION_OBJECTIVES_SUMMARY=text,
            ),
            obj(
                "MISSION_HOST",
                obj("MISSION_TARGET", TARGET_NAME="MOON"),
                INSTRUMENT_HOST_ID="LRO",
            ),
            obj("MISSION_REFERENCE_INFORMATION", REFERENCE_KEY_ID=key),
            MISSION_NAME=LRO,
        ),
        "INSTHOST": obj(
            "INSTRUMENT_HOST",
            obj(
                "INSTRUMENT_HOST_INFORMATION",
                INSTRUMENT_HOST_NAME=LRO,
                INSTRUMENT_HOST_TYPE="SPACECRAFT",
                INSTRUMENT_HOST_DESC=text,
            ),
            obj("INSTRUMENT_HOST_REFERENCE_INFO", REFERENCE_KEY_ID=key),
            INSTRUMENT_HOST_ID="LRO",
        ),
        "INST": obj(
            "INSTRUMENT",
            obj(
                "INSTRUMENT_INFORMATION",
                INSTRUMENT_NAME=CRATER,
                INSTRUMENT_TYPE='"ENERGETIC PARTICLE DETECTOR"',
                INSTRUMENT_DESC=text,
            ),
            obj("INSTRUMENT_REFERENCE_INFO", REFERENCE_KEY_ID=key),
            INSTRUMENT_HOST_ID="LRO",
            INSTRUMENT_ID="CRAT",
        ),
        "DATASET": obj(
            "DATA_SET",
            obj(
                "DATA_SET_INFORMATION",
                DATA_SET_NAME=DATA_SET_NAME,
                DATA_SET_COLLECTION_MEMBER_FLG="N",
                DATA_OBJECT_TYPE="TABLE",
                START_TIME=utc(0),
                STOP_TIME=stop,
                DATA_SET_RELEASE_DATE=DATE,
                PRODUCER_FULL_NAME='"A. BENCH"',
                DETAILED_CATALOG_FLAG="N",
                DATA_SET_TERSE_DESC='"Synthetic benchmark data."',
                ABSTRACT_DESC=text,
                CITATION_DESC='"Bench, A., Synthetic data, 2025."',
                DATA_SET_DESC=text,
                CONFIDENCE_LEVEL_NOTE='"The values are not real."',
            ),
            obj("DATA_SET_MISSION", MISSION_NAME=LRO),
            obj("DATA_SET_TARGET", TARGET_NAME="MOON"),
            obj("DATA_SET_HOST", INSTRUMENT_HOST_ID="LRO", INSTRUMENT_ID="CRAT"),
            obj("DATA_SET_REFERENCE_INFORMATION", REFERENCE_KEY_ID=key),
            DATA_SET_ID=DATA_SET_ID,
        ),
        "PERSON": obj(
            "PERSONNEL",
            obj(
                "PERSONNEL_INFORMATION",
                ADDRESS_TEXT='"N/A"',
                ALTERNATE_TELEPHONE_NUMBER='"N/A"',
                FAX_NUMBER='"N/A"',
                FULL_NAME='"A. BENCH"',
                INSTITUTION_NAME='"JET PROPULSION LABORATORY"',
                LAST_NAME="BENCH",
                NODE_ID='"PPI-UCLA"',
                PDS_ADDRESS_BOOK_FLAG="N",
                PDS_AFFILIATION='"DATA PRODUCER"',
                REGISTRATION_DATE=DATE,
                TELEPHONE_NUMBER='"N/A"',
            ),
            obj(
                "PERSONNEL_ELECTRONIC_MAIL",
                ELECTRONIC_MAIL_ID='"bench@example.org"',
                ELECTRONIC_MAIL_TYPE="INTERNET",
                PREFERENCE_ID=1,
            ),
            PDS_USER_ID="ABENCH",
        ),
        "REF": obj(
            "REFERENCE",
            REFERENCE_KEY_ID=key,
            REFERENCE_DESC='"Bench, A., Synthetic data, 2025."',
        ),
    }


def volume_description() -> Lines:
    return obj(
        "VOLUME",
        obj(
            "DATA_PRODUCER",
            INSTITUTION_NAME='"JET PROPULSION LABORATORY"',
            FACILITY_NAME='"CENTER FOR SPACE RESEARCH"',
            FULL_NAME='"A. BENCH"',
            ADDRESS_TEXT='"N/A"',
        ),
        obj(
            "CATALOG",
            _MISSION_CATALOG='"MISSION.CAT"',
            _INSTRUMENT_HOST_CATALOG='"INSTHOST.CAT"',
            _INSTRUMENT_CATALOG='"INST.CAT"',
            _DATA_SET_CATALOG='"DATASET.CAT"',
            _PERSONNEL_CATALOG='"PERSON.CAT"',
            _REFERENCE_CATALOG='"REF.CAT"',
        ),
        VOLUME_SERIES_NAME=LRO,
        VOLUME_SET_NAME='"LRO CRATER DATA ARCHIVE"',
        VOLUME_SET_ID="USA_NASA_PDS_LROCRA_2XXX",
        VOLUMES=1,
        VOLUME_NAME='"SYNTHETIC BENCHMARK DATA"',
        VOLUME_ID=VOLUME_ID,
        VOLUME_VERSION_ID='"VERSION 1"',
        VOLUME_FORMAT='"ISO-9660"',
        MEDIUM_TYPE="ELECTRONIC",
        PUBLICATION_DATE=DATE,
        DATA_SET_ID=DATA_SET_ID,
        DESCRIPTION=f'"{ABOUT}"',
    )
