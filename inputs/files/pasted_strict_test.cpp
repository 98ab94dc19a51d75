// A right table, and a statement that changes it: no spelling of that may be passed over.
#include "clausius/files/pasted_test.hpp"

namespace clausius::detail {
namespace {

struct Setting {
  std::string file, before, after;
};

std::string outcome_of(const Setting& setting, const std::string& statement) {
  try {
    return spelt_out(
        read_pasted_table(setting.before + statement + "\n" + setting.after, setting.file));
  } catch (const InputError& error) {
    return error.what();
  }
}

void expect_noticed(const Setting& setting, const std::vector<std::string>& changes,
                    const std::vector<std::string>& uses) {
  const std::string right = outcome_of(setting, "");
  ASSERT_FALSE(right.starts_with(setting.file)) << right;
  for (const std::string& change : changes) EXPECT_NE(outcome_of(setting, change), right) << change;
  for (const std::string& use : uses) EXPECT_EQ(outcome_of(setting, use), right) << use;
}

TEST(StrictReading, Python) {
  expect_noticed(
      {"t.py", "import numpy as np\nA = np.array([[0, 0], [2/3, 0]])\nb = np.array([1/4, 3/4])\n",
       ""},
      {"b **= 2",
       "b //= 2",
       "b @= M",
       "b[:] = b[::-1]",
       "b = b[::-1]",
       "b.sort()",
       "x = b.pop()",
       "del b[0]",
       "np.fill_diagonal(A, 1)",
       "x = np.multiply(b, 2, out=b)",
       "A.T[0][1] = 1",
       "A.flat[2] = 1",
       "A = A.T",
       "b, x = x, b",
       "b[0], b[1] = b[1], b[0]",
       "(b := x)",
       "d = b\nd[0] = 1",
       "d = b\nd *= 2",
       "row = A[1]\nrow[0] = 1",
       "v = b.view()\nv[0] = 1",
       "v = np.asarray(b)\nv[0] = 1",
       "t = (A, b)\nt[1][0] = 1",
       "for row in A:\n    row[0] = 1",
       "for b in others: pass",
       "for i in range(2):\n    b[i] *= 2",
       "if x: b[0] = 1",
       "if x:\n    b = [1, 0]",
       "try:\n    b[0] = 1\nexcept E:\n    pass",
       "[r.fill(1) for r in A]",
       "def f(v):\n    v[0] = 1\nf(b)",
       "def f(u, v):\n    g(v)\ndef g(w):\n    w += 1\nx = f(1, v=b)",
       "def f():\n    global b\n    b = 1",
       "def f():\n    b[0] = 1",
       "x = tweak(b)",
       "def f():\n    return b\nv = f()\nv[0] = 1",
       "from other import b",
       "from other import *",
       "import other as b",
       "with open(f) as b:\n    pass",
       "exec('b[0] = 1')",
       "globals()['b'][0] = 1",
       "b = b.astype(int)",
       "b = np.float32(b) * 3",
       "class X:\n    b[0] = 1",
       "x = 1; b[0] = x",
       "def b(): pass",
       "f = lambda v: v.fill(0)\nf(b)",
       "x = {'k': b}\nx['k'][0] = 1"},
      {"print(A, b)", "n = len(b)\nn += 1", "y = y + h * b @ k", "y = np.dot(b, k)\ny[0] = 1",
       "x = b[0]\nx += 1", "w = b.copy()\nw *= 2", "assert abs(b.sum() - 1) < 1e-9",
       "def step(A, b, k):\n    k[0] = A[1][0] * b[0]\nstep(A, b, k)", "def f():\n    b = 1",
       "for i, w in enumerate(b):\n    y += w * k[i]", "t = Tableau(A, b)", "t = Tableau(A=A, b=b)",
       "s = A.shape[0]", "'''\nb[0] = 1\n'''", "if b[0] > 0:\n    pass", "methods['x'] = (A, b)"});
}

TEST(StrictReading, C) {
  expect_noticed(
      {"t.cpp", "double A[2][2], b[2] = {0.25, 0.75};\nvoid fill(void) {\n  A[1][0] = 2.0/3;\n",
       "}\n"},
      {"b[0]++;",
       "x = --b[0];",
       "(*f)(b);",
       "(*f)(b + 1);",
       "*b = 1;",
       "*(b + 1) = 1;",
       "0[b] = 1;",
       "memset(b, 0, 8);",
       "int e = scale(b);",
       "std::swap(b[0], b[1]);",
       "std::reverse(b, b + 2);",
       "scanf(f, &b[0]);",
       "std::cin >> b[0];",
       "double *p = b; p[0] = 1;",
       "double *p = b + 1; *p = 1;",
       "double *p; p = &b[0]; *p = 1;",
       "double &r = b[0]; r = 1;",
       "double (*p)[2] = A; p[1][0] = 1;",
       "*p = b; (*p)[0] = 1;",
       "for (auto& x : b) x = 1;",
       "if (x) b[0] = 1;",
       "if (x) {} else b[0] = 1;",
       "while (x) { A[1][1] = 1; }",
       "x && (b[0] = 1);",
       "x ? b[0] = 1 : 0;",
       "f(b[0] = 1);",
       "x = 1, b[0] = 1;",
       "x = b[0] = 1;",
       "again: b[0] = 1;",
       "\n#ifdef X\nb[0] = 1;\n#endif",
       "\n#if 0\n#else\nb[0] = 1;\n#endif",
       "}\nvoid g() { b[0] = 1;",
       "\n#define SET(v) v[0] = 1\nSET(b);",
       "\n#define FIX b[0] = 1\nFIX;",
       "\n#define w b\nw[0] = 1;",
       "}\nvoid g(double* v) { v[0] = 1; }\nvoid h() { g(b);",
       "}\nvoid g(double& v) { v = 1; }\nvoid h() { g(b[0]);",
       "auto g = [&] { b[0] = 1; };",
       "switch (x) { case 1: b[0] = 1; }"},
      {"y = y + h * b[0] * k;", "printf(f, b[0]);", "double x = b[0]; x = 2;", "std::cout << b[0];",
       "\n#if 0\nb[0] = 1;\n#endif", "// so \\\nb[0] = 1;", "}\nvoid g(double* b) { b[0] = 1;",
       "{ int b = 1; b++; }", "for (int b = 0; b < 2; ++b) y += b;", "y = pow(b[0], 2);",
       "}\ndouble g(double* v, double* w) { w[0] = 1; return v[0]; }\nvoid h() { g(b, y);"});
}

TEST(StrictReading, Go) {
  expect_noticed(
      {"t.go", "func f() {\na := [][]float64{nil, {1}}\nb := []float64{.5, .5}\n", "}"},
      {"for i := range b {\nb[i] = 1\n}", "for _, row := range a {\nrow[0] = 2\n}",
       "for _, b[0] = range x {\n}"},
      {"for i := range b {\ny += b[i] * k[i]\n}", "for _, w := range b {\ny += w * h\n}"});
}

TEST(StrictReading, Fortran) {
  expect_noticed(
      {"t.f90",
       "subroutine fill(a, b)\nreal(8) :: a(2,2), b(2)\na = 0\na(2,1) = 2d0/3\nb = [0.25d0, "
       "0.75d0]\n",
       "end subroutine\n"},
      {"call scale(b)", "call scale(b(1))", "read(*,*) b", "if (x) b(1) = 1", "where (b > 0) b = 1",
       "forall (i=1:2) b(i) = 1", "do i = 1, 2\nb(i) = 1\nend do", "b = 1", "a = transpose(a)",
       "B(2:1:-1) = b", "p => b\np = 0", "associate (v => b)\nv = 0\nend associate",
       "if (x) then\nb(1) = 1\nend if", "k = 0.25d0\nb(1) = k", "x = 0.1\nb(1) = x + 0.15d0",
       "call g(b)\ncontains\nsubroutine g(v)\nv = 0\nend subroutine"},
      {"y = y + h*b(1)*k(i)", "write(*,*) b", "print *, a(2,1)", "if (b(1) /= 0) y = 1",
       "x = sum(b)", "end subroutine\nsubroutine g(b)\nb(1) = 1"});
}

TEST(StrictReading, JuliaAndMatlab) {
  expect_noticed(
      {"t.jl", "function f(T)\nA = [0 0; 2//3 0]\nb = [1//4, 3//4]\n", "Tableau(A, b)\nend\n"},
      {"reverse!(b)", "x = reverse!(b)", "b .= 0", "b .^= 2", "@. b = 2b", "A = A'",
       "x && (b[1] = 1)", "x && (b = [1, 0])", "v = view(b, 1:2); v .= 0",
       "fill!(view(A, 2, :), 0)", "b[end] = 1", "for i in 1:2 b[i] = 1 end", "if x\nb[1] = 1\nend",
       "g(v) = (v[1] = 1)\ng(b)", "function g()\nb = [1, 0]\nend", "map(1:2) do i\nb[i] = 1\nend"},
      {"A = map(T, A)", "b = T.(b)", "y = g(A, b)", "#= #= =# b[1] = 1 =#",
       "s = \"\nb[1] = 1\n\""});
  expect_noticed({"t.m", "A = [0 0; 2/3 0];\nb = [1/4 3/4];\n", ""},
                 {"A = A.';", "b = fliplr(b);", "b(end) = 1;", "b(3) = 1;", "b(1) = [];",
                  "A(2) = 1;", "[b, x] = deal(x, b);", "if x, b(1) = 1; end", "for b = 1:2\nend",
                  "eval('b(1) = 1');", "load other", "clear b", "x = 1 %{\nb(1) = 1;\n%}"},
                 {"y = step(A, b);", "step(A, b)", "v = b; v(1) = 1;", "b = b';", "b = b(:);",
                  "%{\n%{\n%}\nb(1) = 1;\n%}"});
}

TEST(StrictReading, AViewPassesAChangeOn) {
  const std::string python = "A = np.array([[0, 0], [1/2, 0]])\nb = np.array([0, 1.0])\n";
  const std::string eigen = "Matrix2d A; A << 0, 0, 0.5, 0; Vector2d b; b << 0, 1;\n";
  expect_tables({{"t.py", python + "x = A.to(device).sum()\nkind = type(b)", "0 0|1/2 0|b 0 1"},
                 {"t.cpp", eigen + "x = A.row(1).sum();", "0 0|0.5 0|b 0 1"}});
  expect_refusals({{"t.py", python + "x = A.T.fill(0)", "its method 'fill' may change it"},
                   {"t.py", python + "x = A.to(device)\nx[1, 0] = 1", "through 'x'"},
                   {"t.cpp", eigen + "x = A.row(1).setZero();", "its method 'setZero'"},
                   {"t.cpp", eigen + "auto r = A.row(1); r(0) = 1;", "through 'r'"},
                   {"t.cpp", eigen + "A.row(1) << 1, 0;", ":2:"},
                   {"t.cpp", eigen + "A.col(0) *= 2;", ":2:"}});
}

TEST(StrictReading, AMemberMayBeChangedThroughAnyOwner) {
  expect_noticed(
      {"t.py", "class Ralston(Base):\n    A = [[0, 0], [2/3, 0]]\n    b = [1/4, 3/4]\n", ""},
      {"Ralston.b = x", "Ralston.b[0] = 1", "m = Ralston()\nm.b.reverse()",
       "setattr(Ralston, 'b', x)", "    def f(self):\n        self.b[0] = 1",
       "class Other:\n    def f(self):\n        self.b[0] = 1",
       "class Other(Ralston):\n    b = [1/2, 1/2]"},
      {"class Other:\n    def f(self, b):\n        self.b = b",
       "    def f(self):\n        return self.b[0] * 2"});
}

TEST(StrictReading, AnArrayIsWhatItsDeclarationMakesIt) {
  const std::string kutta = "b[3] = {1./6, 2./3, 1./6};";
  expect_tables(
      {{"t.c", "double A[2][2] = {0, 0, 1}, b[2] = {.5, .5};", "0 0|1|b .5 .5"},
       {"t.cpp", "void f() { MatrixXd A(2, 2); A << 0, 0, 1, 0; VectorXi b(2); b << .5, 1; }",
        "0 0|1 0|b 0 1"},
       {"t.cpp", "struct T { double a[2][2], b[2]; T() : a{{0, 0}, {1, 0}}, b{.5, .5} {} };",
        "0 0|1 0|b .5 .5"},
       {"t.py", "A = [[0, 0], [1, 0]]\nb = [.5, .5]\nx = y = 1", "0 0|1 0|b .5 .5"}});
  const std::string matrix = "void f() { A = {{0}, {1}}; ";
  const std::string halves = " b.push_back(.5); b.push_back(.5); }";
  expect_refusals(
      {{"t.c", "double A[3][3] = {{.5}, {-1, 2}}, " + kutta, "a row too few"},
       {"t.cpp", "void f() { MatrixXd A(3, 3); A << .5, -1, 2; b << 1./6, 2./3, 1./6; }", "'A'"},
       {"t.cpp", matrix + "vector<double> b(2);" + halves, "its length is not known"},
       {"t.f90", "a = reshape([0d0, 0d0, 1d0, 0d0], [2, 2])\nb = [.5d0, .5d0]", "its columns"},
       {"t.cpp", matrix + "b.resize(2);" + halves, "its length is not known"},
       {"t.cpp", "struct T { T() : a{{0}, {1}}, b(2, 0.5) {} };", "constructor is not followed"},
       {"t.cpp", "struct T { T() : g(.5), a21(g), b2(1) {} double a21, b2, g; };", "before 'g'"},
       {"t.py", "A = [[0, 0], [1, 0]]\nb = c = np.zeros(2)\nb[:] = [.5, .5]\nc[1] = 1",
        "may be changed"}});
}

TEST(StrictReading, AConstantIsWhatTheLanguageMakesIt) {
  const std::string weights = "\nb2 = 1;";
  expect_tables({{"t.c", "a21 = 1/2;" + weights, "|0|b _ 1"},
                 {"t.c", "const int g = 1.5;\na21 = g;" + weights, "|1|b _ 1"},
                 {"t.c", "typedef long real;\nreal g = 1.5;\na21 = g;" + weights, "|1|b _ 1"},
                 {"t.c", "double a21 = 0.1f;" + weights, "|0.10000000149011612|b _ 1"},
                 {"t.go", "const den = 2\na21 = 1 / den\nb2 = 1", "|0|b _ 1"},
                 {"t.go", "const (\nden = 2\na21 = 1 / den\nb2 = 1\n)", "|0|b _ 1"},
                 {"t.go", "den := 2\na21 = 1 / den\nb2 = 1", "|0|b _ 1"},
                 {"t.f90", "implicit real*8 (a-h, o-z)\nn = 2\na21 = 1/n\nb2 = 1", "|0|b _ 1"},
                 {"t.f90", "implicit real*8 (a-z)\nn = 2\na21 = 1/n\nb2 = 1", "|1/2|b _ 1"},
                 {"t.c", "float a21 = 0.1f, b2 = 1;", "|0.1|b _ 1"},
                 {"t.py", "g = 1\ng = 2\na21 = g\ng = 3" + weights, "|2|b _ 1"},
                 {"t.py", "A = np.array([[0, 0], [0, 0]])\nA[1, 0] = 3/2\nb = [0, 1]", "|1|b 0 1"},
                 {"t.py", "a21 = np.array(1.5, dtype=int)" + weights, "|1|b _ 1"},
                 {"t.jl", "A = [0 0; 1 0]\nb = [1, 1]\nb .*= .5", "0 0|1 0|b 1*.5 1*.5"},
                 {"t.m", "A = [0 1; 0 0]'; b = [0 1];", "0 0|1 0|b 0 1"},
                 {"t.f", "      A21 = 0.5D0" + std::string(55, ' ') + "RK000010\n      B 2 = 1",
                  "|0.5|b _ 1"}});
  expect_refusals(
      {{"t.py", "g = 1\nif x:\n    g = 2\na21 = g" + weights,
        ":4: cannot read 'a21': 'g' has no certain value after line 3"},
       {"t.c", "double g = 1;\nvoid f() { a21 = g; b2 = 1; }\nvoid h() { g = 2; }",
        ":3: 'g' may be changed here"},
       {"t.c", "double sqrt(double x) { return x; }\na21 = sqrt(2.0);" + weights,
        "is a function of this file"},
       {"t.c", "#define G 1.0\n#define H G\n#undef G\n#define G 2.0\na21 = H;" + weights, "'G'"},
       {"t.c", "void f() { a21 = 1; b2 = 1; return; b1 = 1; }", "whether 'b1' is set"},
       {"t.py", "A = [[0] * 2] * 2\nA[1][0] = 1\nb = [0, 1]", "may repeat a list"}});
}

}  // namespace
}  // namespace clausius::detail
