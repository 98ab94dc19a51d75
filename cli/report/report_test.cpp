#include <fmt/format.h>

#include <map>

#include "clausius/cli/commands/program_files.hpp"
#include "clausius/cli/formats.hpp"
#include "clausius/cli/helpers_test.hpp"
#include "clausius/cli/output/escape.hpp"

namespace clausius::test {
namespace {

namespace fs = std::filesystem;

const std::string& small_study() {
  static const std::string call =
      "converge ybaby rk3 --system two-gas --h 0.002:0.5 --t-end 3 --report";
  return call;
}

std::map<std::string, std::string> contents_of(const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& file : fs::directory_iterator(folder))
    files[file.path().filename()] = read_file(file);
  return files;
}

TEST(Report, HasEachFigureWithItsDataAndScript) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "gnuplot-nox is not installed";
  const Scratch scratch;
  ASSERT_EQ(run(small_study(), {scratch / "out"}).status, 0);
  auto files = contents_of(scratch / "out");
  for (const std::string figure :
       {"state-against-step", "state-against-cost", "energy-against-time"}) {
    EXPECT_TRUE(contains(files[figure + ".svg"], "ybaby"));
    EXPECT_TRUE(files[figure + ".pdf"].starts_with("%PDF"));
    EXPECT_TRUE(contains(files[figure + ".csv"], ",rk3\n"));
  }
  for (const char* label : {"slope 2", "slope 3", "ybaby breaks"})
    EXPECT_TRUE(contains(files["state-against-step.svg"], label));
  EXPECT_TRUE(contains(files["convergence.tex"], "\\begin{tabular}"));
  fs::remove(scratch / "out/state-against-step.svg");
  EXPECT_EQ(shell("cd " + shell_word(scratch / "out") + " && gnuplot state-against-step.gp"), 0);
  EXPECT_EQ(read_file(scratch / "out/state-against-step.svg"), files["state-against-step.svg"]);
}

TEST(Report, WithoutGnuplotHasEverythingElseAndSaysSo) {
  const Scratch scratch;
  EXPECT_EQ(
      shell(fmt::format("PATH=/nowhere {} {} {} >/dev/null 2>{}", shell_word(CLAUSIUS_PROGRAM),
                        small_study(), shell_word(scratch / "out"), shell_word(scratch / "err"))),
      0);
  EXPECT_TRUE(contains(read_file(scratch / "err"), "gnuplot was not found"));
  EXPECT_TRUE(contains(read_file(scratch / "out/index.html"), "Not drawn"));
  EXPECT_TRUE(fs::exists(scratch / "out/state-against-step.gp"));
}

TEST(Report, OfACertificateSaysHowToRepeatIt) {
  const Scratch scratch;
  const Result result =
      run("certify ybaby --cases 5 --seed random --format json --report", {scratch / "out"});
  EXPECT_EQ(result.status, 1);
  const std::string page = read_file(scratch / "out/index.html");
  for (const std::string& part :
       Words{"--seed " + result.json()["seed"].dump(), "--require degeneracy",
             "Clausius " + std::string(version()), "decay rate", "Ranges and values"}) {
    EXPECT_TRUE(contains(page, part));
  }
  EXPECT_EQ(read_file(scratch / "out/certificate.json"), result.out);
}

std::string page_of(const std::string& line, Words more = {}) {
  const Scratch scratch;
  more.insert(more.end(), {"--report", scratch / "out"});
  const Result result = run(line, more);
  EXPECT_LT(result.status, 2) << result.err;
  return read_file(scratch / "out/index.html");
}

TEST(Report, LeadsWithTheVerdictAndStatesEachPropertyOnce) {
  const std::string page = page_of("certify ybaby --cases 3");
  std::size_t at = 0;
  for (const char* part :
       {"NOT PASSED", "What to do", "degeneracy fails on harmonic, pendulum",
        "--require degeneracy", "Required properties", "What was certified", "To repeat"}) {
    at = page.find(part, at);
    ASSERT_NE(at, std::string::npos) << part;
  }
  EXPECT_EQ(page.find("undoes a step of"), page.rfind("undoes a step of"));
  const std::string words = page.substr(0, page.find("<img"));
  for (const char* spelling : {"E~", "^T", "h^", "grad ", "<script"})
    EXPECT_FALSE(contains(words, spelling)) << spelling;
  EXPECT_FALSE(contains(page_of("certify mybaby --system pendulum --cases 3"), "What to do"));
  EXPECT_TRUE(contains(page_of("certify ybaby --system rigid-body --cases 3"), "Name a system"));
  EXPECT_TRUE(contains(page_of("converge ybaby --system pendulum --t-end 1 --order 3"),
                       "no step size will help"));
}

