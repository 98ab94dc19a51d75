// Right methods from the literature, for the tests of the analysis.
#pragma once

#include <sstream>

#include "clausius/schemes/low_storage.hpp"
#include "clausius/schemes/nystrom.hpp"
#include "clausius/schemes/runge_kutta.hpp"
#include "clausius/schemes/splitting.hpp"
#include "clausius/schemes/tableau_pairs.hpp"
#include "clausius/stepping/scheme.hpp"

namespace clausius::methods {

/// From decimals and fractions, between spaces.
inline Coefficients::List list(const std::string& text) {
  Coefficients::List values;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    const std::size_t bar = word.find('/');
    values.push_back(parse_decimal(word.substr(0, bar)).value());
    if (bar != std::string::npos) values.back() /= parse_decimal(word.substr(bar + 1)).value();
  }
  return values;
}

/// Each row ends with a semicolon.
inline Coefficients::Rows rows(const std::string& text) {
  Coefficients::Rows all;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line, ';');) all.push_back(list(line));
  return all;
}

inline RungeKutta classical() {
  return {"rk4", 4, rows("; 1/2; 0 1/2; 0 0 1;"), list("1/6 1/3 1/3 1/6")};
}

inline RungeKutta dormand_prince() {
  const std::string b = "35/384 0 500/1113 125/192 -2187/6784 11/84";
  return {"dp5",
          5,
          rows("; 1/5; 3/40 9/40; 44/45 -56/15 32/9; 19372/6561 -25360/2187 64448/6561 -212/729;"
               "9017/3168 -355/33 46732/5247 49/176 -5103/18656;" +
               b + ";"),
          list(b + " 0"),
          list("0 1/5 3/10 4/5 8/9 1 1"),
          list("5179/57600 0 7571/16695 393/640 -92097/339200 187/2100 1/40"),
          4};
}

inline RungeKutta butcher6() {
  return {"butcher6", 6,
          rows("; 1/3; 0 2/3; 1/12 1/3 -1/12; -1/16 9/8 -3/16 -3/8; 0 9/8 -3/8 -3/4 1/2;"
               "9/44 -9/11 63/44 18/11 0 -16/11;"),
          list("11/120 0 27/40 27/40 -4/15 -4/15 11/120")};
}

inline RungeKutta radau3() { return {"radau3", 3, rows("5/12 -1/12; 3/4 1/4;"), list("3/4 1/4")}; }

inline RungeKutta sdirk4() {
  const std::string b = "25/24 -49/48 125/16 -85/12 1/4";
  return {"sdirk4", 4,
          rows("1/4; 1/2 1/4; 17/50 -1/25 1/4; 371/1360 -137/2720 15/544 1/4;" + b + ";"), list(b)};
}

inline Additive ars443() {
  return {"ars443",
          3,
          {rows("; 1/2; 11/18 1/18; 5/6 -5/6 1/2; 1/4 7/4 3/4 -7/4;"), list("1/4 7/4 3/4 -7/4 0")},
          {rows("; 0 1/2; 0 1/6 1/2; 0 -1/2 1/2 1/2; 0 3/2 -3/2 1/2 1/2;"),
           list("0 3/2 -3/2 1/2 1/2")}};
}

inline Partitioned stoermer() {
  return {
      "stoermer", 2, {rows("; 1/2 1/2;"), list("1/2 1/2")}, {rows("1/2; 1/2;"), list("1/2 1/2")}};
}

inline Nystrom nystrom5() {
  return {"nystrom5",
          5,
          rows("; 1/50; -1/27 7/27; 3/10 -2/35 9/35;"),
          list("0 1/5 2/3 1"),
          list("14/336 100/336 54/336 0"),
          list("14/336 125/336 162/336 35/336")};
}

inline LowStorage carpenter_kennedy() {
  return {
      "ck4", 4,
      list("0 -567301805773/1357537059087 -2404267990393/2016746695238 "
           "-3550918686646/2091501179385 -1275806237668/842570457699"),
      list("1432997174477/9575080441755 5161836677717/13612068292357 1720146321549/2090206949498 "
           "3134564353537/4481467310338 2277821191437/14882151754819")};
}

/// The flows take turns.
inline Splitting alternating(const std::vector<Flow>& flows, const Coefficients::List& weights,
                             std::optional<int> order = {}) {
  Splitting method{"splitting", order, {}};
  for (const Quad& weight : weights)
    method.stages.push_back({flows[method.stages.size() % flows.size()], weight});
  return method;
}

inline Splitting ruth3() {
  return alternating({Flow::B, Flow::A}, list("7/24 2/3 3/4 -2/3 -1/24 1"), 3);
}

}  // namespace clausius::methods
