"""Installs the routes of the `writes` benchmark with finsy, and prints the seconds it took.

Usage: finsy_writes.py HOST:PORT ROUTES BATCH_SIZE BATCHES_IN_FLIGHT
The switch must have the pipeline already.
"""

import asyncio
import gc
import logging
import sys
import time
from ipaddress import IPv6Network

import finsy as fy

FIRST_PREFIX = 0x2001_0DB8 << 32


def route(index: int) -> fy.P4TableEntry:
    prefix = IPv6Network(((FIRST_PREFIX + index) << 64, 64))
    return fy.P4TableEntry(
        "route_ipv6",
        match=fy.P4TableMatch(vrf=0, destination=prefix),
        action=fy.P4TableAction("to_port", port=1 + index % 8),
    )


async def install(address: str, count: int, size: int, in_flight: int) -> float:
    routes = [route(index) for index in range(count)]
    batches = iter([routes[start : start + size] for start in range(0, count, size)])
    # Otherwise the garbage collector would scan all the routes repeatedly.
    gc.freeze()
    async with fy.Switch("bmv2", address, fy.SwitchOptions(fail_fast=True)) as switch:

        async def send() -> None:
            for batch in batches:
                await switch.insert(batch)

        start = time.perf_counter()
        await asyncio.gather(*(send() for _ in range(in_flight)))
        return time.perf_counter() - start


if __name__ == "__main__":
    # finsy warns that bmv2 has no gNMI.
    logging.disable(logging.WARNING)
    print(asyncio.run(install(sys.argv[1], *map(int, sys.argv[2:]))))
