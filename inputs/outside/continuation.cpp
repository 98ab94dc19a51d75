#include "clausius/outside/continuation.hpp"

#include "clausius/outside/differences.hpp"

namespace clausius::detail {
namespace {

constexpr int probed_states = 3;

// The replies from one state, along the axis.
class Ray {
 public:
  Ray(const Axis& axis, int k)
      : axis_(axis),
        request_(sample_request(axis.system, k)),
        model_(axis.system, axis.system.sample(k)) {}

  // Throws Declined.
  [[nodiscard]] Vector<Quad> at(double value) const {
    Request request = request_;
    request.*axis_.number = value;
    const Reply reply = axis_.dialogue.ask(request, value > 0 && value <= axis_.owed);
    if (!reply.refusal.empty()) throw Declined(reply.refusal);
    return model_.nearest_image(reply.state, converted<double>(start()));
  }
  [[nodiscard]] Vector<Quad> start() const { return model_.initial_state(); }
  [[nodiscard]] double size_of(const Vector<Quad>& change) const {
    return converted<double>(change).cwiseQuotient(axis_.system.scales()).cwiseAbs().maxCoeff();
  }
  // Are they the same, but for rounding?
  [[nodiscard]] bool are_one(const Vector<Quad>& a, const Vector<Quad>& b) const {
    return size_of(a - b) <= rounding(axis_.owed);
  }
  [[nodiscard]] double rounding(double value) const {
    const double noise = axis_.precision.noise_at(axis_.number == &Request::h ? value : request_.h);
    return 16 * std::max(noise, epsilon<double>) * coarseness(start(), axis_.system.scales());
  }
  // The seventh difference of eight replies, from `first` spacings on.
  [[nodiscard]] double roughness(double first, double spacing) const {
    std::vector<Vector<Quad>> replies(8);
    for (int k = 0; k < 8; ++k) replies[k] = at((first + k) * spacing);
    return size_of(differences_of(replies, 7).front());
  }

 private:
  const Axis& axis_;
  Request request_;
  Model<Quad> model_;
};

// A kink is rougher than what lies beside it, and stays so as the spacing shrinks. A smooth bend,
// however sharp, fades as its seventh power. The difference is off centre, or it would miss |h|.
bool has_kink_at_zero(const Ray& ray, double spacing) {
  constexpr double rounding_gain = 128;  // of a seventh difference
  constexpr double plainly_rougher = 32;
  constexpr double steep_fall = 256;  // between the third power of a quarter and the seventh
  constexpr int most_spacings = 12;
  bool is_kinked = false;
  double last = HUGE_VAL;
  for (int k = 0; k < most_spacings; ++k, spacing /= 4) {
    const double rounding = ray.rounding(spacing / 2);
    const double across = ray.roughness(-2.5, spacing);
    if (std::exchange(last, across) > steep_fall * std::max(across, rounding)) is_kinked = false;
    if (across <= rounding_gain * rounding) break;
    if (across > plainly_rougher * std::max(rounding_gain * rounding, ray.roughness(0.5, spacing)))
      is_kinked = true;
  }
  return is_kinked;
}

}  // namespace

Breach breach_below_zero(const Axis& axis) {
  const double telling = telling_friction(axis.system, axis.system.sample(0));
  const double span = axis.number == &Request::h ? axis.owed : std::min(1.0, telling);
  const double spacing = std::ldexp(1.0, std::ilogb(span) - 3);
  try {
    int kinks = 0;  // one state may lie at a kink of the program's own
    for (int k = 0; k < probed_states; ++k) kinks += has_kink_at_zero({axis, k}, spacing) ? 1 : 0;
    if (2 * kinks < probed_states) return {};
    const Ray ray(axis, 0);
    const Vector<Quad> below = ray.at(-spacing / 2);
    if (ray.are_one(below, ray.start())) return {"it leaves the state as it is"};
    if (ray.are_one(below, ray.at(spacing / 2)))
      return {"it drops the sign", "a step back goes forward: the program drops the sign of h"};
    return {"its answer does not continue the others",
            "a step back does not continue the steps forward; does a part of it use |h|?"};
  } catch (const Declined& refusal) {
    return {refusal.what()};
  }
}

Breach breach_at(const Axis& axis, double value) {
  constexpr double a_little_less = 31.0 / 32;
  try {
    const Ray ray(axis, 0);
    if (ray.are_one(ray.at(axis.owed), ray.at(axis.owed / 2))) return {};
    const Vector<Quad> there = ray.at(value);
    if (ray.are_one(there, ray.start())) return {"it leaves the state as it is"};
    if (ray.are_one(there, ray.at(a_little_less * value))) return {"its answer no longer changes"};
    return {};
  } catch (const Declined& refusal) {
    return {refusal.what()};
  }
}

double telling_friction(const System& system, std::vector<Quad> values) {
  double rate = 0;
  for (int k = 0; k < 2; ++k) {
    std::copy_n(system.sample(k).begin(), system.dimension(), values.begin());
    const Model<double> full(system, values);
    rate = std::max(rate,
                    full.irreversible(full.initial_state()).cwiseQuotient(system.scales()).norm());
  }
  const double change = rate * magnitude(system.original().steps.high);
  return change > 0 ? std::clamp(0.02 / change, 0x1p-20, 0x1p60) : 1;
}

}  // namespace clausius::detail
