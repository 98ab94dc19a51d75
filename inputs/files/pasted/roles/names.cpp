#include "clausius/files/pasted/roles/names.hpp"

#include <algorithm>
#include <numeric>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

using Letter = Matrix::Letter;

constexpr std::ptrdiff_t farthest = 60;  // in arrays

std::string joined_words(const std::vector<std::string>& words) {
  return std::accumulate(words.begin(), words.end(), std::string());
}

Role role_of(const std::string& word, Letter letter) {
  const bool is_fehlbergs = letter == Letter::b;
  const std::array<std::pair<std::string_view, Role>, 8> names{{
      {is_fehlbergs ? "c csol abar" : "b bsol bmain bhigh b0 b1 α", Role::weights},
      {"weights", Role::weights},
      {is_fehlbergs ? "a ah alpha α nodes" : "c nodes", Role::nodes},
      {"bhat bstar bembed bembedded bemb bh blow bloworder b2 αeest chat cstar ch cprime",
       Role::embedded},
      {"berror berr cerror cerr error err er ec ct db dc", Role::error},
      {"btilde e e3 e5 d", Role::either},
      {"adiagonal adiag diagonal diag", Role::diagonal},
      {"bbar bp bprime", Role::nystrom},
  }};
  const auto found = std::ranges::find_if(names, [&](auto& x) { return among(word, x.first); });
  return found == names.end() ? Role::none : found->second;
}

std::span<const Part> parts_near(const Part& part) {
  const std::vector<Part>& all = part.section->parts;
  const std::ptrdiff_t place = &part - all.data();
  return {all.begin() + std::max<std::ptrdiff_t>(place - farthest, 0),
          all.begin() + std::min(place + farthest, std::ssize(all))};
}

Neighbour kinship(const Matrix& matrix, const Part& part) {
  Neighbour kin{&part, "", Role::none, 0};
  const auto count = [&](bool has_it) {
    kin.closeness += has_it ? 2 : matrix.is_lettered() ? -1 : 0;
    return has_it;
  };
  std::vector<std::string> words = part.words;
  for (const std::string& mark : matrix.tag) {
    const auto found = std::ranges::find(words, mark);
    if (count(found != words.end())) words.erase(found);
  }
  kin.word = joined_words(words);
  if (const std::size_t marks = matrix.before.size() + matrix.after.size();
      marks > 0 && count(kin.word.size() > marks && kin.word.starts_with(matrix.before) &&
                         kin.word.ends_with(matrix.after)))
    kin.word = kin.word.substr(matrix.before.size(), kin.word.size() - marks);
  // As in t.b, beside a matrix that has no owner.
  if (matrix.part->stem.find('.') == std::string::npos && part.stem != part.name() &&
      role_of(kin.word, matrix.letter) == Role::none)
    kin.word = lower_case(joined_words(words_of(part.name())));
  kin.role = kin.word == "α" && part.numbered && matrix.letter != Letter::b
                 ? Role::none
                 : role_of(kin.word, matrix.letter);
  kin.closeness += part.stands_with(*matrix.part) && (part.stem.empty() || !matrix.is_lettered())
                       ? 8
                       : -static_cast<int>(matrix.part->stem.empty());
  return kin;
}

void add_those_beside(std::vector<Neighbour>& found, const Matrix& matrix, const Directory& all) {
  const auto is_near_it = [&](const Part* x) { return std::abs(x - matrix.part) <= farthest; };
  std::vector<const Matrix*> others;
  if (const auto claimants = all.matrices.find(matrix.part->section);
      claimants != all.matrices.end())
    std::ranges::copy_if(claimants->second, std::back_inserter(others), [&](const Matrix* x) {
      return x != &matrix && is_near_it(x->part) &&
             !(x->part->numbered && matrix.part->takes_in(*x->part));
    });
  for (const Part& part : parts_near(*matrix.part)) {
    if (&part == matrix.part) continue;
    const auto is_enclosed = [](const Part& x) {
      return x.stem.empty() && !x.front().brackets.empty();
    };
    if ((is_enclosed(part) || is_enclosed(*matrix.part)) && !part.stands_with(*matrix.part))
      continue;
    Neighbour& kin = found.emplace_back(kinship(matrix, part));
    for (const Matrix* other : others) {
      if (other->part == &part && other->letter == Letter::a) kin.is_own = false;
      if (!kin.is_own || other->part == &part || !part.has_numbers()) continue;
      const int closeness = kinship(*other, part).closeness;
      kin.is_own = closeness <= kin.closeness;
      kin.is_shared |= closeness == kin.closeness && other->letter <= matrix.letter;
    }
  }
}

}  // namespace

