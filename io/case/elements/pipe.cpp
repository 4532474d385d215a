#include "io/case/elements/pipe.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "io/case/elements/trade_size.h"

namespace pipewave::io {
namespace {

/// How far, in metres, a profile may miss the end of its pipe or the level of its node.
constexpr double kSurveyTolerance = 0.01;

using namespace pipe_keys;

/// What a pipe's material and trade size say of its wall.
struct Stock {
  const Material* material = nullptr;
  std::optional<double> thickness;
};

/// All but the modulus, which only the wave speed needs.
Wall read_wall(Fields& fields, const Stock& stock) {
  const Material* material = stock.material;
  if (stock.thickness) fields.reject(kThickness, "beside size, which gives it");
  Wall wall{.thickness = stock.thickness ? *stock.thickness : fields.required(kThickness)};
  wall.anchoring = fields.keyword(kAnchoring, wall.anchoring);
  wall.poisson = fields.quantity(kPoisson).value_or(material != nullptr ? material->poisson : 0);
  wall.thick = fields.flag(kThick, false);
  if (wall.anchoring != Wall::Anchoring::joints || wall.thick) {
    if (material == nullptr)
      fields.require(kPoisson, wall.thick ? "for a thick wall" : "with this anchoring");
  } else if (fields.has(kPoisson)) {
    fields.note(kPoisson, "has no effect with anchoring at joints");
  }
  return wall;
}

/// Compliances and retardation times. Rows written in place may come in any order.
std::vector<Curve::Knot> read_creep_rows(Fields& fields) {
  const Value* rows = fields.value(kCreep);
  if (rows == nullptr) return {};
  if (!rows->is_list() || rows->count == 0) return fields.table(kCreep).value_or(Curve()).knots();
  std::vector<Curve::Knot> elements;
  for (const Value& row : rows->children()) {
    if (!row.is_list() || row.count != 2) {
      fields.error(row.place(), kCreep,
                   "needs rows of two values, such as [[compliance, retardation time], ...]");
      break;
    }
    const auto compliance = fields.quantity(row.children()[0], kCreepCompliance, fields.notation());
    const auto time = fields.quantity(row.children()[1], kRetardationTime, fields.notation());
    if (compliance && time) elements.push_back({*compliance, *time});
  }
  return elements;
}

std::vector<Creep> read_creep(Fields& fields, const Wall& wall, double diameter) {
  const double stress_per_pressure = wall.restraint(diameter) * diameter / (2 * wall.thickness);
  std::vector<Creep> creep;
  for (const auto& [compliance, time] : read_creep_rows(fields)) {
    if (compliance > 0) creep.push_back({compliance * stress_per_pressure, time});
  }
  return creep;
}

/// A wall that does not set the wave speed may still creep.
void read_wall_beside_wave_speed(Fields& fields, PipeData& pipe, const Stock& stock) {
  Fields section = fields.section(kWall);
  const bool own = !fields.outranks(kWaveSpeed, kWall);
  if (section.has(kCreep)) {
    pipe.creep = read_creep(section, read_wall(section, stock), pipe.diameter);
    if (section.quantity(kWallModulus) && own) {
      section.note(kWallModulus, "is not used, because wave_speed is given");
    }
  } else if (own) {
    section.check_all();
    fields.note(kWall, "is not used, because wave_speed is given");
  }
}

void doubt_wave_speed(Fields& section, const PipeData& pipe, const Wall& wall) {
  constexpr double kThinRatio = 10;
  if (!section.has(kThick) && pipe.diameter < kThinRatio * wall.thickness) {
    section.warn(
        kThickness,
        fmt::format(
            "is 1/{:.3g} of the bore, too much for the formula of a thin wall; add thick: true",
            pipe.diameter / wall.thickness));
  }
  if (std::exchange(section.context().lacks_bulk_modulus, false)) {
    section.warn(kThickness,
                 "gives a wave speed from water's stiffness, but the fluid is not water; give the "
                 "fluid its bulk_modulus");
  }
}

void read_elasticity(Fields& fields, PipeData& pipe, const Stock& stock) {
  const Material* material = stock.material;
  const Model& model = fields.context().model;
  if (fields.in_gas()) {
    for (const Key* key : {&kWall, &kWaveSpeed}) fields.reject(*key, "in a gas");
    return;
  }
  if (pipe.duct_area > 0 && fields.outranks(kWall, kWaveSpeed)) {
    return fields.error(kWall,
                        "gives the wave speed of a round pipe only; give this duct a wave_speed");
  }
  const bool from_stock =
      stock.thickness && material != nullptr && material->modulus > 0 && !fields.has(kWaveSpeed);
  if (from_stock || fields.outranks(kWall, kWaveSpeed)) {
    Fields section = fields.section(kWall);
    Wall wall = read_wall(section, stock);
    const bool supplied =
        material != nullptr && material->modulus > 0 && !section.has(kWallModulus);
    wall.modulus = supplied ? material->modulus : section.required(kWallModulus);
    pipe.wave_speed = wave_speed(model.medium.fluid, pipe.diameter, wall);
    pipe.speed_from_wall = true;
    pipe.creep = read_creep(section, wall, pipe.diameter);
    if (model.analysis.type == Analysis::Type::water_hammer && section.ok())
      doubt_wave_speed(section, pipe, wall);
    return;
  }
  if (fields.has(kWall)) read_wall_beside_wave_speed(fields, pipe, stock);
  if (model.analysis.type == Analysis::Type::water_hammer) {
    fields.require_any(
        {&kWaveSpeed, &kWall},
        "for water hammer; defaults: {pipe: {wave_speed: 1000 m/s}} gives every pipe one");
  }
  pipe.wave_speed = fields.quantity(kWaveSpeed);
}

/// A pipe ends at the elevation of its node, so a profile must not say otherwise.
void check_end(Fields& fields, std::size_t index, double elevation) {
  if (index == kNoNode) return;
  const Context& context = fields.context();
  const Node& node = context.model.nodes[index];
  if (node.level_with_links || std::abs(node.elevation - elevation) <= kSurveyTolerance) return;
  const std::string meets =
      fmt::format("meets {} at {:g} m, but that node",
                  context.model.label({Element::Kind::node, index}), elevation);
  if (context.node_facts[index].has_elevation) {
    fields.error(kProfile,
                 fmt::format("{} lies at {:g} m; make them agree", meets, node.elevation));
  } else {
    fields.warn(kProfile,
                meets + " has no elevation, so the pipe ends at 0 m; give the node its elevation");
  }
}

Curve read_profile(Fields& fields, const Link& link, double length) {
  const std::optional<Curve> profile = fields.table(kProfile);
  if (!profile || !fields.ok()) return {};
  std::vector<Curve::Knot> knots = profile->knots();
  const bool alone_at_end = knots.size() == 1 || knots[knots.size() - 2].x < length;
  if (alone_at_end &&
      std::abs(knots.back().x - length) <= std::min(kSurveyTolerance, 1e-3 * length)) {
    knots.back().x = length;
  }
  if (knots.back().x > length) {
    fields.error(kProfile, fmt::format("runs to {:g} m, beyond the pipe's length of {:g} m",
                                       knots.back().x, length));
  }
  if (knots.front().x == 0) check_end(fields, link.from, knots.front().y);
  if (knots.back().x == length) check_end(fields, link.to, knots.back().y);
  return Curve(std::move(knots));
}

TradeSize read_size(Fields& fields) {
  try {
    if (const std::optional<std::string_view> text = fields.text(kSize))
      return parse_trade_size(*text);
  } catch (const std::domain_error& error) {
    fields.unreadable(fields.place(kSize), kSize, error.what());
  }
  return {1, 0.01};
}

/// Returns the wall's thickness, if the size gives that too.
std::optional<double> read_bore(Fields& fields, PipeData& pipe) {
  const Key* side = fields.outranks(kHeight, kWidth) ? &kHeight : &kWidth;
  const Key* way = fields.has(*side) || fields.has(kSize)
                       ? fields.choose({&kDiameter, side, &kSize})
                       : &kDiameter;
  if (way == &kSize) {
    const TradeSize size = read_size(fields);
    pipe.diameter = size.bore;
    return size.wall;
  }
  if (way == side) {
    const Bore duct = rectangular_bore(fields.required(kWidth), fields.required(kHeight));
    pipe.diameter = duct.diameter;
    pipe.duct_area = duct.area;
  } else {
    pipe.diameter = fields.required(kDiameter);
  }
  return {};
}

double read_draw_off(Fields& fields, const Link& link) {
  const double flow = fields.quantity(kDrawOff).value_or(0);
  if (flow == 0) return 0;
  const Model& model = fields.context().model;
  const auto is_outlet = [&](std::size_t node) {
    return node != kNoNode && model.nodes[node].free_jet;
  };
  if (model.analysis.type == Analysis::Type::water_hammer) {
    fields.error(kDrawOff,
                 "is not modelled in water hammer; divide the pipe, and give the nodes demands");
  } else if (is_outlet(link.from) || is_outlet(link.to)) {
    fields.error(kDrawOff,
                 "cannot be on a pipe that meets an outlet; put a short plain pipe between them");
  } else if (link.closed) {
    fields.warn(kDrawOff, "is still taken, through the `to` end: a pipe closes at its `from` end");
  }
  return flow;
}

void read_pipe(Fields& fields, Link& link) {
  PipeData pipe = read_pipe_data(fields, link);
  pipe.draw_off = read_draw_off(fields, link);
  if (fields.ok() && !link.ratings.empty() && link.ratings.back().x >= pipe.length)
    fields.error(kRating, fmt::format("has a row at {:g} m, but the pipe ends at {:g} m",
                                      link.ratings.back().x, pipe.length));
  link.device = std::make_unique<Pipe>(std::move(pipe), fields.context().model.medium);
}

constexpr auto kPlainPipeKeys = extended(pipe_keys::kKeys, &kDrawOff);

}  // namespace

PipeData read_pipe_data(Fields& fields, Link& link) {
  PipeData pipe{.length = fields.required(kPipeLength)};
  const std::optional<double> thickness = read_bore(fields, pipe);
  const std::optional<std::size_t> named = fields.keyword(kMaterial);
  const Material* material = named ? &kMaterials.at(*named) : nullptr;
  pipe.profile = read_profile(fields, link, pipe.length);
  pipe.friction = read_friction(fields, pipe.diameter, material);
  pipe.roughness_from_material =
      material != nullptr && pipe.friction.kind == Friction::Kind::roughness &&
      (!fields.has(kRoughness) || fields.outranks(kMaterial, kRoughness));
  pipe.has_fittings = fields.has(kFittings);
  pipe.loss =
      fields.quantity(kLoss).value_or(0) + (pipe.has_fittings ? read_fittings(fields, pipe) : 0);
  read_elasticity(fields, pipe, {material, thickness});
  link.check_valve = fields.flag(kCheckValve, false);
  return pipe;
}

extern constexpr ElementType<Link> kPipeType{{"pipe", kPlainPipeKeys}, read_pipe, Fluids::both};

}  // namespace pipewave::io
