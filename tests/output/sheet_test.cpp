#include "io/export/sheet.h"

#include <gtest/gtest.h>

#include "tests/support/folder.h"

namespace pipewave::io {
namespace {

TEST(Sheet, IsDividedWhereASpreadsheetWouldCutItOff) {
  const Folder folder;
  Workbook book{.folder = folder.path(), .most_rows = 3, .most_columns = 3};
  Sheet sheet(book, "head", {"t", "a", "b", "c"}, 3);
  for (int cell = 0; cell < 12; ++cell) sheet.add(cell);
  sheet.close();
  EXPECT_EQ(book.publish().size(), 4U);
  const std::string mark = "\xEF\xBB\xBF";
  EXPECT_EQ(folder.read("head_part1.csv"), mark + "\"t\",\"a\",\"b\"\r\n0,1,2\r\n4,5,6\r\n");
  EXPECT_EQ(folder.read("head_part2.csv"), mark + "\"t\",\"c\"\r\n0,3\r\n4,7\r\n");
  EXPECT_EQ(folder.read("head_part3.csv"), mark + "\"t\",\"a\",\"b\"\r\n8,9,10\r\n");
  EXPECT_EQ(folder.read("head_part4.csv"), mark + "\"t\",\"c\"\r\n8,11\r\n");
}

TEST(Sheet, LeavesNothingUnlessItIsPublished) {
  const Folder folder;
  {
    Workbook book{.folder = folder.path()};
    Sheet(book, "head", {"t"}, 0).close();
  }
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace pipewave::io
