#include "clausius/properties/detail/branches/reach.hpp"

#include <map>
#include <random>

#include "clausius/model/jumps.hpp"
#include "clausius/properties/detail/branches/kinks.hpp"
#include "clausius/properties/detail/branches/path.hpp"
#include "clausius/properties/detail/branches/plateaus.hpp"
#include "clausius/properties/detail/search/descent.hpp"
#include "clausius/ranges/cube.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius::detail {
namespace {

constexpr int surveyed_paths = 48;
constexpr int varied_runs = 8;
constexpr int most_strays = 8;
constexpr int most_crossings = 4;  // that are examined for a jump
constexpr int most_delegates = 8;
constexpr int most_cases_for_a_branch = 16;
// Evaluations for one branch that no path has entered, and flows for all of them.
constexpr int descent_budget = 300;
constexpr int most_searched_flows = 1500;

// A stretch of a path on one branch.
struct Visit {
  std::size_t path;
  double from;
  double to;
};

class Explorer {
 public:
  Explorer(const System& system, std::vector<Case> drawn, std::uint64_t seed)
      : system_(system),
        kinks_(system),
        cube_(system, false),
        random_(seed),
        cases_(std::move(drawn)),
        counts_(2 * kinks_.count()),
        visits_(counts_.size()),
        nearest_(counts_.size(), {-HUGE_VAL, 0}) {}

  Reach explore(bool of_laws) {
    const auto drawn = static_cast<int>(cases_.size());
    const bool may_hide = kinks_.count() > 0 || !system_.program(Quantity::field).degree;
    if (!may_hide && !of_laws) return {std::move(cases_)};
    for (const Case& at : cases_) count(at);
    follow_runs();
    for (const Cube::Point& point : cube_.survey(may_hide ? surveyed_paths : 0, random_()))
      follow(cube_.decimal_case(point).values, longest_step());

    const int wanted =
        std::clamp(drawn / std::max(1, 4 * kinks_.count()), 2, most_cases_for_a_branch);
    Reach reach;
    for (int branch = 0; branch < std::ssize(counts_); ++branch) {
      if (counts_[branch] == 0 && visits_[branch].empty()) seek(branch);
      add_cases_on(branch, wanted);
      add_cases_into(branch, wanted / 2);
      if (counts_[branch] == 0) reach.branches.unreached.push_back(kinks_.condition_of(branch));
      if (reach.branches.jump.empty()) reach.branches.jump = jump_into(branch);
    }
    std::vector<std::size_t> delegates = one_for_each_branch();
    for (const auto& [path, time] : off_plateaus(paths_, cases_, drawn)) {
      if (add(case_at(paths_[path], time, true))) delegates.push_back(cases_.size() - 1);
    }
    if (of_laws) add_strays(paths_.front());
    std::ranges::sort(delegates);
    for (const std::size_t i : delegates) {
      if (reach.delegates == most_delegates) break;
      const auto place = cases_.begin() + static_cast<std::ptrdiff_t>(i);
      std::rotate(cases_.begin() + ++reach.delegates, place, place + 1);
    }
    reach.branches.count = static_cast<int>(counts_.size());
    reach.branches.cases = static_cast<int>(cases_.size()) - drawn;
    reach.cases = std::move(cases_);
    return reach;
  }

 private:
  [[nodiscard]] double longest_step() const { return magnitude(system_.description().steps.high); }
  double uniform(double from, double to) {
    return from + (to - from) * static_cast<double>(random_() >> 11) * 0x1p-53;
  }

  void count(const Case& at) {
    const std::vector<double> depths = kinks_.depths(at.values);
    for (std::size_t branch = 0; branch < depths.size(); ++branch)
      counts_[branch] += depths[branch] > 0 ? 1 : 0;
  }

  bool add(const std::optional<Case>& at) {
    if (!at) return false;
    count(cases_.emplace_back(*at));
    return true;
  }

