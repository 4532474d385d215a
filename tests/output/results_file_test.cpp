#include "io/output/results_file.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <hdf5_hl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <sstream>

#include "io/hdf5/hdf5.h"
#include "models/errors.h"
#include "tests/support/folder.h"

namespace pipewave::io {
namespace {

namespace fs = std::filesystem;
using hdf5::Handle;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;
using testing::UnorderedElementsAre;

class Reader {
 public:
  explicit Reader(const fs::path& path)
      : file_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT)) {}

  std::vector<hsize_t> shape(const char* name) const {
    const Handle space(H5Dget_space(open(name).id()));
    std::vector<hsize_t> shape(H5Sget_simple_extent_ndims(space.id()));
    hdf5::check(H5Sget_simple_extent_dims(space.id(), shape.data(), nullptr));
    return shape;
  }

  std::vector<double> numbers(const char* name) const {
    const auto sizes = shape(name);
    std::vector<double> values(
        std::accumulate(sizes.begin(), sizes.end(), hsize_t{1}, std::multiplies()));
    hdf5::check(H5LTread_dataset_double(file_.id(), name, values.data()));
    return values;
  }

  std::string text(const char* object, const char* name) const {
    const Handle attribute(H5Aopen_by_name(file_.id(), object, name, H5P_DEFAULT, H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute.id()));
    char* characters = nullptr;
    hdf5::check(H5Aread(attribute.id(), type.id(), static_cast<void*>(&characters)));
    std::string text = characters;
    H5free_memory(characters);
    return text;
  }

  bool has_axis(const char* name, unsigned dimension, const char* axis) const {
    return H5DSis_attached(open(name).id(), open(axis).id(), dimension) > 0;
  }

 private:
  Handle open(const char* name) const { return Handle(H5Dopen2(file_.id(), name, H5P_DEFAULT)); }

  Handle file_;
};

Layout layout_of(std::size_t nodes, std::size_t expected_rows) {
  Layout layout{{{"node", {}}, {"link", {"main"}}},
                {{"head", "m", "piezometric head", 0}, {"flow", "m3 s-1", "flow", 1}},
                expected_rows};
  for (std::size_t i = 0; i < nodes; ++i) layout.axes[0].ids.push_back(std::to_string(i));
  return layout;
}

/// Heads count up from 0 through the whole run; row r has time r and flow −r.
void record_rows(ResultsFile& file, std::size_t nodes, std::size_t rows) {
  std::vector<double> row(nodes + 1);
  for (std::size_t r = 0; r < rows; ++r) {
    std::iota(row.begin(), row.end(), static_cast<double>(r * nodes));
    row.back() = -static_cast<double>(r);
    file.record(static_cast<double>(r), row);
  }
}

std::vector<double> ramp(std::size_t size, double step) {
  std::vector<double> values(size);
  for (std::size_t i = 0; i < size; ++i) values[i] = step * static_cast<double>(i);
  return values;
}

