#include "clausius/properties/detail/search/search.hpp"

#include <numeric>

#include "clausius/properties/detail/search/descent.hpp"
#include "clausius/ranges/cube.hpp"

namespace clausius::detail {

namespace {

class Search {
 public:
  Search(const Trial& trial, const Test& test, const Margin& margin, Cube cube)
      : trial_(trial),
        test_(test),
        margin_(margin),
        cube_(std::move(cube)),
        budget_(std::clamp(100 * cube_.dimension(), 200, 1200)) {}

  double narrowest = std::numeric_limits<double>::infinity();
  std::int64_t evaluations = 0;

  // A case that the test does not pass. A margin of many `steps` is surveyed more thinly, and so is
  // a program, whose steps are dearer.
  std::optional<Case> find_violation(int steps = 1) {
    if (cube_.dimension() == 0) return std::nullopt;
    const int cases = trial_.options().cases / (trial_.precision() ? 4 : 1);
    const int density = std::clamp(40 / steps, 1, 8);
    const auto points =
        cube_.survey(std::min(density * cases + 32, 200'000), trial_.options().seed);
    std::vector<double> values(points.size());
    trial_.workers().for_each(static_cast<int>(points.size()),
                              [&](int i) { values[i] = margin_at(points[i]); });
    evaluations += std::ssize(points);

    std::vector<Cube::Point> starts = promising(points, values, std::clamp(cases / 64, 2, 64));
    if (starts.empty()) return std::nullopt;
    // A thin valley takes long to follow, so the best descents go on with a larger budget.
    for (const int effort : {1, 4}) {
      std::vector<Descent> ends(starts.size());
      if (auto found = descend_from(starts, effort * budget_, ends)) return found;
      std::ranges::stable_sort(ends, {}, &Descent::value);
      narrowest = std::min(narrowest, ends.front().value);
      starts.resize((starts.size() + 3) / 4);
      for (std::size_t i = 0; i < ends.size(); ++i) {
        evaluations += ends[i].evaluations;
        if (i < starts.size()) starts[i] = ends[i].point;
      }
    }
    return std::nullopt;
  }

  // Lowers h in ever smaller strides, each time looking for a violation near the last one.
  [[nodiscard]] Quad follow_down(Case failing) const {
    if (!cube_.has_step()) return failing.h;
    Cube::Point best = cube_.point_of(failing);
    double stride = 1;
    for (int round = 0; round < 60 && best[0] > 0 && stride > 2e-4; ++round) {
      const double lower = std::max(0.0, best[0] - stride);
      const auto at_lower_step = [&](Cube::Point point) {
        point[0] = lower;
        return point;
      };
      const Descent end =
          descend([&](const Cube::Point& point) { return margin_at(at_lower_step(point)); }, best,
                  std::clamp(stride, 0.01, 0.1), budget_, trial_.options().seed + round);
      const auto found = end.value < 0 ? confirmed(at_lower_step(end.point)) : std::nullopt;
      if (found) {
        failing = *found;
        best = at_lower_step(end.point);
      } else {
        stride /= 2;
      }
    }
    return failing.h;
  }

 private:
  std::optional<Case> descend_from(const std::vector<Cube::Point>& starts, int budget,
                                   std::vector<Descent>& ends) const {
    std::vector<std::optional<Case>> found(starts.size());
    const int first = trial_.workers().find_first(static_cast<int>(starts.size()), [&](int i) {
      ends[i] = descend([&](const Cube::Point& point) { return margin_at(point); }, starts[i], 0.05,
                        budget, trial_.options().seed + i);
      if (ends[i].value < 0) found[i] = confirmed(ends[i].point);
      return found[i].has_value();
    });
    return first < std::ssize(starts) ? found[first] : std::nullopt;
  }

  [[nodiscard]] double margin_at(const Cube::Point& point) const {
    const double value = or_nan([&] { return margin_(cube_.rough_case(point)); });
    return std::isnan(value) ? -HUGE_VAL : value;
  }

  [[nodiscard]] std::optional<Case> confirmed(const Cube::Point& point) const {
    for (const int digits : {6, 11, 17}) {
      Case at = cube_.decimal_case(point, digits);
      if (!trial_.attempt(test_, at, false).satisfied()) return at;
    }
    return std::nullopt;
  }

  // The lowest margins, but not two from one neighbourhood.
  [[nodiscard]] std::vector<Cube::Point> promising(const std::vector<Cube::Point>& points,
                                                   const std::vector<double>& values,
                                                   int count) const {
    std::vector<int> ranking(points.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::ranges::stable_sort(ranking, {}, [&](int i) { return values[i]; });
    const double apart =
        0.25 * std::sqrt(cube_.dimension()) * std::pow(count, -1.0 / cube_.dimension());
    std::vector<Cube::Point> chosen;
    for (const int i : ranking) {
      if (values[i] == std::numeric_limits<double>::infinity()) break;
      const auto near = [&](const Cube::Point& other) {
        return (points[i] - other).norm() < apart;
      };
      if (std::ranges::none_of(chosen, near)) chosen.push_back(points[i]);
      if (std::ssize(chosen) == count) break;
    }
    return chosen;
  }

  const Trial& trial_;
  const Test& test_;
  const Margin& margin_;
  Cube cube_;
  int budget_;
};

// Below the end of one failing region there may be another, so the search starts afresh there.
Quad smallest_failing_step(const Trial& trial, const Test& whole_test, const Margin& margin,
                           Case failing) {
  const Test test = [&](const Case& at, bool thorough) {
    const Outcome outcome = trial.attempt(whole_test, at, thorough);
    return outcome.violated() ? outcome : Outcome{};
  };
  const SystemDescription& description = trial.system().description();
  for (int round = 0; round < 3; ++round) {
    failing.h = Search(trial, test, margin, Cube(trial.system(), true)).follow_down(failing);
    const Interval below{description.steps.low, failing.h * 0.98};
    if (below.high <= below.low || !description.listed_steps.empty()) break;
    const auto lower =
        Search(trial, test, margin, Cube(trial.system().with_steps(below), true)).find_violation();
    if (!lower) break;
    failing = *lower;
  }
  return failing.h;
}

}  // namespace

void search_for_breach(Finding& finding, const Trial& trial, const Test& test, const Margin& margin,
                       int steps) {
  if (finding.verdict != Verdict::holds) return;
  const Test breach = [&](const Case& at, bool thorough) {
    const Outcome outcome = trial.attempt(test, at, thorough);
    return outcome.shows_breach() ? outcome : Outcome{};
  };
  Search search(trial, breach, margin, Cube(trial.system(), true));
  const std::optional<Case> found = search.find_violation(steps);
  finding.searched += search.evaluations;
  if (found) finding = trial.failure(test, *found);
}

void check_edges(Finding& finding, const Trial& trial, const Test& test) {
  const Cube cube(trial.system(), true);
  if (finding.verdict != Verdict::holds || cube.dimension() == 0) return;
  // Half of a survey's points are inside, where the cases have been already.
  std::vector<Cube::Point> points = cube.survey(finding.cases / 2, trial.options().seed);
  std::erase_if(points, [](const Cube::Point& point) {
    return point.minCoeff() > 0 && point.maxCoeff() < 1;
  });
  const int count = static_cast<int>(points.size());
  const int first = trial.workers().find_first(count, [&](int i) {
    return trial.attempt(test, cube.decimal_case(points[i]), false).shows_breach();
  });
  finding.searched += count;
  if (first < count) finding = trial.failure(test, cube.decimal_case(points[first]));
}

Finding check_and_search(const Trial& trial, const Test& test, const std::vector<Margin>& margins,
                         bool with_step) {
  Finding finding = trial.check(test);
  for (const Margin& margin : margins) {
    Search search(trial, test, margin, Cube(trial.system(), with_step));
    if (finding.verdict != Verdict::fails) {
      if (const std::optional<Case> found = search.find_violation()) {
        finding = trial.failure(test, *found);
      } else {
        finding.searched += search.evaluations;
        // A negative one that the test did not bear out is rounding.
        if (std::isfinite(search.narrowest)) finding.margin = std::max(search.narrowest, 0.0);
      }
    }
    if (finding.counterexample) {
      if (with_step && !trial.is_replay()) {
        finding.smallest_failing_step =
            smallest_failing_step(trial, test, margin, finding.counterexample->at);
      }
      break;
    }
  }
  return finding;
}

}  // namespace clausius::detail
