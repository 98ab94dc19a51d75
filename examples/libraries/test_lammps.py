"""LAMMPS's fix nve, with the force handed in by fix external."""
import ctypes
import ctypes.util

import lammps
import pytest

import clausius

SETUP = """
region box block -100 100 -100 100 -100 100
create_box 1 box
create_atoms 1 single 0 0 0
atom_modify sort 0 0
fix move all nve
fix pull all external pf/callback 1 1
"""


@pytest.fixture(name="simulation")
def fixture_simulation(monkeypatch):
    # Debian has the library only under its versioned name.
    library = ctypes.util.find_library("lammps")
    monkeypatch.setattr(lammps.core, "CDLL",
                        lambda _, mode: ctypes.CDLL(library, mode))
    simulation = lammps.lammps(cmdargs="-screen none -log none".split())
    simulation.commands_string(SETUP)
    yield simulation
    simulation.close()


def test_nve(simulation):
    def step(system, x, h, n):
        def pull(_caller, _step, _count, _ids, positions, forces):
            forces[:] = system.force(positions[:1])

        assert h > 0  # an error of LAMMPS may end the process
        m = system.values["m"]
        simulation.set_fix_external_callback("pull", pull)
        simulation.numpy.extract_atom("x")[0] = x[:3]
        simulation.numpy.extract_atom("v")[0] = x[3:] / m
        simulation.commands_list([f"mass 1 {m!r}", f"timestep {h!r}",
                                  f"run {n} post no"])
        return (simulation.numpy.extract_atom("x")[0],
                m * simulation.numpy.extract_atom("v")[0])

    assert clausius.certify(step, "atom.toml", order=2, cases=5,
                            only=["order", "poisson", "reversibility"])
