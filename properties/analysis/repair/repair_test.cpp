#include <gtest/gtest.h>

#include <random>

#include "clausius/properties/analysis/analysis.hpp"
#include "clausius/properties/analysis/methods_test.hpp"
#include "clausius/properties/analysis/repair/entries.hpp"
#include "clausius/properties/analysis/repair/slips.hpp"
#include "clausius/schemes/composition.hpp"

namespace clausius::methods {
namespace {

std::string first_suspect(const Scheme& scheme) {
  const Analysis analysis = analyse(scheme);
  return analysis.suspects.empty()
             ? ""
             : analysis.suspects[0].message + " | " + analysis.suspects[0].slip;
}

TEST(Repair, NamesOneCorruptedEntryAtLeast95TimesIn100) {
  const std::vector<Scheme> right{classical(), dormand_prince(), butcher6(), radau3(),
                                  sdirk4(),    ars443(),         nystrom5(), carpenter_kennedy(),
                                  ruth3(),     stoermer()};
  std::mt19937 random(1);
  constexpr int trials = 300;
  int named = 0;
  for (int done = 0; done < trials;) {
    Scheme scheme = right[done % right.size()];
    Coefficients data = *scheme.coefficients;
    const auto entries = detail::proof::entries_of(data);
    const detail::proof::Entry& entry = entries[random() % entries.size()];
    const Quad shift = (1 + random() % 9) * pow(Quad(10), -static_cast<int>(random() % 10));
    entry.set(data, random() % 4 == 0 ? -entry.value : entry.value + shift);
    scheme.coefficients = std::make_shared<const Coefficients>(data);
    const Analysis analysis = analyse(scheme);
    if (analysis.passed()) continue;  // no condition depends on it
    ++done;
    if (analysis.suspects.empty() || analysis.suspects[0].entry != entry.spelling(data).entry)
      continue;
    EXPECT_LT(abs(list(analysis.suspects[0].repair)[0] - entry.value), 1e-11)
        << analysis.suspects[0].message;
    ++named;
  }
  RecordProperty("named", named);
  EXPECT_GE(named, trials * 95 / 100);
}

TEST(Repair, NamesAPlainSlip) {
  const auto with = [](const char* typed) {
    RungeKutta method = dormand_prince();
    method.a[4][1] = list(typed)[0];
    return first_suspect(method);
  };
  EXPECT_EQ(with("25360/2187"), "a[5][2] is 25360/2187; -25360/2187 gives order 5 | a sign");
  EXPECT_TRUE(with("-23560/2187").ends_with("| two digits swapped"));
  EXPECT_TRUE(with("-2560/2187").ends_with("| a digit dropped"));
  EXPECT_TRUE(with("-253360/2187").ends_with("| a digit too many"));
  EXPECT_TRUE(with("-25370/2187").ends_with("| a wrong digit"));
  EXPECT_EQ(with("3"), "a[5][2] is 3; -25360/2187 gives order 5 | ");
}

TEST(Repair, OffersAFractionOnlyWhereItIsNoAccident) {
  const auto first_reading = [](const Quad& value) {
    return detail::proof::readings_of(value, 1e-9, "5", nullptr).front().text;
  };
  EXPECT_EQ(first_reading(Quad(22) / 7), "22/7");
  EXPECT_EQ(first_reading(sqrt(Quad(2))), "1.414213562373095");
}

TEST(Repair, TriesOtherArrangements) {
  RungeKutta method = butcher6();
  std::swap(method.a[4][1], method.a[4][3]);
  EXPECT_EQ(first_suspect(method),
            "a[5][2] is -0.375 and a[5][4] is 1.125; exchanging them gives order 6 | swapped with "
            "a[5][4]");
  method = classical();
  method.a = rows("0 1/2; 0 0 1/2; 0 0 0 1; ;");
  EXPECT_TRUE(first_suspect(method).starts_with("a is transposed"));
  method.a = rows("1/2; 0 1/2; 0 0 1; 1/6 1/3 1/3 1/6;");
  EXPECT_TRUE(first_suspect(method).starts_with("a is missing its empty first row"));
  method = sdirk4();
  method.b[1] = method.a[4][1] = Quad(49) / 48;
  EXPECT_EQ(first_suspect(method), "a[5][2] and b[2] are 49/48; -49/48 gives order 4 | a sign");

  const Scheme strang = alternating({Flow::R, Flow::Y}, list("1/2 1 1/2"));
  for (const char* half : {"0.78451361047756 0.23557321335936 -1.1776799841789 1.3151863206839",
                           "-1.17767998417887 0.235573213359357 0.784513610477560"}) {
    EXPECT_TRUE(first_suspect(Composition<Scheme>{"half", 6, strang, list(half)})
                    .ends_with("gives order 6 | half of a symmetric list"));
  }
  EXPECT_TRUE(first_suspect(alternating({Flow::B, Flow::A}, list("1/2 1"), 2))
                  .starts_with("stages is half"));
}

TEST(Repair, OffersNothingForTwoWrongEntriesWithoutNodes) {
  RungeKutta method = butcher6();
  method.a[3][0] += 0.125;
  method.a[5][1] += 0.25;
  EXPECT_EQ(first_suspect(method), "");
}

TEST(Repair, FindsAWrongEntryInEachRowThatMissesItsNode) {
  RungeKutta method = dormand_prince();
  method.c = list("0 1/5 3/10 4/5 8/9 1 1");
  method.order = method.embedded_order = std::nullopt;
  method.a[3][1] = Quad(56) / 15;
  method.a[5][3] = Quad(49) / 177;
  EXPECT_EQ(first_suspect(method),
            "a[4][2] is 56/15 and a[6][4] is 49/177; taking -56/15 and 49/176 gives order 5 | ");
  method.a[5][0] += 0.125;
  EXPECT_EQ(first_suspect(method), "");
}

TEST(Repair, WithNoClaimLooksOnlyForATellingGain) {
  for (RungeKutta method : {classical(), dormand_prince(), radau3(),
                            RungeKutta{"theta", {}, rows("0.6;"), list("1")}}) {
    method.order = method.embedded_order = std::nullopt;
    EXPECT_EQ(first_suspect(method), "") << method.name;
  }
  RungeKutta method = butcher6();
  method.order.reset();
  method.b[3] = Quad(37) / 41;
  EXPECT_TRUE(analyse(method).passed());
  EXPECT_EQ(first_suspect(method), "b[4] is 37/41; 27/40 gives order 6 | ");
  EXPECT_EQ(analyse(method).suspects.size(), 1);
}

TEST(Repair, SaysWhenTheDigitsAreTooFew) {
  RungeKutta method = butcher6();
  for (auto& row : method.a) {
    for (Quad& a : row) a = list(to_string(a, 9))[0];
  }
  const Analysis analysis = analyse(method);
  EXPECT_FALSE(analysis.passed());
  EXPECT_NE(analysis.notes.at(0).find("order would be 6"), std::string::npos);
  EXPECT_TRUE(analyse(method, {.tolerance = 1e-7}).passed());
}

}  // namespace
}  // namespace clausius::methods
