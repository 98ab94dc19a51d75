"""ASE's velocity Verlet, on a free atom and on one held by a rod."""
from ase import Atoms
from ase.calculators.calculator import Calculator
from ase.constraints import FixBondLengths
from ase.md.verlet import VelocityVerlet

import clausius


class Forces(Calculator):
    def __init__(self, system):
        super().__init__()
        self.system = system

    def get_forces(self, atoms):
        return self.system.force(atoms.positions)


def step(system, x, h, n):
    q, p = x.reshape(2, -1, 3)
    atoms = Atoms(positions=q, momenta=p, masses=[system.values["m"]] * len(q),
                  calculator=Forces(system))
    if "l" in system.values:
        atoms.set_constraint(FixBondLengths([(0, 1)], tolerance=1e-14))
    dynamics = VelocityVerlet(atoms, h)
    for _ in range(n):
        dynamics.step()
    return atoms.positions, atoms.get_momenta()


def test_verlet():
    assert clausius.certify(step, "atom.toml", order=2, cases=10,
                            only=["order", "poisson", "reversibility"])


def test_rattle():
    assert clausius.certify(step, "dumbbell.toml", order=2, cases=3,
                            only=["order", "poisson", "constraints"])
