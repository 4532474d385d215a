// The pipes of the textbook solver. With B = a/gA, and h the loss in one reach, each step carries
//   C+ = H + B·Q − h  one reach downstream, and  C− = H − B·Q + h  one reach upstream.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "models/network/model.h"
#include "tests/support/textbook_friction.h"

namespace pipewave::testing::textbook {

/// How a pipe lies on the grid.
struct Fit {
  std::size_t reaches = 0;  // none if it is lumped
  double wave_speed = 0;
  double lag = 0;  // the part of a reach that is left over
};

[[nodiscard]] Fit fit_pipe(const Pipe& pipe, double step, double tolerance);

/// The free gas in a volume of liquid: its own volume times its head above vapour pressure.
[[nodiscard]] double free_gas(const System& model, double volume);

/// The head at which a place boils; minus infinity if it never does.
[[nodiscard]] double boiling_head(const System& model, double elevation, double initial_head);

class ElasticPipe {
 public:
  ElasticPipe(const System& model, const Link& link, const Fit& fit, double step,
              const Point& start);

  [[nodiscard]] double impedance() const { return impedance_; }
  /// The C− that reaches the `from` node in the coming step, and the C+ that reaches the `to` node.
  [[nodiscard]] double minus_at_from() const;
  [[nodiscard]] double plus_at_to() const;
  /// Takes that step, given the heads that the nodes have found.
  void advance(double head_from, double head_to);

  std::vector<double> highest;  // by grid point
  std::vector<double> lowest;

 private:
  struct GridPoint {
    double initial_head = 0;
    double boiling_head = 0;
    double head = 0;
    double flow = 0;         // beside a cavity, the mean of its two sides
    double slowed_flow = 0;  // what friction leaves of it
    double cavity = 0;       // m³
    double plus = 0;         // as they leave
    double minus = 0;
    std::vector<double> memories;  // of past changes of flow, one for each term of the weight
    std::vector<double> strains;   // one for each element of creep
  };

  void update(GridPoint& point, double plus, double minus) const;
  double head_with_cavity(GridPoint& point, double liquid_head) const;
  double reach_loss(GridPoint& point, double head, double flow) const;
  double creep_drop(GridPoint& point, double head) const;

  const Medium& medium_;
  const Pipe& pipe_;
  Fit fit_;
  double step_;
  double impedance_;
  double stretch_;  // a reach's length over a·Δt: whole reaches also do the work of the part
  double gas_;
  std::function<double(double)> friction_;
  double brunone_ = 0;
  std::vector<FadingTerm> terms_;
  std::vector<GridPoint> points_;
  double earlier_minus_ = 0;  // what reached the end points one step ago
  double earlier_plus_ = 0;
};

}  // namespace pipewave::testing::textbook
