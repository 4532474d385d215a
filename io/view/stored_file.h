#pragma once

#include <filesystem>
#include <memory>

#include "io/view/results_view.h"

namespace pipewave::io {

/// The results in an HDF5 file: at its root, or in one of its groups.
class StoredFile final : public ResultsView {
 public:
  /// Refuses results that are not ours, are cut short, or are of a newer format.
  explicit StoredFile(const std::filesystem::path& path, const std::string& group = "/");
  ~StoredFile() override;

  [[nodiscard]] std::string name() const override;
  [[nodiscard]] std::vector<Attribute> attributes() const override;
  [[nodiscard]] std::vector<std::string> table_names() const override;
  [[nodiscard]] std::vector<Outline> datasets() const override;
  [[nodiscard]] std::optional<Attribute> attribute(const std::string& name) const override;
  [[nodiscard]] bool has(const std::string& path) const override;
  [[nodiscard]] Column column(const std::string& path) const override;
  [[nodiscard]] Table table(const std::string& name) const override;
  void scan(const Outline& matrix, const TakeRow& take) const override;

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

}  // namespace pipewave::io
