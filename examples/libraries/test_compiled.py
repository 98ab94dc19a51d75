"""Builds sundials.c and odeint.cpp as their comments say, and runs them."""
import json
import os
import subprocess

import pytest

CLAUSIUS = os.environ.get("CLAUSIUS", "clausius")


def build(folder, system, *compiler):
    with open(folder / f"{system}.h", "w") as header:
        subprocess.run([CLAUSIUS, "export", f"../systems/{system}.toml",
                        "--language", "c"], stdout=header, check=True)
    subprocess.run([*compiler, "-Wall", "-Wextra", "-Werror", "-I", folder,
                    "-o", folder / "step"], check=True)

    def certify(method=""):
        done = subprocess.run(
            [CLAUSIUS, "certify", "--exec", f"'{folder}/step' {method}",
             "--runs", "--system", f"../systems/{system}.toml", "--order", "4",
             "--only", "order", "--cases", "50", "--format", "json"],
            stdout=subprocess.PIPE)
        found = json.loads(done.stdout)["systems"][0]
        return found["memory"], found["properties"]["order"]
    return certify


@pytest.fixture(name="odeint", scope="module")
def fixture_odeint(tmp_path_factory):
    return build(tmp_path_factory.mktemp("odeint"), "forced",
                 "c++", "odeint.cpp")


def test_sundials(tmp_path):
    memory, order = build(tmp_path, "kepler", "cc", "sundials.c", "-lm",
                          "-lsundials_arkode", "-lsundials_nvecserial")()
    assert (memory, order["verdict"]) == (False, "holds")


def test_odeint_adams_bashforth_moulton(odeint):
    memory, order = odeint("adams")
    assert (memory, order["verdict"], order["value"]) == (True, "holds", 4)


def test_odeint_rosenbrock4_needs_the_other_sign_of_d4(odeint):
    assert odeint("mended")[1]["verdict"] == "holds"
    order = odeint("rosenbrock4")[1]
    assert (order["verdict"], order["value"]) == ("fails", 1)
    assert "only through time" in order["reason"]