TEST(Report, RecordsTheTextOfEachInputFile) {
  const Scratch scratch;
  const std::string base = "\n#\t<a> & b\n" + read_file("examples/schemes/bayab.toml");
  std::ignore = scratch.file("base.toml", base);
  const std::string top = scratch.file(
      "top.toml",
      replaced(read_file("examples/schemes/triple-jump.toml"), "\"ybaby\"", "\"base.toml\""));
  const std::string system = "examples/systems/pendulum.toml";
  const std::string page = page_of("certify --only order --cases 1 --system " + system, {top});
  EXPECT_TRUE(contains(page, "<pre>\n\n#\t&lt;a&gt; &amp; b\n"));
  for (const std::string& text : {base, read_file(top), read_file(system)})
    EXPECT_TRUE(contains(page, detail::xml_lines(text)));
}

TEST(Report, RecordsAProgramsScriptButNotItsLog) {
  const Scratch scratch;
  const std::string script = scratch.file("step.sh", "echo");
  const std::string log = scratch.file("log", "old");
  const auto files =
      detail::files_named_by(fmt::format("/bin/sh '{}' missing 2>>\"{}\"", script, log));
  ASSERT_EQ(files.size(), 2);
  EXPECT_EQ(files[0].source, "/bin/sh");
  EXPECT_EQ(files[1].source, script);
  EXPECT_EQ(files[1].bytes, "echo");
}

TEST(Report, HasLatexThatCompilesWithNoPackage) {
  if (!is_installed("pdflatex")) GTEST_SKIP() << "texlive-latex-base is not installed";
  const Scratch scratch;
  run("certify examples/schemes/bs3.toml --system two-gas --system examples/systems/chain.toml "
      "--cases 1 --report",
      {scratch / ""});
  std::ignore = scratch.file("all.tex", R"(\documentclass{article}\begin{document}
      \input{certificate}\input{properties}\input{equations}\end{document})");
  EXPECT_EQ(shell("cd " + shell_word(scratch / "") +
                  " && pdflatex -interaction=batchmode all >/dev/null"),
            0);
}

TEST(Report, LosesNothing) {
  const Scratch scratch;
  const std::string folder = scratch / "";
  const std::string notes = scratch.file("notes.txt", "mine");
  ASSERT_EQ(run(small_study(), {folder}).status, 0);
  const auto first = contents_of(folder);

  // A call that fails, one that is killed, and one that finds no room leave the report as it was.
  EXPECT_EQ(run("converge ybaby --system rigid-body --report", {folder}).status, 2);
  const std::string program = shell_word(CLAUSIUS_PROGRAM);
  EXPECT_NE(
      shell(fmt::format("exec {} certify --system pendulum --exec 'kill -s KILL $PPID' --report {}",
                        program, shell_word(folder))),
      0);
  EXPECT_EQ(shell(fmt::format("ulimit -f 8; GCOV_PREFIX=/proc/nowhere {} certify rk3 --cases 3 "
                              "--report {} >/dev/null 2>&1",
                              program, shell_word(folder))),
            2);
  EXPECT_EQ(contents_of(folder), first);

  const std::string restyled = scratch.file("state-against-step.gp", "restyled");
  EXPECT_TRUE(
      contains(run(small_study(), {folder}).err, "is kept as edited-state-against-step.gp"));
  EXPECT_EQ(read_file(scratch / "edited-state-against-step.gp"), "restyled");
  ASSERT_EQ(run("audit pendulum --cases 3 --report", {folder}).status, 0);
  EXPECT_FALSE(fs::exists(restyled));
  EXPECT_EQ(read_file(notes), "mine");
}

