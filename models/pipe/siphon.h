// A siphon: a pipe that carries nothing once air has broken it, until its water tops the crest.
#pragma once

#include <optional>

#include "models/pipe/pipe.h"

namespace pipewave {

struct SiphonData {
  std::optional<double> inlet;  // the elevation of its mouth; by default, of its `from` node
  double crest_elevation = 0;
  double crest_distance = 0;
  double crest_loss = 0;    // the part of Σζ before the crest
  double vacuum_limit = 0;  // m
  bool primed = true;
};

class Siphon final : public Cloned<Siphon, Pipe> {
 public:
  /// The pipe's profile must pass through the crest.
  Siphon(PipeData pipe, const SiphonData& siphon, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double head_along(double distance, const Point& point) const override;
  void place(const Surroundings& surroundings) override;
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return primed_ ? 1 : 0; }
  [[nodiscard]] Notice notice(int /*previous_mode*/) const override {
    return {primed_ ? "siphon_prime" : "siphon_break"};
  }

  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  /// Static and gauge, in metres.
  [[nodiscard]] double crest_pressure(const Point& point) const;

  SiphonData siphon_;
  Curve axis_;  // elevation by distance, from end to end
  double specific_weight_;
  std::optional<double> breaking_pressure_;  // at the crest, if the vacuum last broke it
  bool primed_;
};

}  // namespace pipewave
