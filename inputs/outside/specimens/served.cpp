// A program for the tests of --exec: any scheme on any system, in double, through the protocol.
//
//   served SCHEME SYSTEM
#include <cstdio>
#include <iostream>

#include "clausius/files/files.hpp"

int main(int argc, char** argv) {
  using namespace clausius;
  if (argc != 3) return 2;
  const Scheme scheme = find_scheme(argv[1]);
  const System system = find_system(argv[2]);
  std::ios::sync_with_stdio(false);
  for (double h = 0, friction_scale = 0; std::cin >> h >> friction_scale;) {
    std::vector<Quad> values(system.coordinates().size());
    for (double number = 0; Quad & value : values) value = std::cin >> number ? number : 0;
    const Model<double> model(system, values, friction_scale);
    Vector<double> x = model.initial_state();
    try {
      scheme.step(model, x, h);
    } catch (const NoConvergence&) {
      x.setConstant(std::nan(""));
    }
    for (const double y : x) std::printf("%.17g ", y);
    std::puts("");
    std::fflush(stdout);
  }
}