TEST(Report, RefusesAFolderThatIsNotFitBeforeTheWork) {
  const Scratch scratch;
  const std::string page = scratch.file("index.html", "mine");
  for (const std::string& folder : Words{scratch / "", page, "/proc/nowhere"}) {
    const Result result = run("certify mybaby --report", {folder});
    EXPECT_EQ(result.status, 2);
    EXPECT_EQ(result.out, "");
  }
  EXPECT_EQ(read_file(page), "mine");
}

TEST(Report, KeepsAUsersNamesAsText) {
  const Scratch scratch;
  const std::string name = R"x(=1+1,'"`touch pwned`$(touch pwned)<script>&\input{x}%_|[a](b)@γ)x";
  const std::string quoted = "'''" + name + " '''";
  const std::string scheme =
      scratch.file("it's $(touch pwned).toml",
                   replaced(read_file("examples/schemes/rk4.toml"), "\"rk4\"", quoted));
  const std::string system = scratch.file(
      "s.toml", replaced(read_file("examples/systems/pendulum.toml"), "\"pendulum\"", quoted));
  for (const std::string command : {"certify --cases 3", "converge --t-end 2"}) {
    const Result result =
        run(command + " --format json", {scheme, "--system", system, "--report", scratch / "out"});
    ASSERT_LT(result.status, 2) << result.err;
    if (result.status == 1) expect_replays_to_fail(result.json());
    auto files = contents_of(scratch / "out");
    files["junit"] = run(command + " --format junit", {scheme, "--system", system}).out;
    for (const auto& [file, content] : files) {
      const bool markup = file.ends_with(".html") || file.ends_with(".svg") || file == "junit";
      EXPECT_FALSE(markup && contains(content, "<script>")) << file;
      EXPECT_FALSE(file.ends_with(".tex") && contains(content, "\\input")) << file;
      EXPECT_FALSE(file.ends_with(".csv") &&
                   (contains(content, "\"=1") || contains(content, "\n=1")))
          << file;
    }
    EXPECT_FALSE(files.contains("pwned") || fs::exists("pwned"));
    EXPECT_TRUE(contains(run(command + " --format markdown", {scheme, "--system", system}).out,
                         R"(&lt;script&gt;&amp;\\input{x}%\_\|\[a\](b))"));
  }
  EXPECT_EQ(detail::csv_cell("-1.5e-3"), "-1.5e-3");
  EXPECT_EQ(detail::latex_text("γΩé字\xFF"), "$\\gamma$$\\Omega$éU+5B57 ");
  EXPECT_EQ(detail::markdown_code("```"), "````\n```\n````\n");
}

// Does the page, in a frame of each width and with every fold open, show all its figures, set its
// fractions, and fit without scrolling sideways?
void expect_browser_to_show(const Scratch& scratch, const std::string& folder, int figures) {
  const std::string frames = scratch.file("frames.html", fmt::format(R"html(<script>
    function look(page) {{
      page.querySelectorAll('details').forEach(fold => fold.open = true);
      const box = element => element.getBoundingClientRect();
      const fractions = [...page.querySelectorAll('mfrac')];
      const stacked = fractions.length > 0 && fractions.every(f => box(f.firstChild).bottom <= box(f.lastChild).top);
      const fits = page.documentElement.scrollWidth <= page.documentElement.clientWidth;
      return [...page.images].filter(image => image.naturalWidth > 0).length
             + (stacked ? '' : ' flat') + (fits ? ' fit' : ' overflow');
    }}</script>
    <body onload="document.title = [...document.querySelectorAll('iframe')].map(f => look(f.contentDocument)).join(', ')">
    <iframe width=1200 src="{0}/index.html"></iframe><iframe width=360 src="{0}/index.html"></iframe>)html",
                                                                     folder));
  shell(
      fmt::format("chromium --headless {} --disable-gpu --disable-quic --no-first-run "
                  "--disable-background-networking "
                  "--disable-component-update --disable-sync --allow-file-access-from-files "
                  "--user-data-dir={} --dump-dom {} >{} 2>/dev/null",
                  geteuid() == 0 ? "--no-sandbox" : "", shell_word(scratch / "profile"),
                  shell_word("file://" + frames), shell_word(scratch / "dom")));
  EXPECT_TRUE(
      contains(read_file(scratch / "dom"), fmt::format("<title>{0} fit, {0} fit</title>", figures)))
      << folder;
  EXPECT_FALSE(contains(read_file(scratch / (folder + "/index.html")), "=\"http"));
}