  void follow(std::vector<Quad> values, double duration) {
    const std::size_t number = paths_.size();
    const Path& path = paths_.emplace_back(system_, std::move(values), duration);
    std::vector<bool> is_on(counts_.size());
    for (const auto& [time, x] : path.points()) {
      const std::vector<double> depths = kinks_.depths(path.model(), x);
      for (std::size_t branch = 0; branch < depths.size(); ++branch) {
        if (is_on[branch]) visits_[branch].back().to = time;
        if (!is_on[branch] && depths[branch] > 0) visits_[branch].push_back({number, time, time});
        is_on[branch] = depths[branch] > 0;
        nearest_[branch] = std::max(nearest_[branch], {depths[branch], number});
      }
    }
  }

  // The nominal run; and where there are kinks, the same with each parameter in each eighth of its
  // range, since a term may be off at its nominal value.
  void follow_runs() {
    const double duration = magnitude(system_.description().t_end);
    follow(system_.values(), duration);
    for (int run = 0; run < varied_runs && kinks_.count() > 0; ++run) {
      std::vector<Quad> values = system_.values();
      for (int i = system_.dimension(); i < std::ssize(values); ++i) {
        const int part = (run * (2 * i + 1) + i) % varied_runs;
        values[i] =
            decimal_in(system_.coordinates()[i].range, uniform(part, part + 1) / varied_runs);
      }
      if (values != system_.values()) follow(std::move(values), duration);
    }
  }

  void add_strays(const Path& run) {
    std::multimap<double, double, std::greater<>> strays;  // how far, and when
    for (int i = 0; i < system_.dimension() && run.is_whole(); ++i) {
      const auto [lowest, highest] = std::ranges::minmax_element(
          run.points(), {}, [i](const Path::Point& at) { return at.x[i]; });
      const auto& [low, high] = system_.original().coordinates[i].range;
      strays.emplace((to_double(low) - lowest->x[i]) / system_.scales()[i], lowest->time);
      strays.emplace((highest->x[i] - to_double(high)) / system_.scales()[i], highest->time);
    }
    for (int added = 0; const auto& [distance, time] : strays) {
      if (distance > 0 && time > 0 && added++ < most_strays) add(case_at(run, time, true));
    }
  }

  // Descends from the path that came nearest: first by the state itself, and then by its flow.
  void seek(int branch) {
    Cube::Point point = cube_.point_of({0, paths_[nearest_[branch].second].model().values()});
    const std::vector<int> axes = cube_.axes_of(kinks_.coordinates_of(branch));
    const auto distance = [&](const Cube::Point& moved) {
      point(axes) = moved;
      return -kinks_.depths(cube_.rough_case(point).values)[branch];
    };
    const auto nearest_approach = [&](const Cube::Point& start) {
      const Path path(system_, cube_.rough_case(start).values, longest_step());
      double least = HUGE_VAL;
      for (const auto& [time, x] : path.points())
        least = std::min(least, -kinks_.depths(path.model(), x)[branch]);
      return least;
    };
    if (cube_.dimension() == 0) return;
    if (!axes.empty())
      distance(descend(distance, point(axes), 0.2, descent_budget, random_()).point);
    const Descent end =
        descend(nearest_approach, point, 0.2, std::min(descent_budget, flows_left_), random_());
    flows_left_ -= end.evaluations;
    if (end.value < 0) follow(cube_.decimal_case(end.point, 12).values, longest_step());
  }

  // In decimals that are short, but long enough to stay on the same branches.
  std::optional<Case> case_at(const Path& path, double time, bool longest,
                              std::optional<Quad> h = {}) {
    Case at{h ? *h : draw_step(longest), path.model().values()};
    try {
      const Vector<double> x = path.state_at(std::max(time, 0.0));
      for (const int digits : {6, 12}) {
        for (int i = 0; i < x.size(); ++i)
          at.values[i] = decimal_near(x[i], system_.scales()[i], digits);
        const Model<double> model(system_, at.values);
        if (model.branch_at(model.initial_state()) == model.branch_at(x) &&
            is_finite_at(system_, at))
          return at;
      }
    } catch (const NoConvergence&) {  // so close to the end of the path
    }
    return std::nullopt;
  }

