#include "io/hdf5/group_writer.h"

#include <stdexcept>

#include "io/hdf5/attributes.h"

namespace pipewave::io {
namespace {

constexpr const char* kTimeAxis = "time";

}  // namespace

void GroupWriter::begin(const Layout& layout) {
  const hdf5::Silence silence;
  for (const Axis& axis : layout.axes) {
    axes_.push_back(hdf5::write_column(group_, {axis.name, "", axis.name + " id", axis.ids}));
    hdf5::make_axis(axes_.back(), axis.name);
  }
  series_ = layout.series;
  row_width_ = layout.row_width();
  time_.emplace(group_, kTimeAxis, std::nullopt, layout.expected_rows);
  for (const Series& series : series_) {
    streams_.emplace_back(group_, series.name, layout.axes[series.axis].ids.size(),
                          layout.expected_rows);
  }
}

void GroupWriter::record(double time, std::span<const double> row) {
  if (!time_ || row.size() != row_width_) throw std::logic_error("a row does not fit the layout");
  time_->append(&time);
  const double* values = row.data();
  for (SeriesStream& stream : streams_) values = stream.append(values);
}

void GroupWriter::finish(const Outcome& outcome) {
  const hdf5::Silence silence;
  if (time_) finish_series();
  for (const Table& table : outcome.tables) hdf5::write_table(group_, table);
  for (const Attribute& attribute : root_attributes(outcome))
    hdf5::write_attribute(group_, attribute);
}

void GroupWriter::finish_series() {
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

}  // namespace pipewave::io