TEST(Report, LoadsInABrowserWideAndNarrow) {
  if (!is_installed("chromium") || !is_installed("gnuplot"))
    GTEST_SKIP() << "chromium or gnuplot-nox is not installed";
  const Scratch scratch;
  run(small_study(), {scratch / "converge"});
  run("certify rk3 --cases 5 --report", {scratch / "certify"});
  run("reproduce --report", {scratch / "reproduce"});
  run("analyse examples/schemes/fehlberg8.toml --report", {scratch / "analyse"});
  run("audit rigid-body examples/systems/chain.toml --cases 2 --report", {scratch / "audit"});
  expect_browser_to_show(scratch, "analyse", 1);
  expect_browser_to_show(scratch, "audit", 0);
  expect_browser_to_show(scratch, "converge", 7);
  expect_browser_to_show(scratch, "certify", 8);
  expect_browser_to_show(scratch, "reproduce", 11);
}

TEST(Reproduce, ConfirmsEachClaimOnTheRangeThatItWasMadeFor) {
  const Result result = run("reproduce --format json");
  ASSERT_EQ(result.status, 0) << result.err;
  const Json claims = result.json()["claims"];
  EXPECT_EQ(claims.size(), 39);
  // In those variables E is quadratic, so the trapezoidal rule is exact, and ADG does conserve it.
  for (const Json& claim : claims) {
    EXPECT_EQ(claim["result"] != "confirmed",
              static_cast<bool>(contains(claim["claim"], "energies as variables")))
        << claim;
  }
  for (const char* words : {"On two-gas up to h = 0.1, mYBABY is more accurate",
                            "Our remark: on two-gas, at a step beyond", "least at h = 0.219",
                            "Our remark: the order of convergence stays 2"})
    EXPECT_TRUE(contains(claims.dump(), words));
}

TEST(Report, HoldsOurOwnFilesButOnlyTheHashOfASourceUnlessAsked) {
  const Scratch scratch;
  const std::string settings = scratch.file("settings", "password\r\n");
  const std::string table =
      scratch.file("table.py", "# password\n" + read_file("examples/pasted/fehlberg5.py"));
  const std::string program = shell_word(CLAUSIUS_SPECIMEN) + " ybaby " + shell_word(settings);
  const auto sum_of = [&](const std::string& file) {
    shell("sha256sum <" + shell_word(file) + " >" + shell_word(scratch / "sum"));
    return words_of(read_file(scratch / "sum")).at(0);
  };
  const auto page_of = [&](const std::string& call, Words more) {
    more.insert(more.end(), {"--report", scratch / "out"});
    EXPECT_EQ(run(call, more).status, 0);
    return read_file(scratch / "out/index.html");
  };
  const std::string certify =
      "certify --cases 2 --only finite --system examples/systems/pendulum.toml --exec";
  const std::string page = page_of(certify, {program});
  EXPECT_TRUE(contains(page, "[ranges]"));
  EXPECT_FALSE(contains(page, "password"));
  EXPECT_TRUE(contains(page, sum_of(settings) + "  " + settings));
  const std::string full = page_of(certify, {program, "--embed-sources"});
  EXPECT_TRUE(contains(full, "password"));
  EXPECT_TRUE(contains(full, sum_of(CLAUSIUS_SPECIMEN)));

  const std::string analysis = page_of("analyse", {table});
  EXPECT_FALSE(contains(analysis, "password"));
  EXPECT_TRUE(contains(analysis, sum_of(table)));
  EXPECT_TRUE(contains(page_of("analyse --embed-sources", {table}), "password"));
  EXPECT_EQ(run("analyse --embed-sources", {table}).status, 2);
}

}  // namespace
}  // namespace clausius::test
