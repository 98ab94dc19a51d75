// The proof of an order, beside the search for a wrong entry.
#include "clausius/files/files.hpp"
#include "clausius/properties/analysis/analysis.hpp"
#include "clausius/timing_benchmark.hpp"

namespace clausius {
namespace {

void analysis_of_order_8_with_a_typo_and_without(benchmark::State& state) {
  const Scheme right = load_scheme(CLAUSIUS_SOURCE_DIR "/examples/schemes/fehlberg8.toml");
  Coefficients data = *right.coefficients;
  data.matrices["a"][4][2] *= -1;
  Scheme wrong = right;
  wrong.coefficients = std::make_shared<const Coefficients>(data);
  timing::compare(
      state, [&] { return analyse(wrong).passed(); }, [&] { return analyse(right).passed(); });
}
BENCHMARK(analysis_of_order_8_with_a_typo_and_without);

}  // namespace
}  // namespace clausius
