// The sections `solve` and `sweep`: values of a case that are to vary.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/input/document.h"
#include "io/text/source.h"
#include "models/network/event.h"

namespace pipewave::io {

struct Measure;

/// A value of the case, by its path.
struct Parameter {
  std::string path;
  Place place;
  const Measure* measure = nullptr;  // null unless it is a quantity
  std::vector<std::string> choices;  // otherwise: as YAML. Its value is then a place in this list

  [[nodiscard]] Document put(const Document& document, double value) const;
  /// The value as `--set` takes it.
  [[nodiscard]] std::string exact(double value) const;
  /// For a results file: "1" for a plain number, and "choice" for a place in the list.
  [[nodiscard]] std::string units() const;
  /// The value for a reader.
  [[nodiscard]] std::string brief(double value) const;
};

struct Goal {
  enum class Over { end, highest, lowest };  // which value of the run counts
  enum class Relation { equal, above, below };

  Element::Kind kind = Element::Kind::node;
  std::string id;
  Quantity quantity = Quantity::flow;
  Over over = Over::end;
  std::string_view name;  // such as `head_max`
  Relation relation = Relation::equal;
  const Measure* measure = nullptr;
  double value = 0;
  bool on_limits = false;  // the result is the least relative margin, of no one element

  /// Such as `head_max of "gate"`.
  [[nodiscard]] std::string label() const;
  [[nodiscard]] std::string brief(double reached) const;
  [[nodiscard]] std::string units() const;
};

struct SolvePlan {
  Parameter parameter;
  std::vector<double> values;  // the two ends, or the stock to choose from
  Goal goal;
};

struct SweepPlan {
  struct Axis {
    enum class Kind { listed, even, uniform, normal };

    Parameter parameter;
    Kind kind = Kind::listed;
    std::vector<double> values;  // the list; else the two ends, or the mean and the deviation
    std::size_t count = 0;       // on a grid
  };

  std::vector<Axis> axes;
  std::size_t runs = 0;
  std::optional<std::uint64_t> seed;  // of a random study
  Place place;
};

struct CalibrationPlan {
  struct Unknown {
    Parameter parameter;
    double low = 0;
    double high = 0;
  };

  std::vector<Unknown> unknowns;
  std::optional<Unknown> time_offset;
  Place place;
};

/// These give nothing if the case lacks the section. They throw InputError, also for a path that
/// names nothing and for a case that no value makes readable.
[[nodiscard]] std::optional<SolvePlan> read_solve(const Document& document);
[[nodiscard]] std::optional<SweepPlan> read_sweep(const Document& document);
[[nodiscard]] std::optional<CalibrationPlan> read_calibration(const Document& document);

/// The case with its `solve` at its first value, which may be needed to complete it.
[[nodiscard]] Document completed(const Document& document);

}  // namespace pipewave::io
