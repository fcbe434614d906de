"""Reads what the Tofino compiler and assembler wrote. ./compile uses it."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

PIPES = 4
# What one stage of Tofino 2 has: a heading, where the report lists those in use, and how many.
UNITS = (
    ("SRAM", "rams", "srams", 80),
    ("TCAM", "tcams", "tcams", 24),
    ("Tables", "logical_tables", "ids", 16),
    ("Gateways", "gateways", "gateways", 16),
    ("Stateful", "meter_alus", "meters", 4),
    ("Counters", "statistic_alus", "stats", 4),
)
# A kind of PHV container, with how many there are of 8, 16 and 32 bits.
CONTAINERS = {"normal": (48, 72, 48), "mocha": (16, 24, 16), "dark": (16, 24, 16)}


def resources(logs: Path) -> str:
    """The compiler's own report, as a table of stages and one of containers."""
    stages: list[dict[str, Any]] = json.loads((logs / "resources.json").read_text())["resources"][
        "mau"
    ]["mau_stages"]
    rows = [["Stage", *(unit[0] for unit in UNITS), ""]]
    totals: Counter[str] = Counter()
    for stage in stages:
        used = {name: len(stage[part][key]) for name, part, key, _ in UNITS}
        totals.update(used)
        tables = sorted({table["table_name"] for table in stage["logical_tables"]["ids"]})
        named = [
            name.rpartition(".")[2] for name in tables if not name.startswith(("tbl_", "cond"))
        ]
        rows.append([str(stage["stage_number"]), *map(str, used.values()), " ".join(named)])
    rows.append(["All", *(f"{totals[unit[0]]}/{unit[3] * len(stages)}" for unit in UNITS), ""])

    taken = Counter(
        (container["container_type"], container["bit_width"])
        for container in json.loads((logs / "phv.json").read_text())["containers"]
        if container["slices"]
    )
    rows += [[""], ["PHV", "8-bit", "16-bit", "32-bit", ""]]
    for kind, counts in CONTAINERS.items():
        cells = [f"{taken[kind, bits]}/{n}" for bits, n in zip((8, 16, 32), counts, strict=True)]
        rows.append([kind, *cells, ""])
    return "".join(
        ("".join(cell.ljust(10) for cell in row[:-1]) + row[-1]).rstrip() + "\n" for row in rows
    )


def stratum_config(build: Path) -> bytes:
    """The message stratum.hal.barefoot.BfPipelineConfig, with one profile for every pipe."""
    profile = (
        _field(1, b"pipe")
        + _field(2, (build / "pipe" / "context.json").read_bytes())
        + _field(3, (build / "pipe" / "tofino2.bin").read_bytes())
        + _field(4, bytes(range(PIPES)))
    )
    return _field(1, b"segue") + _field(2, (build / "bfrt.json").read_bytes()) + _field(3, profile)


def _field(number: int, value: bytes) -> bytes:
    """A length-delimited field in protobuf's wire format."""
    head = bytearray([number << 3 | 2])
    length = len(value)
    while length >= 0x80:
        head.append(length & 0x7F | 0x80)
        length >>= 7
    return bytes(head) + bytes([length]) + value
