"""Write NASA validate's three styles of report, one result at a time."""

from __future__ import annotations

import html
import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pdscheck.compat.results import Message, Result, Section, Validation, breakdown, url_of
from pdscheck.report.wording import for_log, printable, without_commands

TITLE = "PDS Validation Tool Report"


def _text(validation: Validation) -> Iterator[str]:
    yield from ("", "PDS Validate Tool Report")
    heads = {"Configuration:": validation.configuration, "Parameters:": validation.parameters}
    for heading, parameters in heads.items():
        yield from ("", heading)
        yield from (f"   {each.title:29} {each.value}" for each in parameters)
    tally = validation.tally
    for section in validation.sections:
        yield from ("", "", f"{section.level} Level Validation Results")
        done, what = 0, "integrity check(s)" if section.is_integrity else "product validation(s)"
        for result in tally.counting(section):
            yield from _text_result(result)
            if result.counted:
                done += 1
                yield f"        {done} {what} completed"
    yield from ("", "Summary:", "", f"  {tally.products.total()} product(s)")
    yield from (f"  {tally.errors} error(s)", f"  {tally.severities['WARNING']} warning(s)")
    for heading, noun, statuses in (
        ("Product Validation Summary", "product(s)", tally.products),
        ("Referential Integrity Check Summary", "check(s)", tally.integrity),
    ):
        yield from ("", f"  {heading}:")
        yield from (f"    {n:<10} {noun} {word}" for word, n in breakdown(statuses).items())
    if tally.keys:
        yield from ("", "  Message Types:")
        yield from (f"    {count:<12} {key}" for key, count in sorted(tally.keys.items()))
    if notes := list(filter(None, (validation.deprecation, *validation.closing_notes()))):
        yield from ("", *(f"  {note}" for note in notes))
    yield from ("", "End of Report")


def _text_result(result: Result) -> Iterator[str]:
    yield from ("", f"  {result.status}: {url_of(result.path)}")
    for data_file, messages in result.by_file().items():
        if data_file:
            yield f"    Begin Content Validation: {url_of(data_file)}"
        for message in messages:
            words = ", ".join(
                str(value) if name == "column" else f"{name} {value}"
                for name, value in message.position
            )
            place = words and f"{words}: "
            yield f"      {message.severity}  [{message.key}]   {place}{message.text}"
        if data_file:
            yield f"    End Content Validation: {url_of(data_file)}"


def _section_name(section: Section) -> str:
    return f"{section.level.replace(' ', '')}LevelValidationResults"


def _summary(validation: Validation) -> dict[str, Any]:
    tally = validation.tally
    summary: dict[str, Any] = {
        "totalProducts": tally.products.total(),
        "totalErrors": tally.errors,
        "totalWarnings": tally.severities["WARNING"],
    }
    counts = {"productValidation": tally.products, "referentialIntegrity": tally.integrity}
    for name, statuses in counts.items():
        summary[name] = {word: str(count) for word, count in breakdown(statuses).items()}
    if validation.deprecation:
        summary["deprecatedFlagWarning"] = validation.deprecation
    summary["messageTypes"] = [
        {"messageType": key, "total": str(count)} for key, count in sorted(tally.keys.items())
    ]
    if notes := validation.closing_notes():
        summary["notes"] = notes
    return summary


def _json(validation: Validation) -> Iterator[str]:
    yield f'{{\n  "title": "{TITLE}",'
    heads = {"configuration": validation.configuration, "parameters": validation.parameters}
    for name, parameters in heads.items():
        yield f'  "{name}": {_indented({each.key: printable(each.value) for each in parameters})},'
    for section in validation.sections:
        name = _section_name(section)
        yield f'  "{name[0].lower()}{name[1:]}": ['
        previous = ""
        for result in validation.tally.counting(section):
            if previous:
                yield f"    {previous},"
            previous = json.dumps(_json_result(result))
        yield f"    {previous}\n  ]," if previous else "  ],"
    yield f'  "summary": {_indented(_summary(validation))}\n}}'


def _indented(value: object) -> str:
    return json.dumps(value, indent=2).replace("\n", "\n  ")


def _json_result(result: Result) -> dict[str, Any]:
    files = {
        path: [{**_attributes(each), "message": printable(each.text)} for each in messages]
        for path, messages in result.by_file().items()
    }
    return {
        "status": result.status,
        "label": url_of(result.path),
        "lidvid": printable(result.lidvid),
        "messages": files.pop(""),
        "fragments": [],
        "dataContents": [{"dataFile": url_of(path), "messages": files[path]} for path in files],
    }


def _attributes(message: Message) -> dict[str, str | int]:
    return {"severity": message.severity, "type": message.key, **dict(message.position)}


def _escaped(value: object) -> str:
    return without_commands(html.escape(printable(str(value))), "&#91;")


def _tag(name: str, attributes: Mapping[str, object]) -> str:
    return name + "".join(f' {key}="{_escaped(value)}"' for key, value in attributes.items())


def _leaves(values: Mapping[str, object]) -> str:
    return "".join(f"<{name}>{_escaped(value)}</{name}>" for name, value in values.items())


def _xml(validation: Validation) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<validateReport>'
    heads = {"configuration": validation.configuration, "parameters": validation.parameters}
    for name, parameters in heads.items():
        yield f"  <{name}>{_leaves({each.key: each.value for each in parameters})}</{name}>"
    for section in validation.sections:
        yield f"  <{_section_name(section)}>"
        for result in validation.tally.counting(section):
            yield from _xml_result(result)
        yield f"  </{_section_name(section)}>"
    yield "  <summary>"
    for name, value in _summary(validation).items():
        if name == "messageTypes":
            content = "".join(
                f'<messageType total="{each["total"]}">{each["messageType"]}</messageType>'
                for each in value
            )
        elif name == "notes":
            content = "".join(_leaves({"note": note}) for note in value)
        else:
            content = _leaves(value) if isinstance(value, dict) else _escaped(value)
        yield f"    <{name}>{content}</{name}>"
    yield "  </summary>\n</validateReport>"


def _xml_result(result: Result) -> Iterator[str]:
    described = {"target": url_of(result.path), "status": result.status, "lidvid": result.lidvid}
    yield f"    <{_tag('label', described)}>"
    for data_file, messages in result.by_file().items():
        if data_file:
            yield f"      <{_tag('dataFile', {'uri': url_of(data_file)})}>"
        for message in messages:
            content = _leaves({"content": message.text})
            yield f"      <{_tag('message', _attributes(message))}>{content}</message>"
        if data_file:
            yield "      </dataFile>"
    yield "    </label>"


WRITERS: Mapping[str, Callable[[Validation], Iterator[str]]] = {
    "full": lambda validation: map(for_log, _text(validation)),
    "json": lambda validation: (without_commands(each, "\\u005b") for each in _json(validation)),
    "xml": _xml,
}
"""Each gives the lines of a report, without their line ends."""
