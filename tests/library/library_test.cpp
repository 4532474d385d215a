// The installed headers, used as a program outside the project would use them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <pipewave/case.h>
#include <pipewave/report.h>
#include <pipewave/results.h>
#include <pipewave/study.h>

#include <algorithm>
#include <fstream>
#include <future>
#include <string>
#include <vector>

#include "tests/support/folder.h"

namespace pipewave {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// Without friction, the head at the gate rises by a·v/g = a/10 m.
constexpr const char* kClosure = R"(
environment: {gravity: 10}
nodes: {upper: {type: reservoir, head: 200}, gate: {}, lower: {type: reservoir, head: 0}}
links:
  main: {from: upper, to: gate, length: 1000, diameter: 1, friction_factor: 0, wave_speed: 1000}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.7853981634}
events: [{at: 0.5, link: valve, opening: 0}]
analysis: {type: water_hammer, duration: 6}
)";

class Library : public ::testing::Test {
 protected:
  [[nodiscard]] Case closure() const {
    std::ofstream(path("case.yaml")) << kClosure;
    return Case::load(path("case.yaml"));
  }
  [[nodiscard]] std::filesystem::path path(const std::string& name) const {
    return folder_.path() / name;
  }

 private:
  Folder folder_;
};

TEST_F(Library, RunsReadsAndReportsFromSeveralThreads) {
  const Case base = closure();
  const auto shared = Results::open(base.run({.output = path("base.h5")}).file);
  const auto study = [&](int speed) {
    const std::string name = std::to_string(speed);
    const Summary summary =
        base.with("links.main.wave_speed", name).run({.output = path(name + ".h5")});
    report({summary.file, path("base.h5")}, {.output = path(name + ".html")});
    export_csv(summary.file, {.folder = path(name)});
    return std::ranges::max(Results::open(summary.file).history("head", "gate")) -
           std::ranges::max(shared.history("head", "gate"));
  };
  std::vector<std::future<double>> rises;
  for (int speed = 500; speed < 1300; speed += 100)
    rises.push_back(std::async(std::launch::async, study, speed));
  for (double expected = -50; std::future<double> & rise : rises) {
    EXPECT_NEAR(rise.get(), expected, 1e-6);
    expected += 10;
  }
}

TEST_F(Library, ARunInMemoryHoldsWhatItsFileWouldAndWritesNothing) {
  const Case base = closure().with("limits.max_pressure", "25 bar");
  const auto [summary, kept] = base.run_in_memory();
  EXPECT_TRUE(summary.file.empty());
  EXPECT_FALSE(std::filesystem::exists("case.h5"));
  EXPECT_NEAR(std::ranges::max(kept.history("head", "gate")), 300, 1e-6);
  const auto stored = Results::open(base.run({.output = path("base.h5")}).file);
  for (const char* dataset : {"time", "flow", "envelope/head_max", "violations/reached"})
    EXPECT_EQ(kept.numbers(dataset), stored.numbers(dataset)) << dataset;
  EXPECT_EQ(kept.texts("events/what"), stored.texts("events/what"));
  EXPECT_EQ(kept.number("time_step"), stored.number("time_step"));
  EXPECT_THAT([&] { return base.run_in_memory({.output = "a.h5"}); },
              ThrowsMessage<Error>(HasSubstr("takes no output")));
}

TEST_F(Library, TheManualsProgramRuns) {
  std::ofstream(path("main.yaml")) << kClosure;
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(path(""));
  const bool cancelled = false;
  const auto use = [](const std::vector<double>& head) { EXPECT_NEAR(head.at(0), 200, 1e-6); };
#include "manual_program.inc"
  std::filesystem::current_path(before);
  EXPECT_TRUE(std::filesystem::exists(path("slow.html")));
}

TEST_F(Library, ReadsAttributesAndTables) {
  const auto results = Results::open(closure().run({.output = path("a.h5")}).file);
  EXPECT_EQ(results.text("status"), "complete");
  EXPECT_EQ(results.number("gravity"), 10);
  EXPECT_THAT(results.texts("extremes/id"), ::testing::ElementsAre("upper", "gate", "lower"));
  EXPECT_NEAR(results.numbers("extremes/head_min")[1], 100, 1e-6);
  EXPECT_EQ(results.numbers("head").size(), 3 * results.numbers("time").size());
  EXPECT_TRUE(results.has("envelope/distance"));
  EXPECT_FALSE(results.has("pumps/flow"));
}

TEST_F(Library, RunsAStudyAndAnyOneOfItsRuns) {
  const Case base = closure()
                        .with("designs", "{soft: {links.main.wave_speed: 500}}")
                        .with("scenarios", "{low: {}, high: {nodes.upper.head: 230}}");
  const Study study(base);
  EXPECT_THAT(study.scenarios(), ::testing::ElementsAre("low", "high"));
  const StudySummary summary = study.run({.output = path("a.h5")});
  EXPECT_EQ(summary.done, 2);
  EXPECT_NEAR(Results::open(summary.file, "worst/soft").numbers("extremes/head_max").at(1), 280,
              1e-6);
  EXPECT_EQ(
      base.with_design("soft").with_scenario("low").run_in_memory().results.history("head", "gate"),
      Results::open(summary.file, "runs/soft/low").history("head", "gate"));
}

TEST_F(Library, NamesWhatTheResultsLack) {
  const auto results = Results::open(closure().run({.output = path("a.h5")}).file);
  EXPECT_THAT([&] { (void)results.history("head", "gaet"); },
              ThrowsMessage<Error>(HasSubstr("gaet")));
  EXPECT_THAT([&] { (void)results.numbers("depth"); }, ThrowsMessage<Error>(HasSubstr("depth")));
  EXPECT_THAT([&] { (void)results.numbers("node"); }, ThrowsMessage<Error>(HasSubstr("node")));
  EXPECT_THAT([&] { (void)results.number("title"); }, ThrowsMessage<Error>(HasSubstr("title")));
  EXPECT_THAT([&] { (void)Results::open(path("case.yaml")); },
              ThrowsMessage<Error>(HasSubstr("case.yaml")));
}

TEST_F(Library, StopsWhenProgressSaysSo) {
  const Case endless = closure().with("analysis.duration", "1e7").with("output.interval", "1e4");
  const Summary summary =
      endless.run({.output = path("a.h5"), .progress = [](double done) { return done == 0; }});
  EXPECT_EQ(summary.status, Summary::Status::interrupted);
  EXPECT_EQ(Results::open(summary.file).text("status"), "interrupted");
}

}  // namespace
}  // namespace pipewave
