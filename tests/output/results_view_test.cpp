#include <gmock/gmock.h>

#include <array>

#include "io/hdf5/group_writer.h"
#include "io/view/memory_results.h"
#include "io/view/stored_file.h"
#include "tests/support/folder.h"

namespace pipewave::io {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;

template <class Keeper>
void write_run(Keeper& keeper, double first) {
  keeper.begin({{{"node", {"a", "b"}}}, {{"head", "m", "head", 0}}, 2});
  keeper.record(0, std::array{first, 2.0});
  keeper.record(0.5, std::array{3.0, 4.0});
  keeper.finish({.tables = {{"pipes", {{"id", "", "pipe", std::vector<std::string>{"main"}}}}},
                 .attributes = {{"pipewave_version", "0"}},
                 .warnings = {"doubtful"}});
}

void expect_run(const ResultsView& view, double first) {
  EXPECT_EQ(view.text("warnings"), "doubtful");
  EXPECT_EQ(view.attributes().back().name, "status");
  EXPECT_THAT(view.table_names(), ElementsAre("pipes"));
  EXPECT_THAT(view.table("pipes").texts("id"), ElementsAre("main"));
  EXPECT_TRUE(view.has("pipes") && view.has("pipes/id") && view.has("time"));
  EXPECT_FALSE(view.has("pumps/id") || view.has("pipes/flow") || view.has(""));
  EXPECT_THAT(view.numbers("time"), ElementsAre(0, 0.5));
  EXPECT_THAT(view.numbers("head"), ElementsAre(first, 2, 3, 4));
  EXPECT_THROW(static_cast<void>(view.numbers("node")), UnreadableFile);
  EXPECT_THROW(static_cast<void>(view.column("flow")), UnreadableFile);
  const std::vector<Outline> datasets = view.datasets();
  ASSERT_THAT(datasets, ElementsAre(Field(&Outline::name, "node"), Field(&Outline::name, "time"),
                                    Field(&Outline::name, "head")));
  EXPECT_THAT(datasets[2].axes, ElementsAre("time", "node"));
  std::vector<double> at_b;
  view.scan(datasets[2], [&](std::size_t /*row*/, auto cells) { at_b.push_back(cells[1]); });
  EXPECT_THAT(at_b, ElementsAre(2, 4));
}

TEST(ResultsView, ShowsARunInMemory) {
  MemoryResults memory;
  write_run(memory, 1);
  expect_run(memory, 1);
}

TEST(ResultsView, ShowsEachRunOfAFileInItsOwnGroup) {
  const Folder folder;
  const std::filesystem::path path = folder.path() / "study.h5";
  {
    const hdf5::Handle file = hdf5::create_file(path);
    for (const auto& [name, first] : {std::pair{"coarse", 1.0}, std::pair{"fine", 7.0}}) {
      const hdf5::Handle group = hdf5::create_group(file, name);
      GroupWriter writer(group);
      write_run(writer, first);
    }
  }
  expect_run(StoredFile(path, "coarse"), 1);
  expect_run(StoredFile(path, "fine"), 7);
  EXPECT_THROW(StoredFile(path, "finer"), UnreadableFile);
}

}  // namespace
}  // namespace pipewave::io
