#include "clausius/files/inputs.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/tableau_file.hpp"
#include "clausius/files/unicode.hpp"
#include "clausius/schemes/from_data.hpp"

namespace clausius {
namespace {

using detail::CoefficientReader;
using detail::entry_name;
using detail::Item;
using detail::some_of;
namespace limits = detail::limits;

bool is_scheme_file(const Catalogue& catalogue, const std::filesystem::path& path,
                    const std::string& as_written) {
  return std::ranges::count(catalogue.schemes, as_written, &Scheme::name) == 0 &&
         detail::means_file(path, as_written);
}

// Refuses a key that the kind does not have.
Coefficients::Kind kind_of_scheme(const Item& file) {
  const std::vector<std::string> common{"name", "order", "kind", "format", "define"};
  const std::array<std::vector<std::string>, Coefficients::kind_names.size()> own_keys{
      {{"a", "b", "c", "b_embedded", "b_error", "embedded_order", "dense", "dense_order"},
       {"reversible", "irreversible"},
       {"q", "p"},
       {"a", "b", "c", "b_velocity"},
       {"A", "B", "c"},
       {"stages", "drifts", "kicks", "first", "irreversible", "friction", "split_friction",
        "split_energy"},
       {"base", "weights"}}};
  if (file.find("state") != nullptr)
    file["state"].refuse("this is a system, where a scheme is wanted");
  std::vector<std::string> known = common;
  for (const auto& keys : own_keys) {
    std::ranges::copy_if(keys, std::back_inserter(known), [&](const std::string& key) {
      return std::ranges::count(known, key) == 0;
    });
  }
  file.allow(known);
  const int kind = file["kind"].choice(
      "kind", {Coefficients::kind_names.begin(), Coefficients::kind_names.end()});
  for (const Item& entry : file.entries(known.size())) {
    if (std::ranges::count(common, entry.key()) +
            std::ranges::count(own_keys.at(kind), entry.key()) ==
        0)
      entry.refuse("a scheme of kind " + file["kind"].text() + " has no such key");
  }
  return static_cast<Coefficients::Kind>(kind);
}

std::vector<Stage> listed_stages(const Item& file, CoefficientReader& numbers) {
  for (const char* key : {"drifts", "kicks", "first"}) {
    if (file.find(key) != nullptr) file[key].refuse("give either stages, or drifts and kicks");
  }
  std::vector<Stage> stages;
  for (const Item& stage : some_of(file["stages"], limits::stages)) {
    const auto& parts = stage.tuple(2, R"(a stage such as ["A", "1/2"])");
    stages.push_back({static_cast<Flow>(parts[0].choice("stage", {"A", "B", "Y", "R"})),
                      numbers.number(parts[1], entry_name("stages", stages.size()))});
  }
  return stages;
}

std::vector<Stage> alternating_stages(const Item& file, CoefficientReader& numbers) {
  const std::array keys{"drifts", "kicks"};
  const std::array lists{&some_of(file["drifts"], limits::stages / 2),
                         &some_of(file["kicks"], limits::stages / 2)};
  const std::size_t first = file["first"].choice("flow", {"drift", "kick"});
  const std::size_t leading = lists.at(first)->size();
  const std::size_t following = lists.at(1 - first)->size();
  if (leading != following && leading != following + 1) {
    file[keys.at(first)].refuse("these come first, so there must be as many as of the " +
                                std::string(keys.at(1 - first)) + ", or one more");
  }
  std::vector<Stage> stages;
  for (std::size_t k = 0; k < leading + following; ++k) {
    const std::size_t list = (first + k) % 2;
    stages.push_back({list == 0 ? Flow::A : Flow::B,
                      numbers.number(lists.at(list)->at(k / 2), entry_name("stages", k),
                                     entry_name(keys.at(list), k / 2))});
  }
  return stages;
}

Splitting read_splitting(const Item& file, CoefficientReader& numbers) {
  const bool in_two_lists = file.find("stages") == nullptr &&
                            (file.find("drifts") != nullptr || file.find("kicks") != nullptr);
  Splitting method;
  method.stages = in_two_lists ? alternating_stages(file, numbers) : listed_stages(file, numbers);
  if (const Item* solver = file.find("irreversible")) {
    method.irreversible = static_cast<Solver>(
        solver->choice("solver", {"exact", "euler", "midpoint", "rk4", "euler-adjoint"}));
  }
  const auto is_set = [&](const char* key) {
    return file.find(key) != nullptr && file[key].choice("value", {"false", "true"}) == 1;
  };
  method.split_friction = is_set("split_friction");
  method.split_energy = is_set("split_energy");
  return method;
}

Scheme the_only(const std::vector<SourceTable>& tables) {
  const std::vector<Scheme> schemes = detail::schemes_of_one_name(tables);
  if (schemes.size() > 1)
    throw InputError(tables[0].name + " is defined more than once in its file");
  return schemes[0];
}

class SchemeReader {
 public:
  SchemeReader(const Catalogue& catalogue, const Warn& warn, detail::InputFiles& inputs)
      : catalogue_(catalogue), warn_(warn), inputs_(inputs) {}

