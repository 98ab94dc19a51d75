#include "clausius/cli/subject/written_laws.hpp"
#include "clausius/files/document.hpp"

namespace clausius::detail {
namespace {

// The file has been read as a system, so it is within its limits.
constexpr std::size_t any_number = std::string::npos;

const std::vector<Item>& listed_under(const Item* table, std::string_view key) {
  static const std::vector<Item> none;
  const Item* list = table != nullptr ? table->find(key) : nullptr;
  return list != nullptr ? list->list(any_number) : none;
}

std::vector<WrittenLaws::Named> named_formulas(const Item* table) {
  if (table == nullptr) return {};
  const auto named = [](const Item& x) { return WrittenLaws::Named{x.key(), x.formula()}; };
  return collected(table->entries(any_number), named);
}

std::vector<std::string> free_indices(const Item& file, const Item& entry) {
  if (file.find("indices") == nullptr) return {};
  return collected(Indices(file).free_in(entry), &Item::key);
}

Formula summed_terms(const Item& file, const Item& energy) {
  if (!energy.is_list()) return energy.formula();
  std::optional<Formula> all;
  for (const Item& item : energy.list(any_number)) {
    Formula term = item.formula();
    for (auto indices = free_indices(file, item); !indices.empty(); indices.pop_back())
      term = {Formula::Kind::call, "sum", {{Formula::Kind::name, indices.back()}, term}};
    all = all ? joined(*std::move(all), '+', term) : term;
  }
  return *all;
}

Formula with_values(Formula formula, const Indices& indices) {
  if (formula.is_sum_over_index()) return formula;
  if (formula.kind == Formula::Kind::name) {
    const std::optional<int> value = indices.value_of(formula.text);
    const std::string_view sign = formula.sign;
    formula = parse_formula(value ? std::to_string(*value) : indices.written_out(formula));
    formula.sign = sign;
    return formula;
  }
  for (Formula& part : formula.parts) part = with_values(std::move(part), indices);
  return formula;
}

// An entry of a full matrix is known by its place, so any index in it is written out.
std::vector<WrittenLaws::Entry> full_matrix(const Item& file, std::string_view key) {
  std::vector<WrittenLaws::Entry> entries;
  if (listed_under(file.find(key), "matrix").empty()) return entries;
  const Item whole = with_indices_written_out(file);
  const std::vector<Item>& state = listed_under(&whole, "state");
  const std::vector<Item>& rows = listed_under(whole.find(key), "matrix");
  for (std::size_t i = 0; i < state.size(); ++i) {
    for (std::size_t j = 0; j < state.size(); ++j) {
      const Item& entry = rows.at(i).list(any_number).at(j);
      if (entry.text() != "0")
        entries.push_back(
            {state[i].text(), state[j].text(), with_values(entry.formula(), entry.indices())});
    }
  }
  return entries;
}

}  // namespace

WrittenLaws laws_in_file(const InputFile& input) {
  const Item file = Item::read(input.source, &input.bytes);
  WrittenLaws laws;
  for (const Item& name : listed_under(&file, "state")) laws.state.push_back(name.text());
  if (const Item* energy = file.find("energy")) laws.energy = summed_terms(file, *energy);
  if (const Item* entropy = file.find("entropy")) laws.entropy = entropy->formula();
  if (const Item* damping = file.find("damping")) laws.damping = damping->formula();
  if (const Item* theta = file.find("temperature")) laws.temperature = theta->formula();
  if (const Item* theta = file.find("boltzmann")) laws.boltzmann = theta->formula();
  for (const Item& g : listed_under(&file, "noise"))
    laws.noise.push_back({named_formulas(&g), free_indices(file, g)});
  laws.poisson = full_matrix(file, "poisson");
  for (const char* form : {"pairs", "entries"}) {
    for (const Item& entry : listed_under(file.find("poisson"), form)) {
      const std::vector<Item>& parts = entry.list(3);
      const Formula formula = parts.size() == 3 ? parts[2].formula() : Formula{.text = "1"};
      laws.poisson.push_back({parts[0].text(), parts[1].text(), formula});
      laws.poisson.push_back({parts[1].text(), parts[0].text(), negated(formula)});
    }
  }
  laws.friction = full_matrix(file, "friction");
  for (const Item& factor : listed_under(file.find("friction"), "factors"))
    laws.factors.push_back({named_formulas(&factor), free_indices(file, factor)});
  laws.field = named_formulas(file.find("field"));
  if (const Item* time = file.find("time"); time != nullptr && !file["field"].find(time->text()))
    laws.field.push_back({time->text(), {.text = "1"}});
  laws.invariants = named_formulas(file.find("invariants"));
  laws.constraints = named_formulas(file.find("constraints"));
  laws.periods = named_formulas(file.find("periodic"));
  laws.definitions = named_formulas(file.find("define"));
  if (const Item* indices = file.find("indices")) {
    for (const Item& index : indices->entries(any_number)) {
      laws.indices.push_back({index.key(), (index.is_list() ? index.list(2)[0] : index).formula()});
      if (index.is_list()) laws.indices.back().last = index.list(2)[1].formula();
    }
  }
  return laws;
}

}  // namespace clausius::detail
