"""ASE's velocity Verlet, with a rod and without, and its Langevin step."""
from ase import Atoms, units
from ase.calculators.calculator import Calculator
from ase.constraints import FixBondLengths
from ase.md.langevin import Langevin
from ase.md.verlet import VelocityVerlet

import clausius


class Forces(Calculator):
    def __init__(self, system):
        super().__init__()
        self.system = system

    def get_forces(self, atoms):
        return self.system.force(atoms.positions)


def atoms_of(system, x):
    q, p = x.reshape(2, -1, 3)
    return Atoms(positions=q, momenta=p, masses=[system.values["m"]] * len(q),
                 calculator=Forces(system))


def step(system, x, h, n):
    atoms = atoms_of(system, x)
    if "l" in system.values:
        atoms.set_constraint(FixBondLengths([(0, 1)], tolerance=1e-14))
    dynamics = VelocityVerlet(atoms, h)
    for _ in range(n):
        dynamics.step()
    return atoms.positions, atoms.get_momenta()


def langevin(system, x, h, rng):
    atoms = atoms_of(system, x)
    Langevin(atoms, h, temperature_K=system.values["T"] / units.kB,
             friction=system.friction_scale * system.values["gamma"],
             fixcm=False, rng=rng).step()
    return atoms.positions, atoms.get_momenta()


def test_verlet():
    assert clausius.certify(step, "atom.toml", order=2, cases=10,
                            only=["order", "poisson", "reversibility"])


def test_rattle():
    assert clausius.certify(step, "dumbbell.toml", order=2, cases=3,
                            only=["order", "poisson", "constraints"])


def test_langevin():
    assert clausius.certify(langevin, "warm-atom.toml", order=2, cases=3,
                            only=["weak-order", "poisson"])