  // A file is read once, since it may be a pipe.
  std::vector<SourceTable> read(const std::filesystem::path& path,
                                const std::optional<std::string>& table = {}) {
    std::string bytes;
    bool is_ours = true;
    try {
      bytes = detail::read_bytes(path);
      is_ours = detail::is_meant_as_toml(path, bytes);
    } catch (const InputError& error) {
      throw InputError(path.string() + ": " + error.what());
    }
    files_.push_back(path);
    inputs_.push_back({detail::source_of(path), bytes, {}, is_ours});
    if (!is_ours) return detail::read_pasted(path, bytes, table, warn_);
    if (table)
      throw InputError("--table goes with a source file, and " + path.string() +
                       " is a scheme file");
    const Scheme scheme = own_file(path, bytes);
    return {{scheme.name, 0, scheme}};
  }

 private:
  Scheme own_file(const std::filesystem::path& path, const std::string& bytes) {
    const Item file = Item::read(path, &bytes);
    const Coefficients::Kind kind = kind_of_scheme(file);
    CoefficientReader numbers(file);
    Scheme scheme = method(kind, file, numbers, path);
    scheme.name = file["name"].title();
    scheme.order = detail::claimed_order(file, "order");
    numbers.source.toml = detail::decode(bytes);
    return detail::with_source(std::move(scheme), path, std::move(numbers.source));
  }

  Scheme method(Coefficients::Kind kind, const Item& file, CoefficientReader& numbers,
                const std::filesystem::path& path) {
    if (kind == Coefficients::Kind::composition) {
      std::vector<Quad> weights = numbers.list(some_of(file["weights"], limits::stages), "weights");
      count_stages(file["weights"].located(""), weights.size());
      return Composition<Scheme>{{}, {}, base(file["base"], path), std::move(weights)};
    }
    if (kind == Coefficients::Kind::splitting) {
      const Splitting splitting = read_splitting(file, numbers);
      count_stages(file["kind"].located(""), splitting.stages.size());
      inputs_.back().stages = Splitting{{}, {}, splitting.stages}.coefficients();
      inputs_.back().stages->source = std::make_shared<const Coefficients::Source>(numbers.source);
      const Item* friction = file.find("friction");
      if (friction == nullptr || friction->choice("friction", {"plain", "modified"}) == 0)
        return splitting;
      return friction->blame([&] { return ModifiedSplitting(splitting); });
    }
    detail::ReadTableau tableau = detail::read_tableau(kind, file, numbers, warn_);
    count_stages(file["kind"].located(""), tableau.stages);
    return std::move(tableau.scheme);
  }

  void count_stages(const std::string& place, std::size_t stages) {
    stages_ *= stages;
    if (stages_ <= limits::stages) return;
    throw InputError(place + "written out, the scheme has more than " +
                     std::to_string(limits::stages) + " stages");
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
    Scheme scheme = the_only(read(path));
    if (!inputs_.back().is_ours && files_.back() == path)
      count_stages(path.string() + ": ", scheme.coefficients->lists.at("b").size());
    return scheme;
  }

  const Catalogue& catalogue_;
  const Warn& warn_;
  detail::InputFiles& inputs_;
  std::vector<std::filesystem::path> files_;
  std::size_t stages_ = 1;
};

}  // namespace

Scheme detail::with_source(Scheme scheme, const std::filesystem::path& path,
                           Coefficients::Source source) {
  scheme.source = {source_of(path)};
  if (!scheme.coefficients) return scheme;
  Coefficients data = *scheme.coefficients;
  data.source = std::make_shared<const Coefficients::Source>(std::move(source));
  scheme.coefficients = std::make_shared<const Coefficients>(std::move(data));
  return scheme;
}

Scheme load_scheme(const std::filesystem::path& path, const Catalogue& catalogue,
                   const Warn& warn) {
  detail::InputFiles inputs;
  return the_only(SchemeReader(catalogue, warn, inputs).read(path));
}

std::vector<SourceTable> load_tables(const std::filesystem::path& path,
                                     const std::optional<std::string>& table, const Warn& warn) {
  detail::InputFiles inputs;
  return SchemeReader(built_in(), warn, inputs).read(path, table);
}

Scheme find_scheme(const std::string& name_or_path, const Catalogue& catalogue, const Warn& warn) {
  detail::InputFiles inputs;
  return the_only(detail::find_tables_keeping(inputs, name_or_path, {}, catalogue, warn));
}

std::vector<SourceTable> detail::find_tables_keeping(InputFiles& inputs,
                                                     const std::string& name_or_path,
                                                     const std::optional<std::string>& table,
                                                     const Catalogue& catalogue, const Warn& warn) {
  if (is_scheme_file(catalogue, name_or_path, name_or_path))
    return SchemeReader(catalogue, warn, inputs).read(name_or_path, table);
  const Scheme& scheme = catalogue.scheme(name_or_path);
  if (table)
    throw InputError("--table goes with a source file, and " + scheme.name + " is built in");
  return {{scheme.name, 0, scheme}};
}

}  // namespace clausius
