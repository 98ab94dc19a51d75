// Whole files: several tables, and the forms in which libraries keep them.
#include "clausius/files/pasted_test.hpp"

namespace clausius::detail {
namespace {

TEST(SeveralTables, AreToldApartByWhatHoldsThem) {
  const std::string both = "euler:1 heun:2 ";
  const std::vector<Pasted> files{
      {"t.py",
       "class euler:\n  def __init__(self):\n    self.A = [[0]]\n    self.b = [1]\nclass heun:\n  "
       "def __init__(self):\n    self.A = [[0, 0], [1, 0]]\n    self.b = [.5, .5]",
       both},
      {"t.py",
       "def f(m):\n  if m == 'euler':\n    A = [[0]]; b = [1]\n  elif m == 'heun':\n    A = [[0, "
       "0], [1, 0]]; b = [.5, .5]\n  else:\n    raise E\n  return A, b",
       both},
      {"t.py",
       "A = [[0]]\nb = [1]\nRK['euler'] = Method(A, b)\nA = [[0, 0], [1, 0]]\nb = [.5, "
       ".5]\nRK['heun'] = Method(A, b)",
       both},
      {"t.py", "euler_A = [[0]]\neuler_b = [1]\nA_heun = [[0, 0], [1, 0]]\nb_heun = [.5, .5]",
       both},
      {"t.json",
       R"({"euler": {"A": [[0]], "b": [1]}, "heun": {"A": [[0, 0], [1, 0]], "b": [0.5, 0.5]}})",
       both},
      {"t.json",
       R"([{"name": "euler", "A": [[0]], "b": [1]}, {"A": [[], [1]], "b": [0.5, 0.5], "name": "heun"}])",
       both},
      {"t.m",
       "function [A, b] = f(m)\nswitch m\ncase 'euler'\nA = [0 0; 0 0]; b = [1 0];\ncase 'heun'\nA "
       "= [0 0; 1 0]; b = [.5 .5];\notherwise\nerror('no');\nend\nend",
       "euler:2 heun:2 "},
      {"t.m", "one.A = [0 0; 1 0]; one.b = [0 1];\ntwo = struct('A', [0 0; 1 0], 'b', [.5 .5]);",
       "one:2 two:2 "},
      {"t.f90",
       "subroutine f(m, a, b)\nreal(8) a(2,2), b(2)\na = 0\nb = 0\nselect case (m)\ncase "
       "(euler)\na(1,1) = 0; b(1) = 1\ncase (heun)\na(2,1) = 1; b(1) = .5d0; b(2) = .5d0\nend "
       "select\nend",
       both},
      {"t.c",
       "void f() {\n{ const double A[1][1] = {{0}}, b[1] = {1}; Register(EULER, A, b); }\n{ const "
       "double A[2][2] = {{0}, {1}}, b[2] = {.5, .5}; Register(HEUN, A, b); }\n}",
       "EULER:1 HEUN:2 "},
      {"t.c",
       "TABLE(euler, { T* B = make(); B->A[0][0] = 0; B->b[0] = 1; return B; })\nTABLE(heun, { T* "
       "B = make(); B->A[1][0] = 1; B->b[0] = B->b[1] = .5; return B; })",
       both},
      {"t.c",
       "const T euler = {.a = {{0}}, .b = {1}};\nconst T heun = {.a = {{0}, {1}}, .b = {.5, .5}};",
       both},
      {"t.cpp",
       "const double euler::a[1][1] = {{0}}, euler::b[] = {1};\nconst double heun::a[] = {1}, "
       "heun::b[] = {.5, .5}, heun::c[] = {1};",
       both},
      {"t.go",
       "func euler() T {\n  return T{A: [][]float64{{0}}, B: []float64{1}}\n}\nfunc heun() T {\n  "
       "a := [][]float64{{}, {1}}\n  b := []float64{.5, .5}\n  return T{a, b}\n}",
       both},
      {"t.md", "euler\n\n| 0 | 0 |\n| | 1 |\n\nheun\n\n| 0 | | |\n| 1 | 1 | |\n| | 1/2 | 1/2 |",
       both},
      {"t.c",
       "void f() { switch (m) { case euler: t->a[0][0] = 0; t->b[0] = 1; break; case heun: "
       "t->a[1][0] = 1; t->b[1] = 1; break; } t->b[0] *= 2; }",
       "euler:unread heun:unread "}};
  for (const auto& [file, text, expected] : files)
    EXPECT_EQ(contents_of(file, text), expected) << text;
}

TEST(SeveralTables, WhatLooksLikeOneIsNotPassedOver) {
  const std::string heun = "A = [[0, 0], [1, 0]]\nb = [.5, .5]\n";
  EXPECT_EQ(contents_of("t.py", heun + "M = [[0, 0], [2, 0]]"), "t:2 M:unread ");
  EXPECT_EQ(contents_of("t.py", heun + "x = Tableau([[], [2]], [0, 3])"), "t:2 x:unread ");
  EXPECT_EQ(contents_of("t.py", heun + "x = ([[1, 2], [3, 4]], [.25, .75])"), "t:2 x:unread ");
  EXPECT_EQ(contents_of("t.py", heun + "def f(t):\n  t.a.append(g())\n  t.b.append(1)"),
            "t:2 f:unread ");
  EXPECT_EQ(contents_of("t.py", heun + "def f():\n  A = [[0, 0], [g(), 0]]\n  b = [0, 1]"),
            "t:2 f:unread ");
  EXPECT_EQ(
      contents_of("t.py",
                  heun + "J = [[1, 2], [3, 4]]\ny0 = [2, 0]\ndef f(a, b):\n  a = g(b)\n  b = h(a)"),
      "t:2 ");
  const std::string kutta = "A = [[0, 0, 0], [.5, 0, 0], [-1, 2, 0]]\n";
  expect_tables(
      {{"t.py", kutta + "b = [1, 4, 1]\ncs = [0, .5, 2]", "0 0 0|.5 0 0|-1 2 0|b 1 4 1|c 0 .5 2"}});
  expect_refusals(
      {{"t.py", kutta + "b = [1, 4, 1]\nc = nodes()", "cannot read 'c'"},
       {"t.py", kutta + "b = [1, 4, 1]\nc = [0, .5, 1]\ncs = [0, .5, 2]", "looks like the nodes"},
       {"t.py", "A = [[0, 0, 0], [2/3, 0, 0], [1/4, 3/4, 0]]\nw = [1/4, 1/2, 1/4]",
        "may be the weights"},
       {"t.py", "M = [[0, 0], [1, 0]]\ngamma = [[1, 2], [3, 4]]\nw = [.5, .5]",
        "a second matrix"}});
}

TEST(SeveralTables, ASlipDoesNotHideAPart) {
  const std::string heun = "one = [0 0 0; 1 1 0; 0 .5 .5];\n";
  EXPECT_EQ(contents_of("t.m", heun + "two = [0 0 0; .6 .5 0; 0 0 1];"), "one:2 two:unread ");
  EXPECT_EQ(contents_of("t.m", heun + "two = [0 0 0; .5 .5 0; 0 0 2];"), "one:2 two:unread ");
  const std::string rows = "[[0, 0, 0], [.5, 0, 0], [-1, 2, 0]]";
  const std::string kutta = "0 0 0|.5 0 0|-1 2 0|b 1/6 2/3 1/6";
  expect_tables(
      {{"t.py", "t = RK(" + rows + ", [1/6, 2/3, 1/6], c=[0, .5, 1])", kutta + "|c 0 .5 1"},
       {"t.m", "A = [0 0; 1 0]; b = [.5 .5]; d1 = 3; d2 = 4;", "0 0|1 0|b .5 .5"},
       {"t.py", "t = RK([[5/12, -1/12], [3/4, 1/4]], [3/4, 3/4], [1/3, 1])",
        "5/12 -1/12|3/4 1/4|b 3/4 3/4|c 1/3 1"},
       {"t.py", "t = RK(" + rows + ", [1/6, 2/3, 1/6], c=[0, 3, 4])", kutta + "|c 0 3 4"},
       {"t.py", "A = [[0, 0, 0], [2/3, 0, 0], [1/4, 3/4, 0]]\nbt = [-1/4, 3/4, 0]",
        "0 0 0|2/3 0 0|1/4 3/4 0|b -1/4 3/4 0"}});
  expect_refusals({{"t.py", "t = RK(" + rows + ", [1/6, 2/3, 1/6], [0, 2, 0])", "a wrong sum"}});
}

TEST(SeveralTables, OneIsChosenByAPartOfItsName) {
  const std::string text =
      "def rk(): A = [[0]]; b = [1]\ndef RK_fast(): A = [[0, 0], [1, 0]]; b = [0, 1]\ndef "
      "rk_slow(): A = [[0]]; b = f()\ndef rk(): A = [[0, 0], [1, 0]]; b = [0, 1]";
  EXPECT_EQ(contents_of("t.py", text, "RK"), "rk:1 rk:2 ");
  EXPECT_EQ(contents_of("t.py", text, "RK:4"), "rk:2 ");
  EXPECT_EQ(contents_of("t.py", text, "FAST"), "RK_fast:2 ");
  EXPECT_EQ(contents_of("t.py", text, "slow"), "rk_slow:unread ");
  EXPECT_NE(contents_of("t.py", text, "rk_").find("may mean"), std::string::npos);
  EXPECT_NE(contents_of("t.py", text, "rk_fest").find("RK_fast"), std::string::npos);
}

TEST(LibraryForms, AreRead) {
  const std::string heun = "0 0|1 0|b .5 .5";
  expect_tables({
      {"t.f90", "real(8) :: a(2,2) = reshape([0d0, 1d0, 0d0, 0d0], [2,2]), b(2) = [.5d0, .5d0]",
       heun},
      {"t.f90", "a = reshape([real(8) :: 0, 0, 1, 0], shape=[2,2], order=[2,1])\nb = [.5d0, .5d0]",
       heun},
      {"t.f90", "real(8), dimension(0:1) :: b = [.5d0, .5d0]\na(1,0) = 2*b(0)", "|2*.5|b .5 .5"},
      {"t.py", "a21, b1, b2 = 1, .5, .5", "|1|b .5 .5"},
      {"t.py",
       "A = np.array([0, 0, 1, 0]).reshape(2, 2)\nb = np.array([.5, .5])\nc = A.sum(axis=1)\nbhat "
       "= np.array([1, 0])\n",
       heun + "|c _ 1|e 1 0"},
      {"t.py",
       "N = 2\nA = np.zeros((N + 2, N + 2))\nA[1, 0] = 1\nA[2, :2] = [.5, .5]\nA[3, 0] = 7\nb = "
       "A[N, :N]\nE = np.zeros(N + 1)\nE[:-1] = b.copy()\nE[0] -= 1",
       "|1|.5 .5|b .5 .5 _|err .5-1 .5 _"},
      {"t.java",
       "class Heun { double[] getC() { return new double[] {1}; } double[][] getA() { return new "
       "double[][] {{1}}; } double[] getB() { return new double[] {.5, .5}; } static final double "
       "E1 = -.5, E2 = .5; }",
       "|1|b .5 .5|c _ 1|err -.5 .5"},
      {"t.rs",
       "fn f() -> T { let mut a = [[0.0; 2]; 2]; a[1][0] = 4f64.sqrt(); let b = "
       "vec![T::from(0.5).unwrap(), 1 as f64 / 2.]; T::new(&a, &b) }",
       "|sqrt(4)|b 0.5 1/2"},
      {"t.c",
       "ah[] = {.5, 1, 1}; b3[] = {-1, 2}; b4[] = {0, 1, 0}; c1 = 0; c4 = 1; ec[] = {0, 1, 0, 0, "
       "-1};",
       "|.5|-1 2|0 1 0|b 0 _ _ 1|c _ .5 1 1|err 1 0 0 -1"},
      {"t.c", "double A[2][2] = {{0}, {1}}, b[2] = {.5, .5}, c[2] = {0};", "0|1|b .5 .5|c 0 0"},
  });
}

TEST(LibraryForms, ArraysAreFilledInOtherWays) {
  const std::string heun = "|1|b .5 .5";
  expect_tables({
      {"t.py", "A = [[]]\nA.append([1])\nb = []\nb.append(.5)\nb.append(.5)", heun},
      {"t.cpp", "void f() { A << 0, 0, 1, 0; b << .5, .5; }", "0 0|1 0|b .5 .5"},
      {"t.cpp", "struct T { T() : a21(1), b1{.5} {} const double a21, b1, b2 = .5; };", heun},
      {"t.cpp", "void f() { M<int, Real> a(2, 2); a(1, 0) = as<Real>(T::one()) / 2; b(1) = 1; }",
       "|1/2|b _ 1"},
      {"t.c", "#define Q(x, y) (x / y)\na21 = Q(1, 1), b1 = Q(1., 2), b2 = Q(1 + 1., 2);",
       "|1/1|b 1/2 1+1/2"},
      {"t.go", "const (\n  a21 = 1\n  b1 = .5\n  b2 = .5\n)", heun},
      {"t.f90", "real(8) a(2,2), b(2)\ndata a /0, 1, 2*0/, (b(i), i = 1, 2) /2*.5d0/",
       "_ 0|1 0|b .5 .5"},
      {"t.m", "A = [zeros(1, 2); 1, zeros(1, 1)]; b = ones(1, 2) / 2;", "|1|b 1/2 1/2"},
      {"t.py", "a21 = math.cos(math.pi / 3)\nb2 = 1", "|cos(pi/3)|b _ 1"},
      {"t.cpp", "a21 = std::numbers::sqrt3 / M_SQRT2, b2 = 1;", "|sqrt(3)/sqrt(2)|b _ 1"},
      {"t.cpp", "array<array<double, 2>, 2> a = {{{{0, 0}}, {{1, 0}}}}; double b[] = {.5, .5};",
       "0 0|1 0|b .5 .5"},
      {"t.go", "a := [][]float64{nil, {1}}\nb := []float64{.5, .5}", heun},
      {"t.c", "double a21 = 1, b1 = .5, b2 = .5;\nvoid g() { (*f)(x + a21 * h); }", heun},
      {"t.m", "A = diag([.5 1], -1); b = [0 1 0];", "|.5|_ 1|b 0 1 0"},
      {"t.py", "A = [[0] * 2, [1] + [0]]\nb = [.5] * 2", "0 0|1 0|b .5 .5"},
      {"t.jl", "g = 1/2√2\nA = [0 0; 2g 0]\nb = SVector{2,T}(0, 1)",
       "0 0|2*(1/(2*sqrt(2))) 0|b 0 1"},
      {"t.rs", "let t = T { a: Matrix2::new(0., 0., 1., 0.), b: Vector2::new(.5, .5) };",
       "0 0|1 0|b .5 .5"},
      {"t.cs", "class T { public double[][] GetA() => [[], [1]]; public double[] B => [.5, .5]; }",
       heun},
      {"t.m", "AE = [0 0; 1 0]; bE = [.5 .5]; bpE = [1 0];", "0 0|1 0|b .5 .5|e 1 0"},
      {"t.c", "#define G (1.0/2)\na21 = 1 - G, b2 = 1;", "|1-1/2|b _ 1"},
      {"t.rs", "const A21: f64 = 1_000.0 / 2_000.0;\nconst B2: f64 = 1.0;", "|1000/2000|b _ 1"},
      {"t.py", "from numpy import array, sqrt\nA = array([[0, 0], [sqrt(4), 0]])\nb = [0, 1]",
       "0 0|sqrt(4) 0|b 0 1"},
      {"t.py", "A = [[0, 0], [1, 0]]\nb0 = [.5, .5]\nb1 = [1, 0]", "0 0|1 0|b .5 .5|e 1 0"},
      {"t.py", "A = [[0, 0], [1, 0]]\nb = [.5, .5]\nb_hat = [.5, -.5]",
       "0 0|1 0|b .5 .5|err .5 -.5"},
      {"t.c", "a12 = .5, a13 = -1, a23 = 2, b3 = 1;", "|.5|-1 2|b _ _ 1"},
  });
}

TEST(LibraryForms, NumbersTellWhatNamesDoNot) {
  const std::string rows = "[[0, 0, 0], [.5, 0, 0], [-1, 2, 0]]";
  const std::string kutta = "0 0 0|.5 0 0|-1 2 0|b 1/6 2/3 1/5";
  expect_tables({
      {"t.py", "K = " + rows + "\nw = [1/6, 2/3, 1/5]\nr = [1, -2, 1]\nt = [0, .5, 1]",
       kutta + "|c 0 .5 1|err 1 -2 1"},
      {"t.py", "t = RK(" + rows + ", [1/6, 2/3, 1/5], [0, .5, 1])", kutta + "|c 0 .5 1"},
      {"t.py", "A = " + rows + "\nb = [[1/6, 2/3, 1/5], [0, 1, 0]]", kutta + "|e 0 1 0"},
      {"t.py", "A = " + rows + "\nb = [1/6, 2/3, 1/5]\nbs = [0, 1.1, 0]", kutta + "|e 0 1.1 0"},
      {"t.py", "A = " + rows + "\nb = [1/6, 2/3, 1/5]\nberr = [0, 1, 0]\nf(b - berr)",
       kutta + "|e 0 1 0"},
      {"t.m", "T = [0 0 0 0; .5 .5 0 0; 1 -1 2 0; 0 1/6 2/3 1/5];", kutta + "|c 0 .5 1"},
      {"t.m", "T = [0 0 0; 1 1 0; 1 .5 .5; 1 1 0];", "0 0|1 0|b .5 .5|c 0 1|e 1 0"},
      {"t.py", "t = RK(" + rows + ", [1/6, 2/3, 1/6], [[0, 1, -5/6], [0, 0, 2/3], [0, 0, 1/6]])",
       "0 0 0|.5 0 0|-1 2 0|b 1/6 2/3 1/6"},
      {"t.py", "a = [.5, -1, 2]\nb = [1/6, 2/3, 1/6]", "|.5|-1 2|b 1/6 2/3 1/6"},
  });
}

TEST(LibraryForms, ATableWithoutANameIsReadOrListed) {
  const std::string right = "A = [[0, 0], [1, 0]]\nb = [.5, .5]\n";
  expect_tables({{"t.py", "g = .25\nt = RK([[g, 0], [.5, g]], [.5, .5])", ".25 0|.5 .25|b .5 .5"},
                 {"t.py", "t = RK([[0, 0, 0], [.25, .25, 0], [.25, .5, .25]], [0, .5, 1])",
                  "0 0 0|.25 .25 0|.25 .5 .25|b .25 .5 .25|c 0 .5 1"}});
  expect_refusals({{"t.py", right + "t = RK([[g, 0], [.5, g]], [.5, .5])", ":3: 'g' is neither"},
                   {"t.py", right + "t = RK([3, -1, 5], [1/6, 2/3, 1/6])",
                    ":3: item 1 of 2 in line 3 is not made of rows"},
                   {"t.py", right + "def f():\n    bhats = [.1, -.2]", "looks like weights"}});
}

TEST(LibraryForms, SayWhichReadingsWereTaken) {
  EXPECT_EQ(
      read_pasted_table("c1 = .5\na21 = .5\na32 = 1\nbtilde1 = 1\nbtilde2 = -1", "t.jl").understood,
      "3 stages, explicit, first index 1; a is 'a21' etc., b is its last row, c is 'c1' etc. from "
      "the second stage on, error weights are 'btilde1' etc.; row sums serve as the nodes of stage "
      "3");
}

}  // namespace
}  // namespace clausius::detail
