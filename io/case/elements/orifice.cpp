#include "models/device/openings/orifice.h"

#include <memory>

#include <cmath>
#include "io/case/registry.h"
#include "models/fluid/hydraulics.h"
#include "models/math/named.h"

namespace pipewave::io {
namespace {

constexpr Key kDiameter{"diameter", "Diameter of the opening", &kLength, kPositive, kUsualBore};
constexpr Key kOpenArea{"area",
                        "Area of the opening",
                        &kArea,
                        kPositive,
                        {.high = 300, .slip = "cm2", .bare_high = 20}};
constexpr Key kCoefficient{"discharge_coefficient",
                           "The share of the ideal flow that passes",
                           &kFraction,
                           kPositive,
                           {0.1, 1.5}};
constexpr Key kKind{.name = "kind",
                    .about = "The shape, which gives the coefficient",
                    .keywords = names_in<kOrificeKinds>};
constexpr auto kKeys = extended(kLinkKeys, &kKind, &kCoefficient, &kOpenArea, &kDiameter);

void read_orifice(Fields& fields, Link& link) {
  if (!fields.require_any({&kDiameter, &kOpenArea})) return;
  const double area = fields.choose({&kDiameter, &kOpenArea}) == &kOpenArea
                          ? fields.required(kOpenArea)
                          : circle_area(fields.required(kDiameter));
  const OrificeKind kind = fields.choose({&kCoefficient, &kKind}) == &kCoefficient
                               ? OrificeKind{.discharge = fields.required(kCoefficient)}
                               : kOrificeKinds.at(fields.keyword(kKind).value_or(0));
  const Medium& medium = fields.context().model.medium;
  const double resistance = local_resistance(1, kind.discharge * area, medium.gravity);
  link.device =
      !kind.name.empty() && !fields.in_gas()
          ? std::make_unique<Orifice>(resistance, kind, std::sqrt(area / circle_area(1)), medium)
          : std::make_unique<Resistor>(resistance);
  make_compressible(fields, link);
}

}  // namespace

extern constexpr ElementType<Link> kOrificeType{{"orifice", kKeys}, read_orifice, Fluids::both};

}  // namespace pipewave::io
