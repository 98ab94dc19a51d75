#include "clausius/cli/output/json.hpp"

#include <nlohmann/json.hpp>

#include "clausius/cli/output/certificate_view.hpp"

namespace clausius {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

std::string dumped(const Json& body, const std::vector<std::string>& warnings) {
  Json all{{"format", 1}, {"version", version()}, {"warnings", warnings}};
  all.update(body);
  return all.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json json_of(const Interval& range) {
  return Json::array({to_string(range.low), to_string(range.high)});
}

Json json_of(const System& system, const Counterexample& example, bool with_step) {
  Json json;
  if (with_step) json["h"] = to_string(example.at.h);
  for (std::size_t i = 0; i < example.at.values.size(); ++i) {
    json["values"][system.coordinates()[i].name] = to_string(example.at.values[i]);
  }
  json["defect"] = detail::scientific(example.defect, 6);
  json["replay"] = example.replay;
  return json;
}

Json json_of(const Finding& finding) {
  Json json{{"verdict", to_string(finding.verdict)}, {"trivial", detail::holds_trivially(finding)}};
  if (!finding.reason.empty()) json["reason"] = finding.reason;
  if (finding.verdict == Verdict::not_applicable) return json;
  json["cases"] = finding.cases;
  if (finding.searched > 0) json["searched"] = finding.searched;
  for (const Detail& detail : details_of(finding)) {
    const std::size_t dot = detail.key.find('.');
    Json& place = dot == std::string::npos
                      ? json[detail.key]
                      : json[detail.key.substr(0, dot)][detail.key.substr(dot + 1)];
    std::visit([&](const auto& value) { place = value; }, detail.value);
  }
  return json;
}

Json json_of(const SystemFindings& found, bool with_step) {
  const SystemDescription& system = found.system.description();
  Json json{{"name", system.name}, {"steps", json_of(system.steps)}};
  for (const Quad& h : system.listed_steps) json["listed_steps"].push_back(to_string(h));
  for (const Coordinate& x : system.coordinates) json["ranges"][x.name] = json_of(x.range);
  if (with_step) json["cost"] = nullptr;
  if (const auto& cost = found.cost)
    json["cost"] = {{"force", cost->force}, {"friction", cost->friction}};
  if (const Branches& branches = found.branches; branches.count + branches.cases > 0) {
    json["branches"] = {{"count", branches.count},
                        {"seen", branches.count - std::ssize(branches.unreached)},
                        {"unreached", branches.unreached},
                        {"cases", branches.cases}};
    if (!branches.jump.empty()) json["branches"]["jump"] = branches.jump;
  }
  if (const auto& precision = found.precision) {
    json["precision"] = {{"name", precision->name}, {"noise", precision->noise}};
    if (!precision->hint.empty()) json["precision"]["hint"] = precision->hint;
    json["request"] = detail::request_of(found);
    json["limits"] = found.conduct.limits;
  }
  if (with_step) json["memory"] = or_null(found.conduct.memory);
  for (const Finding& finding : found.findings) {
    Json& property = json["properties"][finding.property] = json_of(finding);
    if (const auto& example = finding.counterexample) {
      property["counterexample"] = json_of(found.system, *example, with_step);
    }
  }
  return json;
}

Json json_of(const Study& study, const Row& row) {
  Json json{{"h", detail::to_double(row.h)}, {"steps", row.steps}, {"rmse", nullptr}};
  if (row.rmse) {
    json["rmse"] = {{"state", row.rmse->state},
                    {"energy", study.has_energy ? Json(row.rmse->energy) : Json()},
                    {"entropy", study.has_entropy ? Json(row.rmse->entropy) : Json()}};
    json["cost"] = {{"force", row.cost.force}, {"friction", row.cost.friction}};
  } else {
    json["reason"] = row.reason;
  }
  json["order"] = or_null(row.order);
  json["regime"] = to_string(row.regime);
  return json;
}

// An infinite number is written as null.
Json json_of(const Stability& stability) {
  return {{"real_interval", stability.real_interval},
          {"imaginary_interval", stability.imaginary_interval},
          {"a_stable", stability.a_stable},
          {"l_stable", stability.l_stable},
          {"at_infinity", stability.at_infinity},
          {"numerator", stability.numerator},
          {"denominator", stability.denominator}};
}

Json json_of(const Analysis& analysis) {
  Json json{{"kind", analysis.kind}, {"stages", analysis.stages}};
  for (const char* key : {"order", "order_with_time", "embedded_order", "dense_order"})
    json[key] = nullptr;
  json["order_with_quadratic_kinetic_energy"] =
      or_null(analysis.order_with_quadratic_kinetic_energy);
  for (const ProvedOrder& order : analysis.orders) {
    json[order.key] = order.value;
    json["conditions"][order.key] = {{"claimed", or_null(order.claimed)},
                                     {"is_bound", order.is_bound},
                                     {"obstacle", order.obstacle},
                                     {"error_norm", or_null(order.error_norm)},
                                     {"floor", order.floor > 0 ? Json(order.floor) : Json()}};
  }
  json["stage_order"] = or_null(analysis.stage_order);
  json["explicit"] = or_null(analysis.is_explicit);
  json["symmetric"] = or_null(analysis.symmetric);
  json["symplectic"] = or_null(analysis.symplectic);
  json["suspects"] = Json::array();
  for (const Suspect& suspect : analysis.suspects) {
    json["suspects"].push_back({{"entry", suspect.entry},
                                {"typed", suspect.typed.empty() ? Json() : Json(suspect.typed)},
                                {"repair", suspect.repair},
                                {"line", suspect.line > 0 ? Json(suspect.line) : Json()},
                                {"slip", suspect.slip.empty() ? Json() : Json(suspect.slip)},
                                {"message", suspect.message}});
  }
  json["stability"] = nullptr;
  json["stability_of_parts"] = nullptr;
  for (const Stability& stability : analysis.stability) {
    (stability.part.empty() ? json["stability"] : json["stability_of_parts"][stability.part]) =
        json_of(stability);
  }
  json["understood"] = analysis.understood.empty() ? Json() : Json(analysis.understood);
  json["notes"] = analysis.notes;
  return json;
}

}  // namespace

std::string to_json(const Certificate& certificate, const std::vector<std::string>& warnings) {
  const bool of_scheme = !certificate.scheme.empty();
  Json json{{"scheme", of_scheme ? Json(certificate.scheme) : Json()},
            {"claimed_order", or_null(certificate.claimed_order)},
            {"seed", certificate.options.seed},
            {"cases", certificate.options.cases},
            {"tolerance", certificate.options.tolerance},
            {"required", certificate.required},
            {"passed", certificate.passed()},
            {"analysis", certificate.analysis ? json_of(*certificate.analysis) : Json()},
            {"systems", Json::array()},
            {"skipped", Json::array()}};
  for (const SystemFindings& found : certificate.systems)
    json["systems"].push_back(json_of(found, of_scheme));
  for (const SystemFindings& left : certificate.skipped) {
    json["skipped"].push_back({{"name", left.system.name()}, {"reason", left.inapplicable}});
  }
  return dumped(json, warnings);
}

std::string to_json(const std::vector<Study>& studies, const std::vector<std::string>& warnings) {
  Json all = Json::array();
  for (const Study& study : studies) {
    Json json{{"scheme", study.scheme},
              {"system", study.system},
              {"t_end", detail::to_double(study.t_end)},
              {"precision", study.arithmetic == Arithmetic::double_precision ? "double" : "quad"},
              {"observed_order", or_null(study.observed_order)}};
    if (!study.observed_order) json["reason"] = study.reason;
    json["exact_order"] = study.exact_order ? Json(study.exact_order->value) : Json();
    json["exact_order_is_bound"] = study.exact_order && study.exact_order->is_bound;
    for (const Row& row : study.rows) json["rows"].push_back(json_of(study, row));
    all.push_back(std::move(json));
  }
  return dumped({{"studies", all}}, warnings);
}

std::string to_json(const Analysis& analysis, const std::vector<std::string>& warnings) {
  return dumped(
      {{"scheme", analysis.scheme}, {"passed", analysis.passed()}, {"analysis", json_of(analysis)}},
      warnings);
}

std::string detail::tables_json(const FileAnalysis& file,
                                const std::vector<std::string>& warnings) {
  Json tables = Json::array();
  for (const TableResult& table : file.tables) {
    Json& entry = tables.emplace_back(Json{{"name", table.name}, {"line", table.line}});
    entry.update(table.analysis
                     ? Json{{"passed", table.passed()}, {"analysis", json_of(*table.analysis)}}
                     : Json{{"reason", table.reason}});
  }
  return dumped({{"scheme", file.file},
                 {"passed", file.passed()},
                 {"analysis", file.weakest ? json_of(*file.weakest) : Json()},
                 {"tables", tables}},
                warnings);
}

std::string detail::catalogue_json(const Catalogue& catalogue) {
  Json json;
  for (const Scheme& scheme : catalogue.schemes) {
    json["schemes"].push_back({{"name", scheme.name}, {"order", or_null(scheme.order)}});
  }
  for (const System& system : catalogue.systems) {
    Json entry{{"name", system.name()}, {"state", Json::array()}, {"parameters", Json::array()}};
    for (int i = 0; i < std::ssize(system.coordinates()); ++i) {
      const Coordinate& x = system.coordinates()[i];
      entry[i < system.dimension() ? "state" : "parameters"].push_back(x.name);
      entry["values"][x.name] = to_string(x.value);
      entry["ranges"][x.name] = json_of(x.range);
    }
    json["systems"].push_back(std::move(entry));
  }
  for (const auto* properties : {&scheme_properties(), &system_properties()}) {
    for (const PropertyStatement& property : *properties) {
      json["properties"].push_back(
          {{"name", property.name},
           {"command", properties == &scheme_properties() ? "certify" : "audit"},
           {"statement", property.statement}});
    }
  }
  return dumped(json, {});
}

std::string detail::table_json(const Table& table, const char* key,
                               const std::vector<std::string>& warnings) {
  Json rows = Json::array();
  for (const auto& row : table.rows) {
    Json& object = rows.emplace_back();
    for (std::size_t j = 0; j < row.size(); ++j) object[table.header[j]] = std::string(row[j]);
  }
  return dumped({{key, rows}}, warnings);
}

}  // namespace clausius
