#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "study/design_points.h"
#include "study/scenario_record.h"

namespace pipewave::study {

/// The worst of one design over its scenarios. A tie goes to the earlier scenario, so the order in
/// which the runs arrive does not matter.
class Worst {
 public:
  /// `nodes` are those of the study.
  Worst(const DesignPoints& points, const std::vector<std::string>& nodes);

  /// Takes in a run that has ended. It may come again, with its errors.
  void include(const ScenarioRecord& record, std::int64_t scenario);

  [[nodiscard]] io::DesignVerdict verdict() const;
  /// The group `worst/DESIGN`.
  [[nodiscard]] Outcome outcome() const;

 private:
  /// The highest or the lowest at each place, with the scenario that gave it.
  struct Records {
    Records(std::size_t places, double direction);
    void include(const std::vector<double>& given, std::int64_t scenario);

    double sign;
    std::vector<double> values;
    std::vector<std::int64_t> scenarios;
  };
  using Findings =
      std::map<std::tuple<Finding::Limit, Element::Kind, std::string>, io::Placed<Finding>>;

  [[nodiscard]] Table extremes_table(Table drawn) const;
  [[nodiscard]] Table envelope_table(Table drawn) const;
  [[nodiscard]] Table peaks_table() const;

  const DesignPoints& points_;
  const std::vector<std::string>& nodes_;
  std::vector<Records> by_node_;  // as kNodeResults
  Records highest_heads_, lowest_heads_;
  std::array<std::optional<io::Placed<Peak>>, 2> peaks_;
  Findings margins_, violations_, near_misses_;
};

}  // namespace pipewave::study