Matrix::Matrix(const Part& array) : part(&array), tag(array.words) {
  // The letter is not an owner's.
  const auto own = tag.rbegin() + std::min(std::ssize(words_of(array.name())), std::ssize(tag));
  for (const auto& [words, meant] : {std::pair("a", Letter::a), {"b beta β", Letter::b}}) {
    const auto found =
        std::find_if(tag.rbegin(), own, [list = words](auto& x) { return among(x, list); });
    if (found == own) continue;
    letter = meant;
    tag.erase(std::prev(found.base()));
    std::erase(tag, "lower");
    return;
  }
  // As in ARKE and rkA. Such a name says too little without a b or a c like it.
  if (own == tag.rbegin() || tag.back().size() < 2) return;
  const std::string word = tag.back();
  for (const std::size_t at : {std::size_t{0}, word.size() - 1}) {
    const auto is_like_it = [&](const Part& x) {
      const std::string name = joined_words(x.words);
      return std::ranges::any_of(std::string_view("bc"), [&](char other) {
        tag.back()[at] = other;
        return name == joined_words(tag) && x.has_numbers();
      });
    };
    const bool fits = word[at] == 'a' && std::ranges::any_of(parts_near(array), is_like_it);
    tag.back() = word;
    if (!fits) continue;
    letter = Letter::a;
    before = word.substr(0, at);
    after = word.substr(at + 1);
    tag.pop_back();
    return;
  }
}

std::string Matrix::typed_tag() const {
  std::string text;
  std::size_t end = 0;
  for (const std::string& word : words_of(part->stem)) {
    if (std::ranges::count(tag, lower_case(word)) == 0) continue;
    const std::size_t start = part->stem.find(word, end);
    text += (text.empty() || start == end ? "" : "_") + word;
    end = start + word.size();
  }
  return text;
}

std::vector<Neighbour> neighbours_of(const Matrix& matrix, const Directory& all,
                                     const std::deque<Section>& sections) {
  std::vector<Neighbour> found;
  add_those_beside(found, matrix, all);
  for (const void* bracket : matrix.part->front().brackets) {
    for (auto [x, end] = all.in_brackets.equal_range(bracket); x != end; ++x) {
      if (x->second->section != matrix.part->section &&
          x->second->section->scope->kind == Scope::Kind::record)
        found.push_back(kinship(matrix, *x->second));
    }
  }
  if (!matrix.is_lettered()) return found;
  const Scope* scope = matrix.part->section->scope;
  // The only table of a class, or of a file, may be spread over several functions.
  const Scope* home =
      all.lettered.size() > 1 ? scope->nearest(Scope::Kind::type) : scope->nearest();
  const auto is_at_home = [&](const Section* x) {
    return home->holds(x->scope) ||
           (!home->name.empty() && x->scope->nearest(Scope::Kind::type)->name == home->name &&
            x->scope->nearest(Scope::Kind::type)->subject == home->subject);
  };
  const bool is_alone = std::ranges::count_if(all.lettered, is_at_home) <= 1;
  for (const Section& section : sections) {
    if (section.scope == scope || all.lettered.contains(&section)) continue;

    const bool is_outer = section.scope->holds(scope);
    if (!is_outer &&
        (!is_alone || !is_at_home(&section) || section.scope->kind == Scope::Kind::branch))
      continue;
    for (const Part& part : section.parts) {
      if (!part.has_numbers() || part.stem.empty() ||
          (section.scope->kind == Scope::Kind::record && part.stands_with(*matrix.part)))
        continue;
      Neighbour& kin = found.emplace_back(kinship(matrix, part));
      kin.is_beside = false;
      kin.is_apart = !is_outer;
      kin.closeness -= is_outer ? 100 : 10'000;
      for (const Scope* x = scope; is_outer && x != section.scope; x = x->parent)
        kin.closeness -= 50;
    }
  }
  return found;
}

}  // namespace clausius::detail::pasted