  Quad draw_step(bool longest) {
    const SystemDescription& description = system_.description();
    return allowed_step(description, decimal_in(description.steps, longest ? 1 : uniform(0, 1)));
  }

  // A visit that lasts no longer than rounding only touches the kink.
  const Visit* draw_visit(int branch, bool entered) {
    std::vector<const Visit*> fit;
    for (const Visit& visit : visits_[branch]) {
      if (entered ? visit.from > 0 : visit.to > visit.from || visit.from == 0)
        fit.push_back(&visit);
    }
    return fit.empty() ? nullptr : fit[random_() % fit.size()];
  }

  void add_cases_on(int branch, int wanted) {
    for (int tries = 0; counts_[branch] < wanted && tries < 2 * wanted; ++tries) {
      const Visit* visit = draw_visit(branch, false);
      if (visit == nullptr) return;
      const double time = visit->from + uniform(0.1, 0.9) * (visit->to - visit->from);
      add(case_at(paths_[visit->path], time, counts_[branch] == 0));
    }
  }

  void add_cases_into(int branch, int wanted) {
    for (int k = 0; k < wanted; ++k) {
      const Visit* visit = draw_visit(branch, true);
      if (visit == nullptr) return;
      const Quad h = draw_step(false);
      add(case_at(paths_[visit->path], visit->from - uniform(0.1, 0.9) * magnitude(h), false, h));
    }
  }

  [[nodiscard]] std::string jump_into(int branch) const {
    constexpr std::array differentiated{Quantity::energy, Quantity::entropy, Quantity::poisson,
                                        Quantity::invariants};
    for (int tried = 0; const Visit& visit : visits_[branch]) {
      if (visit.from == 0 || ++tried > most_crossings) continue;
      const Path& path = paths_[visit.path];
      const auto after =
          std::ranges::lower_bound(path.points(), visit.from, {}, &Path::Point::time);
      // A little more than the substep, which may be as short as a rounding.
      const Vector<double> more = 0x1p-20 * longest_step() * path.model().field(after->x);
      const std::string words = jump_between({system_, path.model().values()}, differentiated,
                                             converted<Quad>(std::prev(after)->x - more),
                                             converted<Quad>(after->x + more));
      if (!words.empty()) return words + " where " + kinks_.kink_of(branch);
    }
    return {};
  }

  [[nodiscard]] std::vector<std::size_t> one_for_each_branch() const {
    std::vector<std::size_t> chosen;
    std::vector<bool> covered(counts_.size());
    for (std::size_t i = 0; i < cases_.size() && !covered.empty(); ++i) {
      const std::vector<bool> before = covered;
      const std::vector<double> depths = kinks_.depths(cases_[i].values);
      for (std::size_t branch = 0; branch < depths.size(); ++branch)
        covered[branch] = covered[branch] || depths[branch] > 0;
      if (i > 0 && covered != before) chosen.push_back(i);
    }
    return chosen;
  }

  const System& system_;
  Kinks kinks_;
  Cube cube_;
  std::mt19937_64 random_;
  std::vector<Case> cases_;
  std::vector<Path> paths_;
  int flows_left_ = most_searched_flows;
  // For each branch.
  std::vector<int> counts_;  // of the cases that start on it
  std::vector<std::vector<Visit>> visits_;
  std::vector<std::pair<double, std::size_t>> nearest_;  // the greatest depth, and its path
};

}  // namespace

Reach add_reached_cases(const System& system, std::vector<Case> drawn, std::uint64_t seed,
                        bool of_laws) {
  return Explorer(system, std::move(drawn), seed).explore(of_laws);
}

}  // namespace clausius::detail
