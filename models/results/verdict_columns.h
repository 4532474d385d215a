// The columns that a run and a study share. Each takes functions of the row.
#pragma once

#include <cmath>
#include <string>

#include "models/results/table_builder.h"
#include "models/results/verdict.h"

namespace pipewave {

template <class IdAt, class FindingAt>
void add_findings(const TableBuilder& columns, const IdAt& id, const FindingAt& finding,
                  bool with_errors) {
  columns.add("id", "", "node or pipe", id);
  columns.add("kind", "", "node or pipe", [&](auto i) { return std::string(finding(i).kind()); });
  columns.add("limit", "", "the key of the limit",
              [&](auto i) { return std::string(finding(i).key()); });
  columns.add("allowed", "1", "the limit, in Pa or m/s",
              [&](auto i) { return finding(i).allowed; });
  columns.add("reached", "1", "the worst value, in Pa or m/s",
              [&](auto i) { return finding(i).reached; });
  if (with_errors)
    columns.add("error", "1", "estimated error of a pressure, in Pa",
                [&](auto i) { return finding(i).error; });
}

template <class IdAt, class PeakAt>
void add_peaks(const TableBuilder& columns, const IdAt& id, const PeakAt& peak, bool with_errors) {
  columns.add("id", "", "a pipe if there is a distance, else a node", id);
  columns.add("pressure", "Pa", "gauge pressure", [&](auto i) { return peak(i).pressure; });
  columns.add("distance", "m", "distance from the pipe's from node",
              [&](auto i) { return peak(i).distance.value_or(std::nan("")); });
  columns.add("time", "s", "time, at a node of a transient",
              [&](auto i) { return peak(i).time.value_or(std::nan("")); });
  if (with_errors)
    columns.add("error", "Pa", "estimated error of the pressure",
                [&](auto i) { return peak(i).error; });
}

}  // namespace pipewave
