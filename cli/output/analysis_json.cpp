#include "clausius/cli/output/analysis_json.hpp"

#include <nlohmann/json.hpp>

namespace clausius::detail {
namespace {

using Object = nlohmann::ordered_json;

template <class T>
Object if_known(const std::optional<T>& value) {
  return value ? Object(*value) : Object();
}

// An infinite number is written as null.
Object stability_json(const Stability& stability) {
  return {{"real_interval", stability.real_interval},
          {"imaginary_interval", stability.imaginary_interval},
          {"a_stable", stability.a_stable},
          {"l_stable", stability.l_stable},
          {"at_infinity", stability.at_infinity},
          {"numerator", stability.numerator},
          {"denominator", stability.denominator}};
}

}  // namespace

Object analysis_json(const Analysis& analysis) {
  Object json{{"kind", analysis.kind}, {"stages", analysis.stages}};
  for (const char* key : {"order", "order_with_time", "embedded_order", "dense_order"})
    json[key] = nullptr;
  json["order_with_quadratic_kinetic_energy"] =
      if_known(analysis.order_with_quadratic_kinetic_energy);
  for (const ProvedOrder& order : analysis.orders) {
    json[order.key] = order.value;
    json["conditions"][order.key] = {{"claimed", if_known(order.claimed)},
                                     {"is_bound", order.is_bound},
                                     {"obstacle", order.obstacle},
                                     {"error_norm", if_known(order.error_norm)},
                                     {"floor", order.floor > 0 ? Object(order.floor) : Object()}};
  }
  json["stage_order"] = if_known(analysis.stage_order);
  json["explicit"] = if_known(analysis.is_explicit);
  json["symmetric"] = if_known(analysis.symmetric);
  json["symplectic"] = if_known(analysis.symplectic);
  json["suspects"] = Object::array();
  for (const Suspect& suspect : analysis.suspects) {
    json["suspects"].push_back({{"entry", suspect.entry},
                                {"typed", suspect.typed.empty() ? Object() : Object(suspect.typed)},
                                {"repair", suspect.repair},
                                {"line", suspect.line > 0 ? Object(suspect.line) : Object()},
                                {"slip", suspect.slip.empty() ? Object() : Object(suspect.slip)},
                                {"message", suspect.message}});
  }
  json["stability"] = nullptr;
  json["stability_of_parts"] = nullptr;
  for (const Stability& stability : analysis.stability) {
    (stability.part.empty() ? json["stability"] : json["stability_of_parts"][stability.part]) =
        stability_json(stability);
  }
  json["understood"] = analysis.understood.empty() ? Object() : Object(analysis.understood);
  json["notes"] = analysis.notes;
  return json;
}

}  // namespace clausius::detail