std::string contents(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

class ResultsFileTest : public testing::Test {
 protected:
  /// Returns the bytes of a results file that it has put there.
  static std::string put_earlier(const fs::path& path) {
    ResultsFile(path).finish({.attributes = {{"pipewave_version", "0"}}});
    return contents(path);
  }

  Saved write(Outcome outcome = {}) const {
    outcome.attributes.push_back({"pipewave_version", "0"});
    ResultsFile file(target_);
    file.begin(layout_of(3, 1));
    record_rows(file, 3, 1);
    return file.finish(outcome);
  }

  std::vector<std::string> listing() const {
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder_)) {
      names.push_back(entry.path().filename());
    }
    return names;
  }

  void expect_refusal(const fs::path& target, const char* cause) const {
    const std::vector<fs::path> inputs{folder_ / "case.yaml"};
    EXPECT_THAT([&] { const ResultsFile file(target, inputs); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  }

  Folder scratch_;
  fs::path folder_ = scratch_.path();
  fs::path target_ = folder_ / "run.h5";
};

struct Shape {
  std::size_t nodes;
  std::size_t rows;
  std::size_t expected_rows;
};

class EveryShape : public ResultsFileTest, public testing::WithParamInterface<Shape> {};

TEST_P(EveryShape, KeepsEveryValueInOrderAndWastesLittleSpace) {
  const auto [nodes, rows, expected_rows] = GetParam();
  ResultsFile file(target_);
  file.begin(layout_of(nodes, expected_rows));
  record_rows(file, nodes, rows);
  file.finish({});

  const Reader reader(target_);
  EXPECT_THAT(reader.shape("head"), ElementsAre(rows, nodes));
  EXPECT_TRUE(reader.numbers("time") == ramp(rows, 1));
  EXPECT_TRUE(reader.numbers("head") == ramp(rows * nodes, 1));
  EXPECT_TRUE(reader.numbers("flow") == ramp(rows, -1));
  const std::size_t values_and_ids = 8 * rows * (nodes + 2) + 50 * nodes;
  const std::size_t last_chunks = rows == expected_rows || rows < 100 ? 0 : 3 << 20;
  EXPECT_LT(fs::file_size(target_), values_and_ids + last_chunks + 40'000);
}

INSTANTIATE_TEST_SUITE_P(ResultsFile, EveryShape,
                         testing::Values(Shape{3, 1, 1}, Shape{3, 5, 1'000'000},
                                         Shape{3, 200'003, 200'003}, Shape{7, 150'000, 1},
                                         Shape{4, 65'536, 65'536}, Shape{140'000, 3, 3}));

TEST_F(ResultsFileTest, SeriesHaveUnitsAndNamedAxes) {
  write();
  const Reader reader(target_);
  EXPECT_EQ(reader.text("time", "units"), "s");
  EXPECT_EQ(reader.text("head", "units"), "m");
  EXPECT_EQ(reader.text("head", "long_name"), "piezometric head");
  EXPECT_TRUE(reader.has_axis("head", 0, "time"));
  EXPECT_TRUE(reader.has_axis("head", 1, "node"));
  EXPECT_TRUE(reader.has_axis("flow", 1, "link"));
}

TEST_F(ResultsFileTest, WritesAnyTableAlongItsFirstColumn) {
  write({.tables = {{"things",
                     {{"name", "", "name", std::vector<std::string>{"a", "Насос"}},
                      {"size", "m", "size", std::vector<double>{1.5, 2.5}},
                      {"count", "1", "count", std::vector<std::int64_t>{7, -8}}}},
                    {"nothing", {{"time", "s", "time", std::vector<double>{}}}}}});
  const Reader reader(target_);
  EXPECT_THAT(reader.numbers("things/size"), ElementsAre(1.5, 2.5));
  EXPECT_THAT(reader.numbers("things/count"), ElementsAre(7, -8));
  EXPECT_TRUE(reader.has_axis("things/size", 0, "things/name"));
  EXPECT_THAT(reader.shape("nothing/time"), ElementsAre(0));
}

TEST_F(ResultsFileTest, AttributesHoldTextOfAnyLength) {
  const std::string long_text(200'000, 'x');
  write({.attributes = {{"case", long_text}}, .warnings = {"один", "two"}});
  const Reader reader(target_);
  EXPECT_TRUE(reader.text("/", "case") == long_text);
  EXPECT_EQ(reader.text("/", "warnings"), "один\ntwo");
  EXPECT_EQ(reader.text("/", "notes"), "");
}

TEST_F(ResultsFileTest, CompleteRunReplacesTheEarlierFile) {
  put_earlier(target_);
  EXPECT_EQ(write().path, target_);
  EXPECT_EQ(Reader(target_).text("/", "status"), "complete");
  EXPECT_THAT(listing(), ElementsAre("run.h5"));
}

TEST_F(ResultsFileTest, UnfinishedRunTakesAFreeName) {
  EXPECT_FALSE(write({.status = Status::interrupted}).beside_earlier);
  EXPECT_EQ(Reader(target_).text("/", "status"), "interrupted");
}

TEST_F(ResultsFileTest, UnfinishedRunsGoBesideTheEarlierFile) {
  const std::string earlier = put_earlier(target_);
  EXPECT_TRUE(write({.status = Status::interrupted}).beside_earlier);
  const Saved failed = write({.status = Status::failed, .failure = "diverged"});
  EXPECT_EQ(Reader(failed.path).text("/", "failure"), "diverged");
  EXPECT_EQ(contents(target_), earlier);
  EXPECT_THAT(listing(), UnorderedElementsAre("run.h5", "run.interrupted.h5", "run.failed.h5"));
}

TEST_F(ResultsFileTest, AbandonedRunLeavesNothing) {
  {
    ResultsFile file(target_);
    file.begin(layout_of(3, 1));
    record_rows(file, 3, 100'000);
  }
  EXPECT_THAT(listing(), IsEmpty());
}

TEST_F(ResultsFileTest, LibraryFailureNamesTheFileAndCauseAndPrintsNothing) {
  testing::internal::CaptureStderr();
  EXPECT_THAT([&] { write({.tables = {{"head", {}}}}); },
              ThrowsMessage<FileError>(testing::ContainsRegex("run.h5.*already exists")));
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT(listing(), IsEmpty());
}

TEST_F(ResultsFileTest, RunningOutOfRoomLeavesNothingAndSparesTheNextRun) {
#ifdef __SANITIZE_ADDRESS__
  // HDF5 1.10 loses its own cache when a flush fails, with any blocks pooled by earlier tests.
  hdf5::check(H5garbage_collect());
  const __lsan::ScopedDisabler ignore_leaks;
#endif
  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  for (rlim_t room = 0; room < 12'000; room += 1000) {
    const rlimit tight{room, usual.rlim_max};
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
    EXPECT_THAT([&] { write(); }, ThrowsMessage<FileError>(HasSubstr("File too large")));
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &usual), 0);
    EXPECT_THAT(listing(), IsEmpty());
  }
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(Reader(write().path).numbers("head"), ElementsAre(0, 1, 2));
}

TEST_F(ResultsFileTest, OfTwoRunsAtOnceTheLastToFinishStands) {
  ResultsFile slow(target_);
  slow.begin(layout_of(2, 5));
  record_rows(slow, 2, 5);
  write();
  slow.finish({});
  EXPECT_THAT(Reader(target_).shape("head"), ElementsAre(5, 2));
}

TEST_F(ResultsFileTest, WritesThroughASymbolicLink) {
  put_earlier(folder_ / "real.h5");
  fs::create_symlink("real.h5", target_);
  write();
  EXPECT_TRUE(fs::is_symlink(target_));
  EXPECT_EQ(Reader(folder_ / "real.h5").text("/", "status"), "complete");
}

TEST_F(ResultsFileTest, RefusesABadTargetBeforeTheRun) {
  std::ofstream(folder_ / "case.yaml") << "nodes:";
  fs::create_symlink("case.yaml", folder_ / "alias.h5");
  ASSERT_EQ(mkfifo((folder_ / "queue").c_str(), 0600), 0);
  expect_refusal(folder_ / "missing" / "run.h5", "there is no folder");
  expect_refusal(folder_, "it is a folder");
  expect_refusal(folder_ / "queue", "not an ordinary file");
  expect_refusal(folder_ / "." / "case.yaml", "it is an input");
  expect_refusal(folder_ / "alias.h5", "it is an input");
}

}  // namespace
}  // namespace pipewave::io
