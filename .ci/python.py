"""Installs a Python from conda-forge, for a machine that lacks it: `python.py VERSION FOLDER`."""

import asyncio
import os
import sys
from pathlib import Path

import rattler


async def install(version: str, folder: Path) -> None:
    machine = rattler.VirtualPackage.detect()
    wanted = [f"python {version}.* *_cp{version.replace('.', '')}"]  # not the free-threaded build
    records = await rattler.solve(["conda-forge"], wanted, virtual_packages=machine)
    await rattler.install(records, folder, show_progress=False)


asyncio.run(install(sys.argv[1], Path(sys.argv[2])))
os._exit(0)  # one of the library's threads can abort an interpreter that shuts down so soon
