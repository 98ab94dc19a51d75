#include "clausius/files/document.hpp"
#include "clausius/files/files.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/schemes/composition.hpp"
#include "clausius/schemes/runge_kutta.hpp"
#include "clausius/schemes/splitting.hpp"

namespace clausius {
namespace {

using detail::Item;
namespace limits = detail::limits;

std::vector<Quad> numbers_of(const std::vector<Item>& items) {
  std::vector<Quad> numbers;
  numbers.reserve(items.size());
  for (const Item& item : items) numbers.push_back(item.number());
  return numbers;
}

const std::vector<Item>& some_of(const Item& item, std::size_t most) {
  if (item.list(most).empty()) item.refuse("the list is empty");
  return item.list(most);
}

bool is_scheme_file(const Catalogue& catalogue, const std::filesystem::path& path,
                    const std::string& as_written) {
  return std::ranges::count(catalogue.schemes, as_written, &Scheme::name) == 0 &&
         detail::means_file(path, as_written);
}

class SchemeReader {
 public:
  SchemeReader(const Catalogue& catalogue, const Warn& warn) : catalogue_(catalogue), warn_(warn) {}

  Scheme read(const std::filesystem::path& path) {
    const Item file = Item::read(path);
    if (file.find("state") != nullptr)
      file["state"].refuse("this is a system, where a scheme is wanted");
    file.allow({"name", "order", "kind", "format", "a", "b", "c", "stages", "irreversible", "base",
                "weights"});
    const int kind = file["kind"].choice("kind", {"runge-kutta", "splitting", "composition"});
    const std::array<std::vector<std::string>, 3> own_keys{
        {{"a", "b", "c"}, {"stages", "irreversible"}, {"base", "weights"}}};
    for (int other = 0; other < 3; ++other) {
      for (const std::string& key : own_keys.at(other)) {
        if (other == kind || file.find(key) == nullptr) continue;
        file[key].refuse("a scheme of kind " + file["kind"].text() + " has no such key");
      }
    }

    files_.push_back(path);
    Scheme scheme = kind == 0   ? tableau(file)
                    : kind == 1 ? splitting(file)
                                : composition(file, path);
    scheme.name = file["name"].title();
    scheme.source = {detail::source_of(path)};
    if (const Item* order = file.find("order")) {
      const Quad value = order->number();
      if (value < 1 || value > 30 || value != floor(value))
        order->refuse("expected a whole number from 1 to 30");
      scheme.order = static_cast<int>(value);
    }
    return scheme;
  }

 private:
  void count_stages(const Item& item, std::size_t stages) {
    stages_ *= stages;
    if (stages_ > limits::stages) {
      item.refuse("written out, the scheme has more than " + std::to_string(limits::stages) +
                  " stages");
    }
  }

  Scheme tableau(const Item& file) {
    RungeKutta method;
    method.b = numbers_of(some_of(file["b"], limits::tableau_stages));
    const std::size_t stages = method.b.size();
    count_stages(file["b"], stages);
    const std::string one_each = ", one for each weight in b";
    for (const Item& row : file["a"].tuple(stages, std::to_string(stages) + " rows" + one_each)) {
      method.a.push_back(numbers_of(row.list(limits::stages)));
      if (method.a.back().size() > stages) {
        row.refuse("row " + std::to_string(method.a.size()) + " has " +
                   std::to_string(method.a.back().size()) + " entries, but there are only " +
                   std::to_string(stages) + " stages");
      }
    }
    if (const Item* c = file.find("c")) {
      const auto& nodes = c->tuple(stages, std::to_string(stages) + " nodes" + one_each);
      for (std::size_t i = 0; i < stages; ++i) check_row_sum(method.a[i], nodes[i], i + 1);
      method.c = numbers_of(nodes);
    }
    return method;
  }

  void check_row_sum(const std::vector<Quad>& row, const Item& node, std::size_t number) const {
    Quad sum = 0;
    Quad size = abs(node.number());
    for (const Quad& a : row) {
      sum += a;
      size += abs(a);
    }
    if (abs(sum - node.number()) <= 1e-12 * size) return;
    warn_(node.located("row " + std::to_string(number) + " of a sums to " + to_string(sum, 17) +
                       ", not to " + to_string(node.number(), 17)));
  }

  Scheme splitting(const Item& file) {
    Splitting method;
    for (const Item& stage : some_of(file["stages"], limits::stages)) {
      const auto& parts = stage.tuple(2, "a stage such as [\"A\", \"1/2\"]");
      method.stages.push_back(
          {static_cast<Flow>(parts[0].choice("stage", {"A", "B", "Y", "R"})), parts[1].number()});
    }
    count_stages(file["stages"], method.stages.size());
    if (const Item* solver = file.find("irreversible")) {
      method.irreversible =
          static_cast<Solver>(solver->choice("solver", {"exact", "euler", "midpoint", "rk4"}));
    }
    return method;
  }

  Scheme composition(const Item& file, const std::filesystem::path& path) {
    std::vector<Quad> weights = numbers_of(some_of(file["weights"], limits::stages));
    count_stages(file["weights"], weights.size());
    return Composition<Scheme>{{}, {}, base(file["base"], path), std::move(weights)};
  }

  Scheme base(const Item& item, const std::filesystem::path& from) {
    const std::string& name = item.text();
    const std::filesystem::path path = from.parent_path() / name;
    if (!is_scheme_file(catalogue_, path, name)) {
      return item.blame([&] { return catalogue_.scheme(name); });
    }
    std::error_code ignored;
    if (!is_regular_file(path, ignored))
      item.refuse("there is no file " + detail::quote(path.string(), 200));
    for (const auto& earlier : files_) {
      if (equivalent(earlier, path, ignored)) item.refuse("the base refers to itself");
    }
    if (files_.size() > limits::bases) {
      item.refuse("bases are nested more than " + std::to_string(limits::bases) + " deep");
    }
    return read(path);
  }

  const Catalogue& catalogue_;
  const Warn& warn_;
  std::vector<std::filesystem::path> files_;
  std::size_t stages_ = 1;
};

}  // namespace

Scheme load_scheme(const std::filesystem::path& path, const Catalogue& catalogue,
                   const Warn& warn) {
  return SchemeReader(catalogue, warn).read(path);
}

Scheme find_scheme(const std::string& name_or_path, const Catalogue& catalogue, const Warn& warn) {
  if (!is_scheme_file(catalogue, name_or_path, name_or_path)) return catalogue.scheme(name_or_path);
  return load_scheme(name_or_path, catalogue, warn);
}

}  // namespace clausius
