#include "models/device/storage/tank.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "io/case/elements/throttle.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

constexpr Usual kUsualSize{.high = 500, .slip = "mm"};
enum class Shape { cone, sphere, horizontal_cylinder };
constexpr std::array<std::string_view, 3> kShapes{"cone", "sphere", "horizontal_cylinder"};

constexpr Key kDiameter{"diameter", "Inner diameter", &kLength, kPositive, kUsualSize};
constexpr Key kShapeType{.name = "type", .about = "The kind of shape", .keywords = words<kShapes>};
constexpr Key kBottom{"bottom_diameter", "A cone's diameter at its floor", &kLength, kNotNegative,
                      kUsualSize};
constexpr Key kTop{"top_diameter", "A cone's diameter at its rim", &kLength, kNotNegative,
                   kUsualSize};
constexpr Key kHeight{"height", "A cone's height", &kLength, kPositive, kUsualSize};
constexpr Key kAxisLength{"length", "A horizontal cylinder's length", &kLength, kPositive,
                          kUsualSize};
constexpr std::array kShapeKeyList{&kDiameter, &kBottom,     &kTop,
                                   &kHeight,   &kAxisLength, &kShapeType};
constexpr KeyTable kShapeKeys{"shape", kShapeKeyList};

constexpr Key kLevel{
    "level", "Depth of water above the elevation", &kLength, kNotNegative, {.high = 2000}};
constexpr Key kSurface{"area", "Area of the surface", &kArea, kPositive};
constexpr Key kRowVolume{"volume", "Volume below the level", &kVolume, kNotNegative};
constexpr Key kVolumeCurve{
    .name = "volume_curve", .about = "Volume by level", .columns = {&kLevel, &kRowVolume}};
constexpr Key kShape{.name = "shape", .about = "A round or tapering tank", .section = &kShapeKeys};
constexpr Key kMinLevel{"min_level", "The level at which it is empty", &kLength, kNotNegative};
constexpr Key kMaxLevel{"max_level", "The level at which it is full", &kLength, kPositive};
constexpr Key kOverflow{
    .name = "overflow", .about = "Whether it spills when full", .keywords = words<kFlags>};
constexpr Key kOneWay{
    .name = "one_way", .about = "Whether it only feeds the line", .keywords = words<kFlags>};
constexpr Key kGasPressure{
    "gas_pressure", "Constant gauge pressure above the surface", &kPressure, {}, kUsualPressure};
constexpr Key kInflow{"inflow", "Flow poured into the tank itself", &kFlow, {}, kUsualFlow};

constexpr auto kKeys =
    extended(kFreeNodeKeys, &kDiameter, &kSurface, &kVolumeCurve, &kShape, &kMinLevel, &kMaxLevel,
             &kOverflow, &kOneWay, &kGasPressure, &kInflow, &kThrottle, &kLevel);

std::optional<TankShape> read_solid(Fields fields) {
  if (!fields.require(kShapeType)) return std::nullopt;
  const Shape shape = fields.keyword(kShapeType, Shape::cone);
  if (!fields.ok()) return std::nullopt;
  std::optional<TankShape> solid;
  if (shape == Shape::cone) {
    const double bottom = fields.required(kBottom);
    const double top = fields.required(kTop);
    if (bottom + top == 0) fields.error(kTop, "cannot be zero as well as bottom_diameter");
    solid = TankShape::cone(bottom, top, fields.required(kHeight));
  } else if (shape == Shape::sphere) {
    solid = TankShape::sphere(fields.required(kDiameter));
  } else {
    const double diameter = fields.required(kDiameter);
    solid = TankShape::horizontal_cylinder(diameter, fields.required(kAxisLength));
  }
  fields.finish();
  return fields.ok() ? solid : std::nullopt;
}

std::optional<TankShape> read_volume_curve(Fields& fields) {
  const std::optional<Curve> volumes = fields.table(kVolumeCurve);
  if (!volumes) return std::nullopt;
  const auto& knots = volumes->knots();
  if (knots.size() < 2 ||
      std::ranges::adjacent_find(knots, std::greater_equal{}, &Curve::Knot::y) != knots.end()) {
    fields.error(kVolumeCurve, "needs two rows or more, with a volume that rises from row to row");
    return std::nullopt;
  }
  return TankShape::tabulated(*volumes);
}

std::optional<TankShape> read_shape(Fields& fields) {
  const Fields::Choices ways{&kDiameter, &kSurface, &kVolumeCurve, &kShape};
  if (!fields.require_any(ways, "for its size")) return std::nullopt;
  const Key* way = fields.choose(ways);
  if (way == &kShape) return read_solid(fields.section(kShape));
  if (way == &kVolumeCurve) return read_volume_curve(fields);
  const double size = fields.required(*way);
  return TankShape::prism(way == &kSurface ? size : circle_area(size));
}

void check_levels(Fields& fields, const TankData& tank) {
  const auto require = [&](bool holds, const Key& key, double value, std::string_view relation,
                           double bound) {
    if (!holds && fields.ok())
      fields.error(key, fmt::format("is {:g} m, {} {:g} m", value, relation, bound));
  };
  constexpr double kSlack = 1e-9;  // for levels written in different units
  const double top = tank.shape.top();
  require(tank.max_level <= top + kSlack, kMaxLevel, tank.max_level, "above the top of the tank at",
          top);
  require(tank.min_level >= tank.shape.bottom() - kSlack, kMinLevel, tank.min_level,
          "below the volume_curve, which starts at", tank.shape.bottom());
  require(tank.min_level <= tank.max_level, kMinLevel, tank.min_level, "above the highest level of",
          tank.max_level);
  if (!tank.level) return;
  require(*tank.level <= tank.max_level + kSlack, kLevel, *tank.level, "above the highest level of",
          tank.max_level);
  require(*tank.level >= tank.min_level - kSlack, kLevel, *tank.level, "below the lowest level of",
          tank.min_level);
}

void read_tank(Fields& fields, Node& node) {
  const Model& model = fields.context().model;
  read_draws(fields, node);
  const std::optional<TankShape> shape = read_shape(fields);
  TankData tank{.shape = shape.value_or(TankShape::prism(1)),
                .elevation = node.elevation,
                .level = fields.quantity(kLevel),
                .inflow = fields.quantity_or(kInflow, 0),
                .throttle = read_throttle(fields),
                .overflow = fields.flag(kOverflow, false),
                .one_way = fields.flag(kOneWay, false),
                .warn_at_limits = model.analysis.type == Analysis::Type::water_hammer};
  tank.min_level = fields.quantity(kMinLevel).value_or(tank.shape.bottom());
  tank.max_level = fields.quantity(kMaxLevel).value_or(tank.shape.top());
  tank.gas_head = fields.quantity_or(kGasPressure, 0) / model.medium.specific_weight();
  if (tank.gas_head < -model.medium.atmospheric_head()) {
    fields.error(kGasPressure, "is below a perfect vacuum; it is a gauge pressure");
  }
  if (tank.one_way) fields.require(kLevel, "when it is one_way, because the line cannot fill it");
  if (tank.overflow && shape && !std::isfinite(tank.max_level))
    fields.require(kMaxLevel, "to overflow");
  if (shape) check_levels(fields, tank);
  node.device = std::make_unique<Tank>(std::move(tank));
}

}  // namespace

extern constexpr ElementType<Node> kTankType{{"tank", kKeys}, read_tank};

}  // namespace pipewave::io
