#include "clausius/properties/analysis/repair/search.hpp"

#include "clausius/errors.hpp"
#include "clausius/properties/analysis/repair/entries.hpp"
#include "clausius/properties/analysis/repair/slips.hpp"
#include "clausius/properties/analysis/tableau/tableau.hpp"

namespace clausius::detail::proof {
namespace {

using Group = std::vector<Entry>;  // entries that change together

// An entry may stand in several places: in a symmetric list, or in b and the last row.
std::vector<Group> twins_among(const std::vector<Entry>& entries) {
  std::map<Quad, Group> by_value;
  for (const Entry& entry : entries) {
    if (abs(entry.value) > 0) by_value[entry.value].push_back(entry);
  }
  std::vector<Group> groups;
  for (const auto& [value, group] : by_value) {
    if (group.size() > 1) groups.push_back(group);
  }
  return groups;
}

class Search {
 public:
  Search(const Coefficients& data, Prover& prover, ProvedOrder goal,
         std::vector<ProvedOrder> claims)
      : data_(data),
        prover_(prover),
        goal_(std::move(goal)),
        claims_(std::move(claims)),
        with_time_(prover.needs_time(data, goal_.key)) {}

  std::vector<Repair> run() {
    for (Rearrangement& other : rearrangements_of(data_)) {
      if (!restores(other.data)) continue;
      const std::string message = other.key + " is " + other.slip + "; " + other.repair;
      found_.push_back(
          {{other.key, "", other.repair, 0, other.slip, message}, 0, std::move(other.data)});
    }
    const std::vector<Entry> entries = likeliest_first(entries_of(data_));
    for (const Entry& entry : entries) try_group({entry});
    for (const Group& twins : twins_among(entries)) {
      if (!is_plain()) try_group(twins);
    }
    for (std::size_t i = 0; i < entries.size() && !is_plain(); ++i) {
      for (std::size_t j = i + 1; j < entries.size() && !is_spent(); ++j)
        try_swap(entries[i], entries[j]);
    }
    if (found_.empty()) try_rows(entries);
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool is_spent() const { return prover_.work > search_budget; }
  [[nodiscard]] bool is_plain() const { return std::ranges::count(found_, 0, &Repair::doubt) > 0; }

  // By how much each row exceeds its node, of those that do not sum to it.
  [[nodiscard]] std::map<std::size_t, Quad> row_excesses() const {
    std::map<std::size_t, Quad> excesses;
    if (data_.kind != Coefficients::Kind::runge_kutta) return excesses;
    const Colour method = tableau_of(data_).colours.front();
    for (std::size_t i = 0; const Term& sum : row_sums(method.a)) {
      if (const Term excess = sum - method.c[i]; !excess.vanishes(prover_.tolerance))
        excesses[i] = excess.value;
      ++i;
    }
    return excesses;
  }

  // Such a row is where to look first.
  [[nodiscard]] std::vector<Entry> likeliest_first(std::vector<Entry> entries) const {
    std::ranges::stable_partition(entries, [&](const Entry& entry) {
      return entry.key == "a" && excesses_.contains(*entry.row);
    });
    return entries;
  }

  // Copying and converting the coefficients is work too.
  Coefficients changed(const Group& group, const Quad& value) {
    Coefficients data = data_;
    for (const Entry& entry : group) entry.set(data, value);
    for (const auto& [key, rows] : data.matrices) prover_.work += 2 * rows.size() * rows.size();
    for (const auto& [key, list] : data.lists) prover_.work += list.size();
    return data;
  }

  bool restores(const Coefficients& data) {
    const auto is_met = [&](const ProvedOrder& claim) {
      return !claim.claimed || prover_.prove(data, claim, *claim.claimed).is_met();
    };
    return is_met(goal_) && std::ranges::all_of(claims_, [&](const ProvedOrder& claim) {
             const bool is_same = claim.key == "order_with_time" && goal_.key == "order" &&
                                  !prover_.needs_time(data, claim.key);
             return claim.key == goal_.key || is_same || is_met(claim);
           });
  }

  Terms defects(const Coefficients& data, int through) {
    const std::unique_ptr<Conditions> conditions = prover_.conditions(data, goal_.key, with_time_);
    Terms all;
    for (int order = 1; order <= through; ++order) {
      for (const Condition& condition : conditions->next().value_or(std::vector<Condition>()))
        all.push_back(condition.defect);
    }
    prover_.work += conditions->work;
    return all;
  }

  // The value at which the conditions through that order hold: least squares, by secants. The first
  // conditions that a slip breaks are nearly always linear in it, so most entries fail at once.
  std::optional<Quad> fit(const Group& group, Quad x, const Terms& start, int through) {
    constexpr int most_steps = 100;  // at a double root, each gains only a fifth of a digit
    constexpr double first_step = 0x1p-20;
    constexpr double least_progress = 0.25;  // in the squared defect
    Terms here = start;
    Quad other = x + first_step * (abs(x) + 1);
    Terms there = defects(changed(group, other), through);
    for (int step = 0; step < most_steps && here.size() == there.size(); ++step) {
      Quad along = 0;
      Quad length = 0;
      Quad total = 0;
      for (std::size_t k = 0; k < here.size(); ++k) {
        const double size = std::max(here[k].size, there[k].size);
        if (size == 0) continue;
        const Quad change = (there[k].value - here[k].value) / size;
        along += change * here[k].value / size;
        length += change * change;
        total += here[k].value * here[k].value / size / size;
      }
      const bool progresses = length > 0 && along * along > least_progress * length * total;
      if (!progresses || std::ranges::all_of(here, &Term::is_noise)) break;
      other = std::exchange(x, x - (other - x) * along / length);
      there = std::exchange(here, defects(changed(group, x), through));
    }
    const auto holds = [&](const Term& defect) { return defect.vanishes(prover_.tolerance); };
    return std::ranges::all_of(here, holds) ? std::optional(x) : std::nullopt;
  }

  void try_group(const Group& group) {
    if (is_spent()) return;
    if (start_.empty()) start_ = defects(data_, goal_.value + 1);
    std::optional<Quad> x = fit(group, group.front().value, start_, goal_.value + 1);
    while (x) {  // conditions of higher order may pin the value more closely
      const Coefficients data = changed(group, *x);
      const ProvedOrder order = prover_.prove(data, goal_, *goal_.claimed);
      if (order.is_met()) return offer(group, *x);
      if (order.is_bound || order.relative > rounded_defect || is_spent()) return;
      const std::optional<Quad> closer =
          fit(group, *x, defects(data, order.value + 1), order.value + 1);
      x = closer == x ? std::nullopt : closer;
    }
  }

  [[nodiscard]] std::vector<Reading> readings_for(const Entry& entry, const Quad& x) const {
    const Quad error = floor_amplification * std::max(prover_.tolerance, unit_noise) *
                       std::max(abs(x), abs(entry.value));
    return readings_of(x, error, entry.spelling(data_).text, data_.source.get());
  }

  void offer(const Group& group, const Quad& x) {
    const Spelling typed = group.front().spelling(data_);
    for (const Reading& reading : readings_for(group.front(), x)) {
      Coefficients data = changed(group, reading.value);
      if (!restores(data)) continue;
      const auto names = collected(group, [&](const Entry& x) { return x.spelling(data_).entry; });
      const std::string message =
          listed(names) + (group.size() > 1 ? " are " : " is ") + typed.text + "; " + reading.text;
      const int doubt = !reading.slip.empty() ? 0 : reading.is_simple ? 2 : 3;
      found_.push_back({{typed.entry, typed.text, reading.text, typed.line, reading.slip, message},
                        doubt,
                        std::move(data)});
      return;
    }
  }

  void try_swap(const Entry& a, const Entry& b) {
    const bool in_line = a.row == b.row || a.column == b.column;
    const bool across = a.row == b.column && b.row == a.column;
    if (a.key != b.key || a.value == b.value || !(in_line || across)) return;
    Coefficients data = changed({a}, b.value);
    b.set(data, a.value);
    if (!restores(data)) return;
    const Spelling first = a.spelling(data_);
    const Spelling second = b.spelling(data_);
    const std::string message = first.entry + " is " + first.text + " and " + second.entry +
                                " is " + second.text + "; exchanging them";
    found_.push_back({{first.entry, first.text, second.text, first.line,
                       "swapped with " + second.entry, message},
                      1,
                      std::move(data)});
  }

  // Where a few rows miss their nodes, one entry of each may make up for it.
  void try_rows(const std::vector<Entry>& entries) {
    constexpr std::size_t most_rows = 3;
    if (excesses_.size() < 2 || excesses_.size() > most_rows) return;
    std::vector<Group> choices{{}};
    for (const auto& [row, excess] : excesses_) {
      for (const Group& start : std::exchange(choices, {})) {
        for (const Entry& entry : entries) {
          if (entry.key == "a" && entry.row == row) choices.emplace_back(start).push_back(entry);
        }
      }
    }
    for (const Group& choice : choices) {
      if (is_spent()) return;
      Coefficients data = changed({}, 0);
      for (const Entry& entry : choice) entry.set(data, entry.value - excesses_.at(*entry.row));
      if (restores(data)) offer_each(choice);
    }
  }

  void offer_each(const Group& choice) {
    Repair repair{{}, 0, data_};
    std::vector<std::string> faults;
    std::vector<std::string> cures;
    for (const Entry& entry : choice) {
      const Spelling typed = entry.spelling(data_);
      const Reading reading = readings_for(entry, entry.value - excesses_.at(*entry.row)).front();
      entry.set(repair.data, reading.value);
      if (cures.empty()) repair.suspect = {typed.entry, typed.text, reading.text, typed.line};
      repair.doubt += reading.slip.empty() ? 1 : 0;
      faults.push_back(typed.entry + " is " + typed.text);
      cures.push_back(reading.text);
    }
    repair.suspect.message = listed(faults) + "; taking " + listed(cures);
    if (restores(repair.data)) found_.push_back(std::move(repair));
  }

  const Coefficients& data_;
  Prover& prover_;
  ProvedOrder goal_;
  std::vector<ProvedOrder> claims_;
  bool with_time_;  // fixed, so that each fit compares the same conditions
  std::map<std::size_t, Quad> excesses_ = row_excesses();
  Terms start_;  // the defects, through the first order that fails
  std::vector<Repair> found_;
};

}  // namespace

std::vector<Repair> search_repairs(const Coefficients& data, Prover& prover,
                                   const ProvedOrder& goal,
                                   const std::vector<ProvedOrder>& claims) {
  return Search(data, prover, goal, claims).run();
}

}  // namespace clausius::detail::proof
