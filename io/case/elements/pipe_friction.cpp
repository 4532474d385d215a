#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/case/elements/pipe.h"

namespace pipewave::io {
namespace {

using namespace pipe_keys;

void check_roughness(Fields& fields, const Key& source, const Friction& friction, double diameter) {
  if (friction.value == 0 && is_fully_rough(friction.law)) {
    fields.error(kFrictionLaw, "is for rough pipes, and needs a roughness above zero");
  }
  if (!fields.ok() || friction.value < diameter) return;
  if (!fields.context().model.medium.epanet) {
    fields.error(source, fmt::format("is {:g} m, which fills the bore; did you mean {:g} mm?",
                                     friction.value, friction.value));
  } else if (!std::exchange(fields.context().warned_of_roughness, true)) {
    fields.warn(source,
                "fills the bore; here and in any pipe like it the friction law is used as EPANET "
                "would, but means nothing");
  }
}

Friction read_rough_wall(Fields& fields, const Key& source, double roughness, double diameter) {
  const Model& model = fields.context().model;
  const Friction friction{
      Friction::Kind::roughness, roughness,
      fields.keyword(kFrictionLaw,
                     model.medium.epanet ? FrictionLaw::swamee_jain : FrictionLaw::colebrook)};
  if (gives_chezy(friction.law)) fields.error(kFrictionLaw, "takes manning, not a roughness");
  if (friction.law == FrictionLaw::frenkel && model.analysis.type == Analysis::Type::water_hammer) {
    fields.error(kFrictionLaw, "holds only from Re 2000 to 4000, which a surge does not keep to");
  }
  check_roughness(fields, source, friction, diameter);
  return friction;
}

}  // namespace

Friction read_friction(Fields& fields, double diameter, const Material* material) {
  // In the order of Friction::Kind.
  const Fields::Choices ways{&kRoughness, &kFactor, &kHazenWilliams, &kManning, &kResistance};
  const Key* way = fields.choose(ways);
  if (material != nullptr && (way == nullptr || fields.outranks(kMaterial, *way))) {
    return read_rough_wall(fields, kMaterial, material->roughness, diameter);
  }
  const bool gives_wall = fields.has(kWall) || (fields.has(kSize) && !fields.has(kWaveSpeed));
  if (material != nullptr && !gives_wall)
    fields.reject(kMaterial, "beside its own friction and without a wall");
  if (way == nullptr) {
    if (ignores_roughness(fields.keyword(kFrictionLaw, FrictionLaw::colebrook)))
      return read_rough_wall(fields, kFrictionLaw, 0, diameter);
    if (!fields.has(kMaterial)) fields.require_any(ways, "for its friction, or a material");
    return {};
  }
  if (way == &kRoughness) return read_rough_wall(fields, *way, fields.required(*way), diameter);
  Friction friction{static_cast<Friction::Kind>(std::ranges::find(ways, way) - ways.begin()),
                    fields.required(*way)};
  if (way == &kResistance && fields.flag(kLowVelocity, false))
    friction.kind = Friction::Kind::corrected_resistance;
  if (fields.in_gas() && way != &kFactor) {
    fields.error(*way, "is a law for water; a gas takes roughness or friction_factor");
  }
  if (!fields.has(kFrictionLaw)) return friction;
  const FrictionLaw law = fields.keyword(kFrictionLaw, friction.law);
  if (way != &kManning || !gives_chezy(law)) {
    fields.reject(kFrictionLaw, "without roughness");
  } else if (friction.law = law; !(chezy_coefficient(law, friction.value, diameter / 4) > 0)) {
    fields.error(kFrictionLaw, "gives no value for so narrow and rough a pipe");
  }
  return friction;
}

}  // namespace pipewave::io
