#include "clausius/properties/analysis/conditions/words.hpp"

namespace clausius::detail::proof {
namespace {

struct Letter {
  std::string name;
  int grade = 1;
  std::string flows{};  // those whose factors hold it
};

class WordConditions final : public Conditions {
 public:
  WordConditions(std::vector<Letter> letters, std::string flows, const Coefficients::List& weights)
      : letters_(std::move(letters)),
        flows_(std::move(flows)),
        weights_(weights.begin(), weights.end()),
        words_{{.partial = Terms(weights.size() + 1, whole(1))}} {}

  std::optional<std::vector<Condition>> next() override {
    const int order = static_cast<int>(first_.size()) - 1;
    std::vector<Word> longer;
    for (std::size_t letter = 0; letter < letters_.size(); ++letter) {
      const int rest = order - letters_[letter].grade;
      if (rest < 0) continue;
      for (std::size_t prefix = first_[rest]; prefix < first_[rest + 1]; ++prefix)
        longer.push_back({prefix, letter, words_[prefix].length + 1});
    }
    // A word costs about its length in products, where a tree costs one.
    if ((words_.size() + longer.size()) * (weights_.size() + 1) * order > 4 * most_kept_terms)
      return std::nullopt;
    std::vector<Condition> all;
    Quad factorial = 1;
    for (int k = 2; k <= order; ++k) factorial *= k;
    for (Word& word : longer) {
      expand(word);
      const Quad due = word.length == order ? 1 / factorial : Quad(0);
      all.push_back({word.partial.back() - Term(due), magnitude(due)});
      words_.push_back(std::move(word));
    }
    first_.push_back(words_.size());
    return all;
  }

  [[nodiscard]] Message name(std::size_t index) const override {
    std::string text;
    for (std::size_t at = first_[first_.size() - 2] + index; at > 0; at = words_[at].prefix)
      text.insert(0, " " + letters_[words_[at].letter].name);
    return "the coefficient of " + (text.find('(') == std::string::npos ? formula(text.substr(1))
                                                                        : Message(text.substr(1)));
  }

 private:
  struct Word {
    std::size_t prefix = 0;
    std::size_t letter = 0;
    int length = 0;
    Terms partial{};  // its coefficient in the product of the first j factors
  };

  // Factor j supplies an ending of the word, of n letters, with the coefficient w^grade / n!.
  void expand(Word& word) {
    word.partial.resize(weights_.size() + 1);
    for (std::size_t j = 0; j < weights_.size(); ++j) {
      Term sum = word.partial[j];
      Term ending = whole(1);
      int n = 0;
      for (const Word* at = &word; at->length > 0; at = &words_[at->prefix]) {
        const Letter& letter = letters_[at->letter];
        if (letter.flows.find(flows_[j]) == std::string::npos) break;
        for (int k = 0; k < letter.grade; ++k) ending = ending * weights_[j];
        if (++n > 1) ending = ending / whole(n);
        sum = sum + words_[at->prefix].partial[j] * ending;
        work += letter.grade + 2;
      }
      word.partial[j + 1] = sum;
    }
    work += weights_.size();
  }

  std::vector<Letter> letters_;
  std::string flows_;
  Terms weights_;
  std::vector<Word> words_;
  std::vector<std::size_t> first_{0, 1};  // the first word of each order
};

}  // namespace

std::unique_ptr<Conditions> splitting_conditions(const Coefficients& data) {
  const auto has = [&](const char* any) {
    return data.flows.find_first_of(any) != std::string::npos;
  };
  std::vector<Letter> letters;
  if (has("AB")) {
    letters = {{"A", 1, "AR"}, {"B", 1, "BR"}};
  } else if (has("R") || !has("Y")) {
    letters = {{"R", 1, "R"}};
  }
  if (has("Y")) letters.push_back({"Y", 1, "Y"});
  if (has("Y") && data.solver) {
    for (int grade = data.solver->order + 1; grade <= highest_order; ++grade)
      letters.push_back({"(Y's error in h^" + std::to_string(grade) + ")", grade, "Y"});
  }
  return std::make_unique<WordConditions>(letters, data.flows, data.lists.at("stages"));
}

std::unique_ptr<Conditions> composition_conditions(const Coefficients::List& weights,
                                                   const Base& base) {
  std::vector<Letter> letters{{"f", 1, "*"}};
  for (int grade = base.order + 1; grade <= highest_order; ++grade) {
    if (grade % 2 == 1 || grade >= base.asymmetry)
      letters.push_back({"(the base's error in h^" + std::to_string(grade) + ")", grade, "*"});
  }
  return std::make_unique<WordConditions>(letters, std::string(weights.size(), '*'), weights);
}

}  // namespace clausius::detail::proof
