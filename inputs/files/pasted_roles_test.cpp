// What an array is, where its name does not say: by its numbers, its use, and the file's other
// tables.
#include <regex>

#include "clausius/files/pasted_test.hpp"

namespace clausius::detail {
namespace {

const std::string kutta_rows = "[[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]";
const std::string kutta_weights = "[1/6, 2/3, 1/6]";
const std::string kutta_square = "0 0 0|1/2 0 0|-1 2 0|b 1/6 2/3 1/6";
const std::string kutta_triangle = "|1/2|-1 2|b 1/6 2/3 1/6";

// Kutta's method, as libraries might keep it.
std::vector<Pasted> layouts() {
  const std::string nodes = "|c 0 1/2 1";
  return {
      {"t.py", "K = " + kutta_rows + "\nw = " + kutta_weights + "\ntimes = [0, 1/2, 1]",
       kutta_square + nodes},
      {"t.py", "T = [[0, 0, 0, 0], [1/2, 1/2, 0, 0], [1, -1, 2, 0]]\nlast = [[0, 1/6, 2/3, 1/6]]",
       kutta_square + nodes},
      {"t.m", "T = [0 0 0 0; 1/2 1/2 0 0; 1 -1 2 0; 3 1/6 2/3 1/6; 2 0 1 0];",
       kutta_square + nodes + "|e 0 1 0"},
      {"t.py", "rows = {0: [1/2], 1: [-1, 2], 2: [1/6, 2/3, 1/6]}\ncs = [0, 1/2, 1]",
       "|1/2|-1 2|1/6 2/3 1/6|b 1/6 2/3 1/6 _" + nodes + " _"},
      {"t.py", "t = RK([1/2, -1, 2], " + kutta_weights + ", [1/2, 1])",
       kutta_triangle + "|c _ 1/2 1"},
      {"t.jl", "t = RK(:kutta, [0 0 0; 1/2 0 0; -1 2 0], [1/4 1/2 1/4; 1/6 2/3 1/6], [0, 1/2, 1])",
       "0 0 0|1/2 0 0|-1 2 0|b 1/4 1/2 1/4" + nodes + "|e 1/6 2/3 1/6"},
      {"t.jl", "t = RK(((0, 0, 0), (1/2, 0, 0), (-1, 2, 0)), (1/6, 2/3, 1/6))", kutta_square},
      {"t.jl",
       "T = SMatrix{4, 4, R}(0, 0, 0, 0, 1/2, 1/2, 0, 0, 1, -1, 2, 0, 1, 1/6, 2/3, 1/6) |> "
       "transpose",
       kutta_square + nodes},
      {"t.m", "beta = [1/2 -1; 0 2]; chi = [1/6 2/3 1/6]; alpha = [1/2 1];",
       "|1/2 0|-1 2|b 1/6 2/3 1/6|c _ 1/2 1"},
      {"t.m", "a = [0 1/2 -1; 0 0 2; 0 0 0]; b = [1/6 2/3 1/6]; z = y + k * a(:, i);",
       kutta_square},
      {"t.m", "a = [0 1/2 -1; 0 0 2; 0 0 0]; b = [1/6 2/3 1/6]; z = z + a(j, i) * k(j);",
       kutta_square},
      {"t.m", "A = [0 0 0; 1/2 0 0; -1 2 0]; B = [0 1/6 2/3 1/6];", kutta_square},
      {"t.py", "c21 = 1/2; c31 = -1; c32 = 2; c1 = 1/6; c2 = 2/3; c3 = 1/6", kutta_triangle},
      {"t.py",
       "RK3_A21_f64 = 1/2; RK3_A31_f64 = -1; RK3_A32_f64 = 2\nRK3_B1_f64 = 1/6; RK3_B2_f64 = 2/3; "
       "RK3_B3_f64 = 1/6",
       kutta_triangle},
      {"t.py",
       "a21 = 1/2; a31 = -1; a32 = 2; b31 = 1/6; b32 = 2/3; b33 = 1/6; b21 = 1/4; b22 = 1/2; b23 = "
       "1/4",
       "|1/2|-1 2|b 1/4 1/2 1/4|e 1/6 2/3 1/6"},
  };
}

TEST(Layouts, AreToldByTheNumbers) { expect_tables(layouts()); }

// Only the table with that very slip may be read.
TEST(Layouts, NoSlipIsPutRightOrPassedOver) {
  for (const auto& [file, text, right] : layouts()) {
    const std::regex fraction("(1|2)/[2346]");
    for (auto x = std::sregex_iterator(text.begin(), text.end(), fraction);
         x != std::sregex_iterator(); ++x) {
      for (const std::string slip : {"7/10", "-5", "1/1000"}) {
        const std::string wrong = std::string(text).replace(x->position(), x->length(), slip);
        try {
          EXPECT_NE(spelt_out(read_pasted_table(wrong, file)).find(slip), std::string::npos)
              << wrong;
        } catch (const InputError& refusal) {
          EXPECT_TRUE(std::string_view(refusal.what()).starts_with(file));
        }
      }
    }
  }
}

TEST(Layouts, ATransposeIsNotPutRight) {
  const std::string upper = "a = [0 1/2 -1; 0 0 2; 0 0 0]; b = [1/6 2/3 1/6];";
  const std::string as_typed = "0 1/2 -1|0 0 2|0 0 0|b 1/6 2/3 1/6";
  expect_tables({{"t.m", upper, as_typed},
                 {"t.m", upper + "z = a(i, :) * k; x = a(:, 1);", as_typed},
                 {"t.m", upper + "z = z + a(i, j) * k(j);", as_typed}});
  expect_refusals(
      {{"t.py", "t = RK(flip(" + kutta_rows + "), " + kutta_weights + ")", "is not followed"},
       {"t.py", "t = RK(" + kutta_rows + ", flip(" + kutta_weights + "))",
        "looks like a Butcher matrix"},
       {"t.py", "t = RK(" + kutta_rows + ", " + kutta_weights + ", [0, g/2, 1])",
        "'g' is neither"}});
}

TEST(Layouts, AMistakeInOneIsNotPutRight) {
  const std::string lists = "A = " + kutta_rows + "\nb = " + kutta_weights + "\n";
  const std::string in_c = "double A[3][3] = {{0}, {.5}, {-1, 2}}, b[3] = {1./6, 2./3, 1./6}, ";
  expect_tables(
      {{"t.c", in_c + "c[3] = {.5, 1};", "0|.5|-1 2|b 1/6 2/3 1/6|c .5 1 0"},
       {"t.py", "beta = [[1/2, 0], [-1, 2]]\nalpha = [1/2, 1, 0]\nc = " + kutta_weights,
        "|1/2 0|-1 2|b 1/6 2/3 1/6|c _ 1/2 1"},
       {"t.py", lists + "c = zeros(3); c[0] = 1/2; c[1] = 1", kutta_square + "|c 1/2 1 0"},
       {"t.py", "t = T(a_lower=[[1/2]], a_diagonal=[1/4, 1/4], b=[1/2, 1/2], c=[3/4])",
        "1/4|1/2 1/4|b 1/2 1/2|c _ 3/4"},
       {"t.py", lists + "y0 = [0, 7, 7]\ne = ones(3)", kutta_square}});
  const std::string ralston = "{{0}, {.5}, {0, .75}, {2./9, 1./3, 4./9}}";
  expect_refusals(
      {{"t.m", "A = zeros(3); A(1,2) = 1/2; A(1,3) = -1; A(2,3) = 2; b = [1/6 2/3 1/6];",
        "has 2 rows"},
       {"t.c", "double a[4][4] = " + ralston + ", w[] = {2/9, 1/3, 4/9, 0};", "'w' may be weights"},
       {"t.m",
        "a = zeros(4, 5); a(2,1:2) = .5; a(3,1) = .5; a(3,3) = .5; a(4,1) = 1; a(4,4) = 1; b = [1 "
        "2 2 1]/6; c = [0 .5 .5 1];",
        "nodes in its first column"},
       {"t.py",
        "A = zeros((3, 3)); A[0,0] = 1/2; A[1,0] = -1; A[1,1] = 2\nb = " + kutta_weights +
            "\nc = [0, 1/2, 1]",
        "'A'"},
       {"t.py",
        "A = [[1/2, 0, 0], [-1, 2, 0], [9, 9, 9]]\nb = " + kutta_weights +
            "\nc = [0, 1/2, 1, 7, 7]",
        "'c'"},
       {"t.py", "A = " + kutta_rows + "\nb = zeros(4); b[1] = 1/6; b[2] = 2/3; b[3] = 1/6",
        "has 4 weights"},
       {"t.py", "A = " + kutta_rows + "\nweights = [0, 1/2, 1]\nnodes = " + kutta_weights,
        "holds the row sums"},
       {"t.cpp", "T t{" + ralston + ", {2/9, 1/3, 4/9, 0}, {0, .5, .75, 1}};",
        "item 2 of 3 in line 1 may be weights"},
       {"t.py", "t = RK(" + kutta_rows + ", " + kutta_weights + ", [0, 0, 1])", "item 3 of 3"},
       {"t.py", "t = RK([[0, 0], [1/2, 0]], [0, 1], [0, 1])", "wrong nodes"},
       {"t.jl", "A = fill(zeros(2), 2); A[2][1] = 1; b = [.5, .5]", "one row"},
       {"t.rs",
        "fn f() { let a = [[0., 0.], [1., 0.]]; let b = [.5, .5]; T { a, b: b.map(|x| x / 6.) } }",
        "could be b"}});
}

TEST(Weights, ThatOnlyServeTheErrorDoNotTakeTheStep) {
  const std::string both = "A = [0 0 0; 1/2 0 0; -1 2 0]; u = [1/6 2/3 1/6]; v = [0 1 0];\n";
  const std::string lower = "0 0 0|1/2 0 0|-1 2 0|b 0 1 0|e 1/6 2/3 1/6";
  expect_tables(
      {{"t.m", both, kutta_square + "|e 0 1 0"},
       {"t.py",
        "def f():\n  A = " + kutta_rows + "\n  b = " + kutta_weights +
            "\n  bhat = [0, 1, 0]\n  p = b[0] * k\n  q = bhat[0] * k\n  return q, p - q",
        lower},
       {"t.m", "function y = f(x)\n" + both + "y = k * u'; s = k * v'; e = x + h * s - y;",
        kutta_square + "|e 0 1 0"},
       {"t.m", both + "y = k * v'; e = k * (u' - v');", lower},
       {"t.m", both + "p = k * u'; q = k * v'; e = p - q; y = q;", lower},
       {"t.m", both + "p = k * u'; q = k * v'; e = p - q; y = p;", kutta_square + "|e 0 1 0"}});
  expect_refusals({{"t.py", "A = " + kutta_rows + "\nb = [[1, 0, 0], " + kutta_weights + "]",
                    "far better weights"}});
}

TEST(Weights, ThatTheLastRowRepeatsTakeTheStepOnlyIfItsStageIsKept) {
  const std::string table =
      "A = [[0, 0, 0], [1, 0, 0], [1/2, 1/2, 0]]\nb = [1/2, 1/2, 0]\nbhat = [1/2, 1/4, 1/4]\ndef "
      "step(y, k):\n";
  expect_tables({{"t.py", table + "  z = y + A[2] @ k\n  return z, y + bhat @ k",
                  "0 0 0|1 0 0|1/2 1/2 0|b 1/2 1/2 0|e 1/2 1/4 1/4"},
                 {"t.py", table + "  k[2] = f(y + A[2] @ k)\n  return y + bhat @ k",
                  "0 0 0|1 0 0|1/2 1/2 0|b 1/2 1/4 1/4|e 1/2 1/2 0"}});
}

TEST(Weights, ALastRowServesOnlyWhereNothingElseMay) {
  const std::string ralston = "[[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 3/4, 0, 0], [2/9, 1/3, 4/9, 0]]";
  const std::string rows = "0 0 0 0|1/2 0 0 0|0 3/4 0 0|2/9 1/3 4/9 0|b ";
  expect_tables(
      {{"t.py", "M = " + ralston + "\nlow = [7/24, 1/4, 1/3, 1/8]",
        rows + "2/9 1/3 4/9 0|e 7/24 1/4 1/3 1/8"},
       {"t.py", "A = " + ralston + "\nbh = [2/9, 1/3, 4/9, 0]\nbl = [7/24, 1/4, 1/3, 1/8]",
        rows + "2/9 1/3 4/9 0|e 7/24 1/4 1/3 1/8"},
       {"t.py", "A = " + ralston + "\nb = [7/24, 1/4, 1/3, 1/8]",
        rows + "7/24 1/4 1/3 1/8|e 2/9 1/3 4/9 0"}});
  expect_refusals(
      {{"t.py", "A = [[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 1/2, 0, 0], [0, 0, 1, 0]]",
        "its last row cannot serve"},
       {"t.py", "A = " + ralston + "\nb = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]",
        "is not one row of weights"},
       {"t.py", "M = [[0, 0, 0], [1/2, 1/2, 0], [1/2, 1/4, 1/4]]", "looks like a Butcher matrix"},
       {"t.py",
        "A = [[0, 0, 0], [1/2, 0, 0], [1/2, 1/2, 0]]\nH = [[1/4, 0, 0], [0, 1/4, 0], [1/3, 1/3, "
        "1/3]]",
        "the last row of 'H' may be them"}});
}

TEST(Forms, OneTableShowsHowTheOthersAreKept) {
  const std::vector<Pasted> files{
      {"t.cpp",
       "T euler = {{}, {}, {1.}, 1};\nT kutta = {{.5, 1}, {{.5}, {-1, 2}}, {1./6, 2./3, 1./6}, 3};",
       "euler:1 kutta:3 "},
      {"t.jl",
       "euler(T) = RK(zeros(T, 1, 1), T[1])\nfunction kutta(T)\nA = T[0 0 0; 1/2 0 0; -1 2 "
       "0]\nRK(A, T[1/6, 2/3, 1/6])\nend",
       "euler:1 kutta:3 "},
      {"t.m", "T = [0 0; 0 1]; show(T, 'euler');\nT = [0 0 0; 1 1 0; 0 .5 .5]; show(T, 'heun');",
       "euler:1 heun:2 "},
      {"t.m", "switch k\ncase 1\nA = [0 0; 1 0]; b = [0 1];\ncase 2\nA = 1; b = 1;\nend",
       "1:2 2:1 "},
      {"t.py",
       "def kutta():\n  M = " + kutta_rows + "\n  w = " + kutta_weights +
           "\ndef wrong():\n  M = [[5, 0], [7, 0]]\n  w = [2, 3]",
       "kutta:3 wrong:2 "},
      {"t.py",
       "def kutta():\n  M = " + kutta_rows + "\n  w = " + kutta_weights +
           "\ndef any(x):\n  M = [[x, 0], [x, x]]\n  w = [x, x]",
       "kutta:3 any:unread "},
      {"t.jl",
       "function heun()\na = [0 0; 1 0]; b = [.5, .5]; c = [0, 1]\nend\nfunction gauss()\nc = [.2, "
       ".8]; a = solve(c); b = a[2, :]\nend",
       "heun:2 gauss:unread "},
      {"t.cpp",
       "template <> struct T<1, 0> { M f() { M a = {{0}}; return a; } V g() { V b = {1}; return b; "
       "} };\ntemplate <> struct T<2, 0> { M f() { M a = {{0}, {1}}; return a; } V g() { V b = "
       "{.5, .5}; return b; } };",
       "1,0:1 2,0:2 "},
      {"t.jl", "tableau = ButcherTableau([0 0 0; 1 1 0; 2 .5 .5])", "tableau:2 "},
      {"t.py", "one2A = [[.5]]; one2b = [1]; one2A_hat = [[0]]; one2b_hat = [1]",
       "one2:1 one2_hat:1 "},
      {"t.py", "A = [[0, 0], [1, 0]]; At = [[.5, 0], [0, .5]]; b = [.5, .5]; ct = [.5, .5]",
       "A:2 At:2 "}};
  for (const auto& [file, text, expected] : files)
    EXPECT_EQ(contents_of(file, text), expected) << text;
}

TEST(Forms, AnAdditivePairMayShareItsWeights) {
  const std::string text =
      "a_one = " + kutta_rows +
      "\na_two = [[0, 0, 0], [1/4, 1/4, 0], [0, 1, 0]]\nhigh = " + kutta_weights +
      "\nlow = [1/4, 1/2, 1/4]";
  for (const FoundTable& found : read_pasted_tables(text, "t.py"))
    EXPECT_TRUE(spelt_out(found.table.value()).ends_with("b 1/6 2/3 1/6|e 1/4 1/2 1/4"));
  EXPECT_EQ(contents_of("t.py", text + "\nother = [1/6, 2/3, 1/6]"), "one:unread two:unread ");
}

TEST(Forms, ArgumentsKeepTheRolesThatTheOthersGiveThem) {
  const std::string right = " = RK(" + kutta_rows + ", " + kutta_weights + ", [0, 1/2, 1])\n";
  const std::string swapped =
      "wrong = RK(" + kutta_rows + ", [0, 1/2, 1], " + kutta_weights + ")\n";
  EXPECT_EQ(contents_of("t.py", swapped + "one" + right + "two" + right),
            "wrong:unread one:3 two:3 ");
  EXPECT_EQ(contents_of("t.py", "one" + right + "mid = Implicit([[1/2]], [1/2], [1/2])"),
            "one:3 mid:unread ");
  EXPECT_EQ(
      contents_of(
          "t.py",
          "class Heun:\n  A = [[0, 0], [1, 0]]\n  b = [.5, .5]\nclass Other(Heun):\n  c = [0, .7]"),
      "Heun:2 Other:unread ");
}

TEST(Forms, AClassMayHoldItsPartsApart) {
  const std::string text =
      "impl Table for Mid { const A: M = [[0., 0.], [.5, 0.]]; const B: V = [0., 1.]; }\n"
      "impl Table for Heun { const A: M = [[0., 0.], [1., 0.]]; const B: V = [.5, .5]; }\n"
      "impl Pair for Heun { const E: V = [.5, -.5]; }";
  const std::vector<FoundTable> found = read_pasted_tables(text, "t.rs");
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(spelt_out(found[0].table.value()), "0 0|.5 0|b 0 1");
  EXPECT_EQ(spelt_out(found[1].table.value()), "0 0|1 0|b .5 .5|err .5 -.5");
}

TEST(Forms, ASlipInTwoNodesIsSeenByTheirPlace) {
  const std::string text = "mid = RK([[0, 0], [1/2, 0]], [0, 1], [0, 1])\nkutta = RK(" +
                           kutta_rows + ", " + kutta_weights + ", [0, 1/2, 1])";
  EXPECT_EQ(spelt_out(*read_pasted_tables(text, "t.py")[0].table), "0 0|1/2 0|b 0 1|c 0 1");
}

TEST(Forms, WhatIsNoTableIsNotListed) {
  const std::string table = "A = " + kutta_rows + "\nb = " + kutta_weights + "\n";
  for (const char* other :
       {"P = [[1, -5/6, 0], [0, 2/3, 0], [0, 0, 1/6]]",
        "J = np.block([[M[0], M[1]], [M[2], M[3]]])",
        "def f(n):\n  a = cross(n, [1.0, 0, 0])\n  b = cross(n, a)",
        "t = Tableau(A=A, b=b, a_predictor=([1], [1, 0]))",
        "T = zeros((4, 4))\nT[:3, 1:] = A\nT[:3, 0] = [0, 1/2, 1]\nT[3, 1:] = b"})
    EXPECT_TRUE(contents_of("t.py", table + other).ends_with(":3 "))
        << other << contents_of("t.py", table + other);
}

TEST(Languages, HaveTheirOwnWaysToMakeAnArray) {
  const std::string heun = "0 0|1 0|b .5 .5";
  expect_tables({
      {"t.py",
       "A = [[0, 0], [1, 0]]\nb = [x / 2 for x in [1, 1]]\nc = [sum(r) for r in A]\ne = [b[i] - "
       "c[i] for i in range(2)]",
       "0 0|1 0|b 1/2 1/2|c _ 1|err 1/2-0 1/2-1"},
      {"t.py", "A = np.vstack(([0, 0], [1, 0]))\nb = np.append([.5], .5)\nc = A @ np.ones(2)",
       heun + "|c _ 1"},
      {"t.cpp", "void f() { t.a.at(1).at(0) = 1; t.b = {.5, .5}; }", "|1|b .5 .5"},
      {"t.cpp", "double K::a[2][2] = {{0, 0}, {1, 0}}, K::b[2] = {.5, .5};\nK::K() {}", heun},
      {"t.jl", "R = eltype(y)\nt = Tableau{R}(R[0 0; 1 0], [.5, .5])", heun},
      {"t.f90",
       "real(8) a(2,2), b(2)\nif (x) a(:,:) = 0\nselect case (s)\ncase (1)\nb(1) = 1\ncase "
       "(2)\na(2,1) = 1; b = [.5d0, .5d0]\nend select",
       "|1|b .5 .5"},
      {"t.jl", "const a21, b1, b2 = 1, .5, .5", "|1|b .5 .5"},
      {"t.jl", "function f(p::Type{<:Real})\nA = [0 0; 1 0]\nA = A .|> p\nb = [.5, .5]\nend", heun},
      {"t.py", "a21 = 1; b21 = .5; b22 = .5", "|1|b .5 .5"},
      {"t.py", "(a21, b1, b2) = (1, .5, .5)", "|1|b .5 .5"},
      {"t.jl", "R = Float64\nA = @big R[0 0; 1 0]\nb = fill(.5, 2)\nc = sum(eachcol(A))",
       heun + "|c _ 1"},
      {"t.jl", "function f(::Type{P} = Float64, h = 1)\nA = typeof(h)[cospi(1/3);;]\nb = P[1]\nend",
       "cos(pi*(1/3))|b 1"},
      {"t.m", "A = [0 0; 1 0]; b = [.5 .5]; c = A * ones(2, 1);", heun + "|c _ 1"},
      {"t.rs", "fn f() { let mut a = M::zeros(2, 2); a[(1, 0)] = 1.; let b = Box::new([.5, .5]); }",
       "|1|b .5 .5"},
      {"t.rs",
       "fn f() { let a = [[0., 0.], [1., 0.]]; let b = [.5, .5]; let a = a.map(|r| r.map(|x| "
       "T::from_f64(x).unwrap())); }",
       heun},
      {"t.rs",
       "const T: Table = Table {\n a: Array2::from_shape_vec((s, s), vec![0., 0., 1., "
       "0.]).unwrap(), b: SVector::<f64, 2>::new(.5, .5), k: if x { f(); 1 } else { 2 } };",
       heun},
      {"t.rs",
       "fn f() { let a = DMatrix::from_row_slice(2, 2, &[0., 0., 1., 0.]); let b = "
       "V::from_vec(vec![.5, .5]); }",
       heun},
      {"t.go", "const a21, b1, b2 = 1., .5, .5\nfunc f() {\n  add(y, a21, k)\n}", "|1|b .5 .5"},
      {"t.go", "const a21 float64 = 1\nvar b []float64 = []float64{.5, .5}", "|1|b .5 .5"},
      {"t.cpp",
       "template <typename Coeff> void f() { A = mat(2, 2, fill::zeros); A(1, 0) = Coeff(1); *b = "
       "{.5, .5}; }",
       "|1|b .5 .5"},
      {"t.f90",
       "real(8) :: a(2,2)\na = reshape([0, 0, 1, 0], shape(a), order=[2,1])\nb = [.5d0, .5d0]",
       heun},
      {"t.f90",
       "subroutine f\nreal(8) a(2,2), b(2)\ncommon /t/ a, b\na(2,1) = 1; b = [.5d0, "
       ".5d0]\nend\nsubroutine g\nreal(8) a(2,2), b(2)\ncommon /t/ a, b\ny = b(1)\nend",
       "|1|b .5 .5"},
  });
  const std::string shared =
      "subroutine f\nreal(8) a(2,2), b(2)\ncommon /t/ a, b\na(2,1) = 1; b = [.5d0, "
      ".5d0]\nend\nsubroutine g\n";
  expect_refusals({
      {"t.f90", shared + "real(8) a(2,2), b(2)\ncommon /t/ a, b\nb(1) = 1\nend", "may be changed"},
      {"t.f90", shared + "real(8) a(2,3), b(2)\ncommon /t/ a, b\nend", "may be changed"},
      {"t.f90", shared + "dimension a(2,2), b(2)\ncommon /t/ a, b\nend", "may be changed"},
      {"t.f90", shared + "common /t/\nend", "may be changed"},
      {"t.f90", shared + "common /t/ x(6)\nx(5) = 1\nend", "may be changed"},
      {"t.py", "A = [[0, 0], [1, 0]]\nb = [x for x in [.5, .5, 1] if x < 1]", "cannot read 'b'"},
      {"t.py", "A = {1: [1], 0: []}\nb = [.5, .5]", "its keys do not count"},
      {"t.f90", "real(8) a(2,2), b(2)\na(2,1) = 1; b = [.5d0, .5d0]\nif (x) a(:,:) = 0",
       "may be changed"},
      {"t.py", "t = T(beta=[f([1/2]), f([0, 3/4])], c_sol=[2/9, 1/3, 4/9])", "cannot read 'beta'"},
      {"t.jl", "butcher = [0 0 0; 1 1 0; 0 .5 .5]\nbutcher = butcher |> f",
       "cannot read 'butcher'"},
      {"t.m", "A = [0 0; 1 0]; b = [.5 .5]; c = A * [1; 2];", "cannot read 'c'"},
      {"t.rs", "fn f() { let a = [[0., 0.], [1., 0.]]; let b = [.5, .5]; let a = a.map(g); }",
       "cannot read 'a'"},
      {"t.cpp", "void f() { A = {{0}, {1}}; b = vec(2); b(0) = 1; }", "cannot read 'b'"},
  });
}

TEST(Layouts, NoPartIsPassedOverForANumberThatIsNotFinite) {
  const std::string table = "A = " + kutta_rows + "\nb = " + kutta_weights;
  expect_refusals({
      {"t.py", "t = RK(" + kutta_rows + ", " + kutta_weights + ", [0, 0/0, 1])", "not finite"},
      {"t.py", table + "\nlow = [0, 1, 0/0]", "not finite"},
      {"t.py", table + "\nts = [0, 1/0, 1]", "not finite"},
  });
}

}  // namespace
}  // namespace clausius::detail
