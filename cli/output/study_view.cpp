#include "clausius/cli/output/study_view.hpp"

#include <fmt/format.h>

#include "clausius/cli/output/escape.hpp"
#include "clausius/cli/output/junit.hpp"
#include "clausius/convergence/order_fit.hpp"

namespace clausius {
namespace detail {

Message headline_of(const Study& study) {
  const Message subject =
      study.scheme + " on " + study.system + ", to " +
      formula("t = " + to_string(study.t_end, 12)) +
      (study.arithmetic == Arithmetic::double_precision ? " in double: " : " in quad: ");
  const std::string observed =
      study.observed_order
          ? fmt::format("observed {}order {:.2f}, from {} step sizes", study.is_weak ? "weak " : "",
                        *study.observed_order,
                        std::ranges::count(study.rows, Regime::asymptotic, &Row::regime))
          : study.reason;
  if (!study.exact_order) return subject + observed;
  return subject + fmt::format("{}; exact {}order {}{}", observed, study.is_weak ? "weak " : "",
                               study.exact_order->is_bound ? "at least " : "",
                               study.exact_order->value);
}

Table study_table(const Study& study) {
  Table table{{formula("h"), "steps", "forces", study.is_weak ? "moments" : "state", "energy",
               "entropy", "order", "range"}};
  for (const Row& row : study.rows) {
    auto& cells = table.rows.emplace_back(table.header.size());
    cells[0] = to_string(row.h, 6);
    cells[1] = std::to_string(row.steps);
    cells[6] = fixed(row.order, 2);
    cells[7] = row.regime == Regime::asymptotic ? "fitted"
               : row.regime == Regime::coarse   ? "not fitted"
                                                : std::string(to_string(row.regime));
    if (!row.rmse) continue;
    cells[2] = row.cost.force > 0 ? std::to_string(row.cost.force) : "";
    cells[3] = formula(scientific(row.rmse->state));
    if (study.has_energy) cells[4] = formula(scientific(row.rmse->energy));
    if (study.has_entropy) cells[5] = formula(scientific(row.rmse->entropy));
  }
  return table;
}

Table study_data(const std::vector<Study>& studies) {
  Table table{{"scheme", "system", "h", "steps", "forces", "frictions", "state", "energy",
               "entropy", "order", "regime", "observed_order", "reason", "exact_order"}};
  for (const Study& study : studies) {
    for (const Row& row : study.rows) {
      const auto error = [&](double Errors::*which) {
        return row.rmse && study.measures(which) ? fmt::format("{}", *row.rmse.*which) : "";
      };
      table.rows.push_back({study.scheme, study.system, to_string(row.h), std::to_string(row.steps),
                            std::to_string(row.cost.force), std::to_string(row.cost.friction),
                            error(&Errors::state), error(&Errors::energy), error(&Errors::entropy),
                            fixed(row.order, 4), std::string(to_string(row.regime)),
                            fixed(study.observed_order, 4), row.reason,
                            study.exact_order ? std::to_string(study.exact_order->value) : ""});
    }
  }
  return table;
}

bool reaches(const Study& study, int order) {
  const std::optional<ExactOrder>& exact = study.exact_order;
  if (study.rows.empty()) return exact && exact->value >= order;
  return is_observed(study, order) && (!exact || exact->is_bound || exact->value >= order);
}

std::string render(const std::vector<Study>& studies, Format format, std::optional<int> order,
                   const Remarks& remarks) {
  if (format == Format::json) return to_json(studies, remarks.warnings);
  if (format == Format::csv) return study_data(studies).csv();
  std::vector<TestCase> cases;
  std::string text;
  for (const Study& study : studies) {
    const Message headline = headline_of(study);
    const char* outcome = order && !reaches(study, *order) ? "failure"
                          : study.observed_order           ? ""
                                                           : "skipped";
    cases.push_back({study.scheme + "." + study.system,
                     order ? fmt::format("order {}", *order) : "order", outcome, headline,
                     study_table(study).text()});
    if (!text.empty()) text += '\n';
    if (format == Format::markdown) text += "### " + markdown_text(headline) + "\n\n";
    if (format == Format::latex) text += "% " + latex_text(headline) + '\n';
    if (format == Format::text) text += plain_text(headline) + "\n\n";
    if (study.rows.empty()) continue;
    text += format == Format::latex ? study_table(study).latex(headline)
                                    : study_table(study).as(format);
    for (const Row& row : study.rows) {
      if (format != Format::text || row.reason.empty()) continue;
      text += "h = " + to_string(row.h, 6) + " breaks down: " + plain_text(row.reason) + '\n';
    }
  }
  return format == Format::junit ? junit(std::move(cases), remarks.seconds) : text;
}

}  // namespace detail

std::string to_text(const std::vector<Study>& studies) {
  return detail::render(studies, detail::Format::text, {});
}

}  // namespace clausius
