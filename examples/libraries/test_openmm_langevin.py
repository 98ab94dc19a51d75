"""OpenMM's MTSLangevinIntegrator, with our draws in place of its own."""
import numpy as np
import openmm
from openmm import unit

import clausius

POTENTIAL = "(x^2 + 2*y^2 + 3*z^2)/2 + beta*(x^2 + y^2 + z^2)^2/4"


class GivenDraws(openmm.MTSLangevinIntegrator):
    def addComputePerDof(self, variable, formula):
        if "gaussian" in formula:
            name = f"draw{self.getNumPerDofVariables()}"
            self.addPerDofVariable(name, 0)
            formula = formula.replace("gaussian", name)
        return super().addComputePerDof(variable, formula)


def step(system, x, h, rng, substeps):
    m = system.values["m"]
    model = openmm.System()
    model.addParticle(m)
    force = openmm.CustomExternalForce(POTENTIAL)
    force.addGlobalParameter("beta", system.values["b"])
    force.addParticle(0)
    model.addForce(force)
    integrator = GivenDraws(
        system.values["T"] / unit.MOLAR_GAS_CONSTANT_R
        * unit.kilojoule_per_mole,
        system.friction_scale * system.values["gamma"],
        h, [(0, substeps)])
    platform = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(model, integrator, platform)
    context.setPositions([x[:3]])
    context.setVelocities([x[3:] / m])
    for k in range(1, integrator.getNumPerDofVariables()):
        integrator.setPerDofVariable(k, [rng.standard_normal(3)])
    integrator.step(1)
    end = context.getState(getPositions=True, getVelocities=True)
    return (np.array(end.getPositions()._value),
            m * np.array(end.getVelocities()._value))


def weak_order(substeps):
    return clausius.certify(
        lambda system, x, h, rng: step(system, x, h, rng, substeps),
        "warm-atom.toml", order=2, cases=1, only=["weak-order"],
        set={"m": 2, "T": 1, "gamma": 1})["weak-order"]


def test_with_one_substep_it_has_weak_order_2():
    assert weak_order(substeps=1).verdict == "holds"


def test_each_substep_takes_the_friction_of_the_whole_step():
    if "total_substeps" in GivenDraws.__init__.__code__.co_varnames:
        assert weak_order(substeps=2).verdict == "holds"  # a later release
    else:
        assert "is 2 times what it should be" in weak_order(substeps=2).reason
