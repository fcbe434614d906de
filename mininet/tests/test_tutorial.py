"""Types the console blocks of docs/lab.md. In what they show, `...` stands for any text."""

import re
import shlex

from driver import ROOT, Session, eventually


def steps():
    text = "".join(re.findall(r"```console\n(.*?)```", (ROOT / "docs/lab.md").read_text(), re.S))
    return [
        step.strip().split("\n") for step in re.split(r"^(?:\$|mininet>) ", text, flags=re.M)[1:]
    ]


def shows(said, lines):
    parts = [" ".join(part.split()) for line in lines for part in line.split("...")]
    return re.search(".*".join(map(re.escape, parts)), " ".join(said.split()))


def test_tutorial():
    (start, *banner), *commands, (leave,) = steps()
    assert len(commands) > 5
    with Session(*shlex.split(start.removeprefix("sudo mininet/lab "))) as lab:
        assert shows(lab.banner, banner), lab.banner
        for command, *expected in commands:
            said = []

            def agrees(command=command, expected=expected, said=said):
                said[:] = [lab.type(command)]
                return shows(said[0], expected) and "Unknown command" not in said[0]

            try:
                eventually(agrees, f"'{command}' prints what the tutorial shows")
            except AssertionError as failure:
                raise AssertionError(said[0]) from failure
        lab.process.sendline(leave)
        assert lab.process.wait() == 0
