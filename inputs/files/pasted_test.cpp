#include "clausius/files/pasted_test.hpp"

#include <fstream>
#include <sstream>

namespace clausius::detail {
namespace {

// A two-stage table whose one matrix entry is this.
std::string with_entry(const std::string& entry) { return "a21 = " + entry + ";\nb2 = 1;\n"; }

std::string times(std::size_t count, const std::string& piece) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

TEST(PastedTables, EveryExampleIsFehlbergsMethod) {
  const std::vector<std::vector<std::string>> a{
      {},
      {"1/4"},
      {"3/32", "9/32"},
      {"1932/2197", "-7200/2197", "7296/2197"},
      {"439/216", "-8", "3680/513", "-845/4104"},
      {"-8/27", "2", "-3544/2565", "1859/4104", "-11/40"},
      {"16/135", "0", "6656/12825", "28561/56430", "-9/50", "2/55"}};
  for (const std::string extension : {"c", "csv", "f90", "jl", "json", "m", "py", "tex", "txt"}) {
    const std::string path = "examples/pasted/fehlberg5." + extension;
    SCOPED_TRACE(path);
    std::stringstream text;
    text << std::ifstream(path).rdbuf();
    PastedTable table = read_pasted_table(text.str(), path);
    EXPECT_TRUE(table.understood.starts_with("6 stages, explicit, first index "));
    EXPECT_TRUE(table.warnings.empty());
    ASSERT_EQ(table.a.size(), 6U);
    table.a.push_back(table.b);
    for (std::size_t i = 0; i < 7; ++i) {
      for (std::size_t j = 0; j < 6; ++j) {
        const Quad read = j < table.a[i].size() ? table.a[i][j].value : Quad(0);
        EXPECT_LT(magnitude(read - evaluate_constant(j < i ? a[i][j] : "0")), 1e-28);
      }
    }
    std::string line;
    for (std::size_t i = 0; i < table.a[5][2].line; ++i) std::getline(text, line);
    EXPECT_NE(line.find(extension == "json" ? "-1.3816" : "3544"), line.npos);
  }
}

TEST(PastedTables, SaysWhatWasUnderstood) {
  const auto understood = [](const char* file, const char* text) {
    return read_pasted_table(text, file).understood;
  };
  EXPECT_EQ(understood("t.py", "A=[[0,0],[1,0]]\nB=[.5,.5]\nC=[0,1]\nb_hat=[1,0]\nP=[1,2]"),
            "2 stages, explicit, first index 0; a is 'A', b is 'B', c is 'C', embedded weights "
            "are 'b_hat'; not taken: 'P'");
  EXPECT_EQ(understood("t.txt", "a11 = 1/2, b1 = 1"),
            "1 stage, diagonally implicit, first index 1; a is 'a11' etc., b is 'b1' etc.");
  EXPECT_EQ(understood("t.txt", "0 | 1/2 -1/2\n1 | 1/2 1/2\n | 1/2 1/2"),
            "2 stages, implicit, first index 1; a Butcher array from line 1, with c in its first "
            "column and b in line 3");
}

TEST(PastedTables, ReadsFormulas) {
  const std::vector<Pasted> entries{
      {"t.c", "static_cast<T>(1) / (double) 3", "1/3"},
      {"t.c", "(2.0 - SUNRsqrt(2.0))\n / 2.0L /* half */", "(2-sqrt(2))/2"},
      {"t.c", "1.0\n - std::pow(2.0, -2) // less", "1-2^(-2)"},
      {"t.f90", "1.5D-1 & ! more\n & + real(1, wp)/4._wp", "1.5e-1+1/4"},
      {"t.py", "Fraction(1, 3) * -2**2", "1/3*(-2^2)"},
      {"t.py", "mpf('0.1') \\\n / (1_000\n - 1)", "0.1/(1000-1)"},
      {"t.jl", "parse(T, \"0.25\") - -big\"1e-2\" #= no =#", "0.25-(-1e-2)"},
      {"t.jl", "T(1 // 3) / (2 * 3)", "1/3/(2*3)"},
      {"t.m", "1 ... more\n ./ 2^-1", "1/2^(-1)"},
      {"t.txt", "−(1//2 + 1) × 3 // why", "-(1/2+1)*3"},
      {"t.tex", R"(\tfrac12 - \frac{2\sqrt3}{5} \cdot 10^{-1})", "1/2-2*sqrt(3)/5*10^(-1)"}};
  for (const auto& [file, entry, typed] : entries) {
    std::string text = with_entry(entry);
    text.insert(text.find(";\nb2"), file == "t.tex" ? "\\\\" : "\n");
    expect_tables({{file, text, "|" + typed + "|b _ 1"}});
  }
}

TEST(PastedTables, ReadsSingleAssignments) {
  const std::string midpoint = "|1/2|b _ 1";
  expect_tables({
      {"t.c", "#define A21 (1.0/2)\n#define B2 1.0\nputs(\"a21 = 7\");", midpoint},
      {"t.c", "double A[2][2] = {{0}};\nA[1][0] = 1./2; t.b[1] = 1;", midpoint},
      {"t.c", "for (;;) a[i][j] = 0;\na[2][1] = 1./2; b[2] = 1;", midpoint},
      {"t.cpp", "const double a21{0.5}, b2{1};", "|0.5|b _ 1"},
      {"t.f", "C     A21=9\n      A21=1.D0\n     &  /2\n\tB2=2\n\t1/2", "|1/2|b _ 2/2"},
      {"t.f90", "tab%a(2,1) = 1d0/2; tab%b(2) = 1", midpoint},
      {"t.jl", "A = zeros(T,2,2)\nA[2,1] = 1//2\nα = [0,1]\nA = map(T,A)", "|1/2|b 0 1"},
      {"t.jl", "a₂₁ = 1//2\nb₂::T = 1", midpoint},
      {"t.jl", "a0100 = 1//2\nb1 = 1", midpoint},
      {"t.py", "'''\na21 = 3\n'''\nh = 1/2\nrk_a2_1: float = h\nrk_b2 = 1", midpoint},
      {"t.py", "a21 = b1 = b2 = 1/2\nb1hat = 1", "|1/2|b 1/2 1/2|e 1 _"},
      {"t.m", "%{\na(2,1) = 3\n%}\na(2,1) = 1/2; b(2) = 1;", midpoint},
      {"t.txt", "It is a 2 stage scheme\nc[2]=1/2,\na[2,1]=1/2,\nb[2]=1,\nb*[1]=1.0.",
       midpoint + "|c _ 1/2|e 1 _"},
      {"t.tex", R"(a_{2,1} &= \frac{1}{2} \\ b_2 &= 1 \\ \hat{b}_1 = 1)", midpoint + "|e 1 _"},
      {"t.c", "a2 = 0.5; b21 = 0.5; c2 = 1;", "|0.5|b _ 1|c _ 0.5"},
      {"t.c", "c2 = 0.5; A[1][0] = c2; b[1] = 1; c[1] = A[1][0]*1;", "|0.5|b _ 1|c _ 0.5*1"},
  });
}

TEST(PastedTables, SplitsLongNames) {
  std::string text = "a1110 = 7\nb11 = 1\n";
  for (int i = 2; i <= 11; ++i) text += "a" + std::to_string(i) + "1 = " + std::to_string(i) + "\n";
  const PastedTable table = read_pasted_table(text, "t.py");
  ASSERT_EQ(table.a.size(), 11U);
  EXPECT_EQ(table.a[9][0].typed, "10");
  EXPECT_EQ(table.a[10][0].typed, "11");
  EXPECT_EQ(table.a[10][9].typed, "7");
  expect_refusals({{"t.py", text + "a12 = 1", "three digits split in two ways"}});
}

TEST(PastedTables, ReadsArrays) {
  const std::string heun = "0 0|1 0|b 1/2 1/2";
  expect_tables({
      {"t.m", "A = [0, 0,\n1, 0];\nb = [1 1]'/2;", heun},
      {"t.m", "A = [0 0; 2 - 1 -0]; b = 1/2*[1; 1];", "0 0|2-1 -0|b 1*(1/2) 1*(1/2)"},
      {"t.m", "A(2,:) = [1 0]; b(1:2) = [1/2 1/2];", "|1 0|b 1/2 1/2"},
      {"t.m", "a = [0 0; 1 0]; b = [0 1 1]; c = [1/2 1/2];", heun + "|c 0 1"},
      {"t.py", "A = np.array(((0, 0), (1, 0)), dtype=np.float64)\nb = [1/2,\n1/2]\nTableau(A=A)",
       heun},
      {"t.py", "a21 = 1\nA = [[0, 0], [a21, 0]]\nb = [1/2, 1/2]", heun},
      {"t.py", "A[1] = [1]\nb = [1/2, 1/2]", "|1|b 1/2 1/2"},
      {"t.py", "f(alpha=[1], beta=[[1]], c_sol=[1/2, 1/2])", "|1|b 1/2 1/2|c _ 1"},
      {"t.py", "A = [[1/4], [1/2, 1/4]]\nb = [1/2, 1/2]", "1/4|1/2 1/4|b 1/2 1/2"},
      {"t.jl", "A = T[0 0\n1 0]\nb = [1//2,\n1//2]", heun},
      {"t.cpp", "Table A = {{{0, 0}, {1, 0}}};\ndouble b[] = {1./2, 1./2};", heun},
      {"t.rs", "const A: [[f64; 2]; 2] = [[0., 0.], [1., 0.]];\nlet b = vec![1./2., 1./2.];", heun},
      {"t.f90", "real(8) :: b(2) = (/ 1d0/2, 1d0/2 /)\na(2,1:1) = [1]", "|1|b 1/2 1/2"},
      {"t.json", R"({"name": "Heun 2", "A": [[], ["1"]], "b": ["1/2", "1/2"]})", "|1|b 1/2 1/2"},
      {"t.yaml", "A: [[0, 0], [1, 0]]\nb: [1/2, 1/2]", heun},
      {"t.hpp",
       "struct k_a1 { k_a1() { (*this)[0] = 1; } };\n"
       "struct k_b { k_b() { (*this)[0] = 0.5; (*this)[1] = 0.5; } };",
       "|1|b 0.5 0.5"},
      {"t.c", "b21 = 1; b3[] = {0, 1}; c3 = 1;", "|1|0 1|b _ _ 1"},
  });
}

TEST(PastedTables, ReadsButcherArrays) {
  const std::string heun = "|1|b 1/2 1/2|c 0 1";
  expect_tables({
      {"t.txt", "Heun's method\n0 |\n1 | 1\n--+---\n  | 1/2 1/2\n  | 1 0", heun + "|e 1 0"},
      {"t.txt", "0 │\n1 │ 1\n──┼──\n2 │ 1/2 1/2", heun},
      {"t.tsv", "0\n1\t1\n\t1/2\t1/2", heun},
      {"t.csv", "c;a1;a2\r\n0;;\r\n1;1;\r\nb;\"1/2\";1/2\r\n", heun},
      {"t.csv", "0,,,\n1,1,,\n1,,1,\n,1/2,,1/2", "|1|_ 1|b 1/2 _ 1/2|c 0 1 1"},
      {"t.md", "| 0 | | |\n|---|---|---|\n| 1 | 1 | |\n| | 1/2 | 1/2 |", heun},
      {"t.tex", R"(\begin{tabular}{c|cc} 0 \\[2pt] $1$ & \phantom{-}1 \\ \cline{1-3}
                   & 1/2 & \,1/2 \end{tabular})",
       heun},
      {"t.txt", std::string("0\0|\0\n\0001\0|\0001\0\n\0|\0000\0 \0001\0", 22), "|1|b 0 1|c 0 1"},
  });
}

TEST(PastedTables, WarnsWhereTheLanguageOrTheReaderDropsSomething) {
  const std::string integers = "is cut to the integer 0";
  const std::string single = "single precision";
  const std::string heun = "A = [0 0; 1 0]; b = [.5 .5];\n";
  const std::vector<Pasted> cases{
      {"t.c", with_entry("1/3"), "t.c:1: '1/3' " + integers},
      {"t.c", with_entry("(double)(1/3) * 2.0"), integers},
      {"t.f90", with_entry("1/2"), integers},
      {"t.py", with_entry("1//2"), integers},
      {"t.c", with_entry("0.1f"), single},
      {"t.c", "float " + with_entry("0.1"), single},
      {"t.f90", with_entry("0.1"), single},
      {"t.f90", with_entry("1.0/3.0"), single},
      {"t.f90", with_entry("real(1)/3"), single},
      {"t.f90", "real :: " + with_entry("0.1d0"), single},
      {"t.jl", with_entry("1f-1"), single},
      {"t.py", "A = np.array([[0.1]], dtype=np.float32)\nb = [1]", single},
      {"t.m", heun + "A(2,1) = 2;", "the later one is taken"},
      {"t.m", heun + "bhat = [1 0]; e = [.5 -.5];", "of 'bhat' only the sum is checked"},

      {"t.jl", with_entry("1") + "γ = 1/4", "not taken for the diagonal"}};
  for (const auto& [file, text, expected] : cases) {
    const std::vector<std::string> warnings = read_pasted_table(text, file).warnings;
    ASSERT_EQ(warnings.size(), 1U) << text;
    EXPECT_NE(warnings[0].find(expected), std::string::npos) << warnings[0];
  }
  for (const char* exact : {"0.25", "1.0/4", "4/2", "1d0/3", "0.1_wp"}) {
    EXPECT_TRUE(read_pasted_table(with_entry(exact), "t.f90").warnings.empty()) << exact;
  }
  const std::string row = "{1/3, 1/3, 1/3, 1/3},";
  const auto many = read_pasted_table("A = {" + times(4, row) + "}; b = {1, 0, 0, 0};", "t.c");
  EXPECT_TRUE(many.warnings.back().ends_with("(4 more follow)"));
}

TEST(PastedTables, RefusesAValueInDoubt) {
  expect_refusals({
      {"t.c", with_entry("f(1)"), ":1: cannot read 'a21': 'f' is neither a known function"},
      {"t.c", "#define G 1.0/3\n" + with_entry("1/G"), ":2: cannot read 'a21'"},
      {"t.c", with_entry("2^2"), "unexpected '^'"},
      {"t.c", with_entry("010"), "not a decimal number"},
      {"t.c", with_entry("0x10"), "not a decimal number"},
      {"t.c", with_entry("1.0/0"), "not a finite number"},
      {"t.m", with_entry("2^3^2"), "unexpected '^'"},
      {"t.m", with_entry("[1] + 1"), "arithmetic on a list"},
      {"t.jl", with_entry("1/2//3"), "// has several meanings"},
      {"t.txt", with_entry("1 // 2"), "// has several meanings"},
      {"t.txt", with_entry("0,5"), "write a decimal point"},
      {"t.txt", with_entry("0.123\n456"), "may go on in the next line"},
      {"t.py", with_entry("1\n - 2"), "may go on in the next line"},
      {"t.tex", with_entry("1\\frac{1}{2}"), "unexpected"},
      {"t.py", "b2 = 1\na21 = 1\na31 = (1 +", "ends too early"},
      {"t.c", with_entry("1") + "/* a31", "/* is never closed"},
      {"t.tex", "\\begin{array", "{ is never closed"},
  });
}

TEST(PastedTables, RefusesATableInDoubt) {
  const std::string heun = "A = [[0, 0], [1, 0]]\nb = [1/2, 1/2]\n";
  expect_refusals({
      {"t.py", "", ":1: found no Runge-Kutta table"},
      {"t.py", heun + "A = [[1]]", ":3: 'A' has another value in line 1"},
      {"t.py", heun + "A[1][0] = 2\nA[1][0] = 3", "two tables"},
      {"t.py", with_entry("1") + with_entry("2"), "several tables"},
      {"t.py", heun + "euler_A = [[0]]", "'euler_A' has 1 rows"},
      {"t.py", heun + "b1 = 1", "could be b"},
      {"t.txt", heun + "0 |\n1 | 1\n| 0 1", "several tables"},
      {"t.py", heun + "b /= 2", "may repeat a list"},
      {"t.py", heun + "f(A=A)", ":3: cannot read 'A': it is handed to 'f'"},
      {"t.py", "a21 = a32 = a43 = 1\nb1 = f(1)\nb2 = f(2)", ":2: cannot read 'b1'"},
      {"t.py", with_entry("1") + "c1 = f(1)\nc2 = f(2)", ":3: cannot read 'c1'"},
      {"t.py", heun + "A[i][0] = 1", "subscripts are not plain numbers"},
      {"t.py", heun + "c = [0, 1, 2, 3]", "4 nodes for 2 stages"},
      {"t.py", heun + "bbar = [1/2, 0]", "Nyström"},
      {"t.py", "A = eye(2)\nA[1][0] = 1\nb[1] = 1", ":1: cannot read 'A'"},
      {"t.py", "A = [[0]]\nb = [1, 0] * 1", "may repeat a list"},
      {"t.py", "A = [[0]]\nb = [1]\nc = [[1, 2], [3, 4]]", "a second matrix"},
      {"t.m", "a = [0 0; 1 0]; b = [0 1]; c = [1/2 1/2];", "may be the nodes"},
      {"t.py", "A = [[]]\nb = [.5, .5]", "has 2 weights"},
      {"t.py", "A = [0, 0, 1, 0]\nb = [0, 1]", "not made of rows"},
      {"t.py", "A = [[0, 0], [1, 0]]\nb = [1]", "2 rows, but 'b' has 1 weights"},
      {"t.py", "A = [[0, 0, 1], [1, 0, 0]]\nb = [0, 1]", "too long for 2 stages"},
      {"t.py", "A = [[1/2], [0, 1]]\nb = [0, 1]", "lack its empty first row"},
      {"t.m", "A = [0 0 0; 1 0 0; 1 0]; b = [0 0 1];", "neither a square nor a triangle"},
      {"t.m", "A = [[0; 1], [0; 0]]; b = [0 1];", "may be columns"},
      {"t.js", "A = [[0, 1], [0, 0]]\n .transpose()\nb = [0, 1]", "may go on"},
      {"t.c", with_entry("1\n#if X\n+ 1\n#endif\n"), "unexpected '#'"},
      {"t.py", "g = 1\na21 = 1\nx, b2 = g, h", ":3: cannot read 'b2'"},
      {"t.txt", "a[2,1] = 1\na[2,2 = 1\nb[2] = 1", ":2: cannot read 'a'"},
      {"t.txt", "a[2,1] = 1, a[2,2] 1, b[2] = 1", "not understood"},
      {"t.jl", "A = [[0, 1] [0, 0]]\nb = [0, 1]", "unexpected '['"},
      {"t.m", "a = [0 0 0; 1 0 0; 0 1 0]; b = [0 1 1];", "may be the nodes"},
      {"t.py", "a21 = 1\na32 = 1\nb = [1, 0]", "3 rows"},
      {"t.py", "a21 = 1", "no weights called b"},
      {"t.py", "a21 = 1\nb3 = 1", "has 3 weights"},
      {"t.py", "a21 = 1\nb0 = 1\nb1 = 0", "counts from 0, and 'a21' etc. from 1"},
      {"t.py", "a21 = a43 = 1\nb4 = 1", "no entry in row 3, counting from 1"},
      {"t.txt", "a[2,1] = 1\na[2,2] 1\nb[2] = 1", ":2: cannot read 'a'"},
      {"t.f", "      DATA A22/1,2/\n      A21=1\n      B2=1", ":1: cannot read 'a22'"},

      {"t.py", "beta = [[0, 0], [1, 0]]\nc = [1, 1]", "looks like a Butcher matrix"},
  });
}

TEST(PastedTables, RefusesAButcherArrayInDoubt) {
  expect_refusals({
      {"t.csv", "0;0;0\n0,5;0,5;0\n;0;1", ":2: cannot read this row: a comma inside a number"},
      {"t.csv", "0,0,0\n1,#REF!,0\n,0,1", ":2: cannot read this row"},
      {"t.csv", "0,0,0\n1,1/2/2024,0\n,0,1", "date"},
      {"t.csv", "0,0,0\n1,1,0\n,0,0,1", "3 weights, but there are 2 stages"},
      {"t.csv", "0,0,0,1\n1,1,0\n,0,1", "too long for 2 stages"},
      {"t.csv", "0,0,0\n1,1,0\n0,1/2,1/2", "blank in the node's place"},
      {"t.txt", "0 |\n1 | 1\n| 0 1\n| x y 0", ":4: cannot read this row"},
      {"t.txt", "0 0\n1 0\n1/2 1/2", "may not be the nodes"},
      {"t.txt", "0 |\n1 | 1\n1 |   1\n| 0 0 1", "write out their zeros"},
      {"t.txt", "0 |\n| 1\nand\n1 | 1\n| 1", "several tables"},
      {"t.txt", "0 |\n| 1\n\n1 | 1\n| 1", "more rows follow the weights"},
  });
}

TEST(PastedTables, StaysBounded) {
  std::string doubling = "x0 = [1, 1]\n";
  for (int i = 1; i < 40; ++i) {
    const std::string before = "x" + std::to_string(i - 1);
    doubling.append("x" + std::to_string(i)).append(" = [" + before).append("," + before + "]\n");
  }
  expect_refusals({
      {"t.c", std::string(5 << 20, ' '), "larger than 4 MiB"},
      {"t.c", std::string(1'000'001, ';'), "too many words"},
      {"t.c", std::string("a\0b\0c", 5), "neither UTF-8 nor whole"},
      {"t.py", doubling, "too long"},
      {"t.py", with_entry(times(100, "(") + "1" + times(100, ")")), "nested too deeply"},
      {"t.py", with_entry(times(3000, "1+") + "1"), "too long"},
      {"t.py", with_entry(times(500, "1")), "too many digits"},
      {"t.py", "a[999999][0] = 1\nb[0] = 1", "more than 100 stages"},
      {"t.py", "a = [" + times(101, "[1],") + "]\nb = [1]", "more than 100 stages"},
      {"t.csv", times(101, "1,1\n") + ",1", "more than 100 stages"},
  });
}

}  // namespace
}  // namespace clausius::detail
