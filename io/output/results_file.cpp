#include "io/output/results_file.h"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "io/output/attributes.h"
#include "io/output/series_stream.h"
#include "io/output/staged_file.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

constexpr const char* kTimeAxis = "time";

}  // namespace

class ResultsFile::Writer {
 public:
  Writer(const std::filesystem::path& target, std::span<const std::filesystem::path> inputs)
      : staged_(target, inputs) {
    naming_the_file([&] {
      const hdf5::Silence silence;
      file_ = hdf5::create_file(staged_.temporary());
    });
  }

  void begin(const Layout& layout) {
    naming_the_file([&] {
      const hdf5::Silence silence;
      for (const Axis& axis : layout.axes) {
        axes_.push_back(hdf5::write_column(file_, {axis.name, "", axis.name + " id", axis.ids}));
        hdf5::make_axis(axes_.back(), axis.name);
      }
    });
    series_ = layout.series;
    row_width_ = layout.row_width();
    time_.emplace(file_, kTimeAxis, std::nullopt, layout.expected_rows);
    for (const Series& series : series_) {
      streams_.emplace_back(file_, series.name, layout.axes[series.axis].ids.size(),
                            layout.expected_rows);
    }
  }

  void record(double time, std::span<const double> row) {
    if (!time_ || row.size() != row_width_) throw std::logic_error("a row does not fit the layout");
    naming_the_file([&] {
      time_->append(&time);
      const double* values = row.data();
      for (SeriesStream& stream : streams_) values = stream.append(values);
    });
  }

  Saved finish(const Outcome& outcome) {
    Saved saved;
    naming_the_file([&] {
      const hdf5::Silence silence;
      if (time_) finish_series();
      for (const Table& table : outcome.tables) hdf5::write_table(file_, table);
      write_attributes(file_, outcome);
      file_.close();
      saved.path = outcome.status == Status::complete
                       ? staged_.publish()
                       : staged_.publish_without_replacing(name_of(outcome.status));
    });
    saved.beside_earlier = saved.path != staged_.target();
    return saved;
  }

 private:
  template <class Action>
  void naming_the_file(const Action& action) const {
    try {
      action();
    } catch (const FileError& error) {
      throw FileError(
          fmt::format("cannot write \"{}\": {}", staged_.target().string(), error.what()));
    }
  }

  void finish_series() {
    hdf5::Handle time = time_->finish();
    time_.reset();
    // "s" and not "seconds", which xarray would turn into durations.
    hdf5::describe(time, "s", "time");
    hdf5::make_axis(time, kTimeAxis);
    for (std::size_t i = 0; i < series_.size(); ++i) {
      hdf5::Handle dataset = streams_[i].finish();
      hdf5::describe(dataset, series_[i].units, series_[i].long_name);
      hdf5::attach_axis(dataset, 0, time);
      hdf5::attach_axis(dataset, 1, axes_[series_[i].axis]);
      dataset.close();
    }
    time.close();
    for (hdf5::Handle& axis : axes_) axis.close();
  }

  StagedFile staged_;  // first, so that the file is closed before it is removed
  hdf5::Handle file_;
  std::vector<hdf5::Handle> axes_;
  std::vector<Series> series_;
  std::size_t row_width_ = 0;
  std::optional<SeriesStream> time_;
  std::vector<SeriesStream> streams_;  // one for each series
};

ResultsFile::ResultsFile(const std::filesystem::path& target,
                         std::span<const std::filesystem::path> inputs)
    : writer_(std::make_unique<Writer>(target, inputs)) {}

ResultsFile::~ResultsFile() = default;

void ResultsFile::begin(const Layout& layout) { writer_->begin(layout); }

void ResultsFile::record(double time, std::span<const double> row) { writer_->record(time, row); }

Saved ResultsFile::finish(const Outcome& outcome) { return writer_->finish(outcome); }

}  // namespace pipewave::io
