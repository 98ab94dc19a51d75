#include <random>

#include "clausius/cli/helpers_test.hpp"
#include "clausius/cli/typeset/formula_math.hpp"
#include "clausius/cli/typeset/markup.hpp"
#include "clausius/files/evaluation.hpp"
#include "clausius/properties/certificate.hpp"

namespace clausius::test {
namespace {

using detail::formula;
using detail::formula_math;
using detail::marked;
using detail::Markup;

// Reads MathML as a person would: things side by side are a product, which binds before a slash.
class MathmlReader {
 public:
  explicit MathmlReader(std::string mathml) : rest_(std::move(mathml)) { std::erase(rest_, '\n'); }

  double sum() {
    double value = take("−") ? -quotient() : quotient();
    for (;;) {
      if (take("+")) {
        value += quotient();
      } else if (take("−")) {
        value -= quotient();
      } else {
        return value;
      }
    }
  }

 private:
  [[nodiscard]] std::size_t end_of(const std::string& sign) const {
    const std::size_t at = rest_.find('>') + 1;
    const bool found = rest_.starts_with("<mo") && rest_.compare(at, sign.size(), sign) == 0;
    return found ? rest_.find('>', at) + 1 : 0;
  }
  bool take(const std::string& sign) {
    const std::size_t end = end_of(sign);
    rest_.erase(0, end);
    return end > 0;
  }
  std::string take_tag() {
    std::string tag = rest_.substr(0, rest_.find('>') + 1);
    rest_.erase(0, tag.size());
    return tag;
  }

  double quotient() {
    double value = product();
    while (take("/")) value /= product();
    return value;
  }
  double product() {
    double value = element();
    for (;; value *= element()) {
      if (rest_.starts_with("<mspace")) {
        rest_.erase(0, rest_.find("</mspace>") + 9);
        EXPECT_FALSE(rest_.starts_with("<mn>")) << "digits would run together";
      } else if (!take("⋅")) {
        return value;
      }
    }
  }
  double element() {
    if (take("(")) {
      const double value = sum();
      EXPECT_TRUE(take(")"));
      return value;
    }
    const std::string tag = take_tag();
    double value = 0;
    if (tag == "<mn>") {
      value = std::stod(rest_);
    } else if (tag == "<mrow>") {
      value = sum();
    } else {
      value = element();
      value = tag == "<msqrt>"   ? std::sqrt(value)
              : tag == "<mfrac>" ? value / element()
                                 : std::pow(value, element());
    }
    take_tag();
    return value;
  }

  std::string rest_;
};

std::string random_arithmetic(std::mt19937& random, int depth) {
  const auto part = [&] { return random_arithmetic(random, depth - 1); };
  const auto choice = depth == 0 ? 0 : random() % 9;
  if (choice == 0) return std::to_string(2 + random() % 3);
  const std::string first = part();
  if (choice < 4) return (choice == 1 ? "-(" : choice == 2 ? "(" : "sqrt(") + first + ")";
  return first + "+-*/^"[choice - 4] + part();
}

TEST(Typeset, AFormulaKeepsItsValue) {
  std::mt19937 random(1);
  int compared = 0;
  for (int k = 0; k < 3000; ++k) {
    const std::string text = random_arithmetic(random, 4);
    if (std::ranges::count(text, '^') > 2) continue;
    const double printed = MathmlReader(formula_math(text).mathml).sum();
    if (!(std::abs(printed) < 1e6)) continue;
    try {
      const double value = detail::to_double(detail::evaluate_constant(text));
      EXPECT_NEAR(printed, value, 1e-6 * (1 + std::abs(value))) << text;
      ++compared;
    } catch (const InputError&) {
      continue;  // it divides by zero on the way
    }
  }
  EXPECT_GT(compared, 1500);
}

TEST(Typeset, AFormulaHasOnlyTheBracketsThatItNeeds) {
  for (const auto& [text, latex] : std::vector<std::pair<const char*, const char*>>{
           {"(p^2)/(2*m)", R"(\frac{p^{2}}{2\,m})"},
           {"a - (b - c) + (-d)", "a-(b-c)-d"},
           {"-x^2 + (-x)**2", "-x^{2}+(-x)^{2}"},
           {"a*-b", R"(a\,(-b))"},
           {"2*(1/3)", R"(2\cdot \frac{1}{3})"},
           {"1.5D-03^2", R"((1.5{\times}10^{-3})^{2})"},
           {"gamma1*x[i+1][k]", R"(\gamma _{1}\,x_{i+1,\allowbreak k})"},
           {"sum(i, a + b)*c", R"(\left(\sum_{i}(a+b)\right)\,c)"},
           {"abs(x) − cbrt(y)", R"(|x|-\sqrt[3]{y})"},
           {"$\\x", R"(\mbox{\$\textbackslash{}x})"}})
    EXPECT_EQ(formula_math(text).latex, latex);
}

TEST(Typeset, ProseHasItsMathematicsSet) {
  for (const auto& [text, latex] : std::vector<std::pair<const char*, const char*>>{
           {"so $W L(x) W^T = L(y)$.", R"(so $W\,L(x)\,W^{\mathsf{T}}=L(y)$.)"},
           {"$M~ grad E~$ is not zero", R"($\tilde{M}\,\nabla \tilde{E}$ is not zero)"},
           {"is $O(h^(p+1))$, with $p$", "is $O(h^{p+1})$, with $p$"},
           {"the sum of $b (a 1)^2$ should", R"(the sum of $b\,(a\,1)^{2}$ should)"},
           {"a floor $1e-14$ in (iii), 2 A-stable", "a floor $10^{-14}$ in (iii), 2 A-stable"}})
    EXPECT_EQ(Markup(marked(text)).latex, latex);
  for (const auto* properties : {&scheme_properties(), &system_properties()}) {
    for (const PropertyStatement& property : *properties) {
      for (const char* left_over : {"textascii", " = ", "grad ", "mbox"})
        EXPECT_FALSE(contains(Markup(property.statement).latex, left_over));
    }
  }
}

TEST(Typeset, AUsersWordsAreNeverMathematics) {
  EXPECT_EQ(Markup(marked("on ") + "my h^3 <b>").html, "on my h^3 &lt;b&gt;");
  EXPECT_EQ(Markup("on E, " + formula("E(y) = E(x)")).latex, "on E, $E(y)=E(x)$");
  EXPECT_EQ(Markup(Message("it throws 'it's x = 1'")).latex, "it throws 'it's x = 1'");
  EXPECT_EQ(Markup(formula("h") + " and $x$").latex, R"($h$ and \$x\$)");
}

TEST(Typeset, AMessageReadsAsPlainTextEvenAfterItIsChanged) {
  Message message = marked("so $h^2$ is left");
  EXPECT_EQ(message, "so h^2 is left");
  message.erase(0, 3);
  EXPECT_EQ(Markup(message).html, "h^2 is left");
}

}  // namespace
}  // namespace clausius::test
