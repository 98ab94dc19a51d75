"""OpenMM's Verlet integrator, whose velocities lag half a step."""
import functools

import numpy as np
import openmm

import clausius

FORCES = ("fx", "fy", "fz")


@functools.lru_cache
def context_for(m):
    model = openmm.System()
    model.addParticle(m)
    # The step takes one force, at its start, so a constant one will do.
    force = openmm.CustomExternalForce("-fx*x - fy*y - fz*z")
    for name in FORCES:
        force.addGlobalParameter(name, 0)
    force.addParticle(0)
    model.addForce(force)
    platform = openmm.Platform.getPlatformByName("Reference")
    return openmm.Context(model, openmm.VerletIntegrator(1), platform)


def leapfrog(system, x, h):
    m = system.values["m"]
    context = context_for(m)
    for name, force in zip(FORCES, system.force(x[:3])):
        context.setParameter(name, force)
    integrator = context.getIntegrator()
    integrator.setStepSize(h)
    context.setPositions([x[:3]])
    context.setVelocities([x[3:] / m])
    integrator.step(1)
    end = context.getState(getPositions=True, getVelocities=True)
    return (np.array(end.getPositions()._value),
            m * np.array(end.getVelocities()._value))


def synchronised(system, x, h):
    x[3:] -= h / 2 * system.force(x[:3])
    q, p = leapfrog(system, x, h)
    return q, p + h / 2 * system.force(q)


def test_as_it_stands_it_is_symplectic_euler():
    found = clausius.certify(leapfrog, "atom.toml", cases=5,
                             only=["order", "poisson"])
    assert found.passed and found["order"].value == 1


def test_with_the_velocities_in_step_it_is_verlet():
    assert clausius.certify(synchronised, "atom.toml", order=2, cases=5,
                            only=["order", "poisson", "reversibility"])
