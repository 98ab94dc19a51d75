// The clausius command, with five of Boost.Odeint's steppers as schemes:
//
//   build/examples/odeint certify runge_kutta_fehlberg78
#include <clausius/cli/command.hpp>
#include <clausius/schemes/odeint.hpp>

#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <boost/numeric/odeint/stepper/symplectic_rkn_sb3a_mclachlan.hpp>
#include <boost/numeric/odeint/stepper/velocity_verlet.hpp>

int main(int argc, char** argv) {
  namespace odeint = boost::numeric::odeint;
  using clausius::Odeint;
  using clausius::OdeintSplit;
  return clausius::run_command(
      argc, argv,
      {.schemes = {
           Odeint<odeint::runge_kutta4>{"runge_kutta4"},
           Odeint<odeint::runge_kutta_dopri5>{"runge_kutta_dopri5"},
           Odeint<odeint::runge_kutta_fehlberg78>{"runge_kutta_fehlberg78"},
           OdeintSplit<odeint::velocity_verlet>{"velocity_verlet"},
           OdeintSplit<odeint::symplectic_rkn_sb3a_mclachlan>{"symplectic_rkn_sb3a_mclachlan"}}});
}
