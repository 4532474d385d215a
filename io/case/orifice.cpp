#include "models/orifice.h"

#include <memory>

#include "io/case/registry.h"
#include "models/hydraulics.h"
#include "models/resistor.h"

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
                    .keywords = words<kOrificeKinds>};
constexpr auto kKeys = extended(kLinkKeys, &kKind, &kCoefficient, &kOpenArea, &kDiameter);

void read_orifice(Fields& fields, Link& link) {
  if (!fields.require_any({&kDiameter, &kOpenArea})) return;
  const double area = fields.choose({&kDiameter, &kOpenArea}) == &kOpenArea
                          ? fields.required(kOpenArea)
                          : circle_area(fields.required(kDiameter));
  const double coefficient = fields.choose({&kCoefficient, &kKind}) == &kCoefficient
                                 ? fields.required(kCoefficient)
                                 : kDischargeCoefficients.at(fields.keyword(kKind).value_or(0));
  link.device = std::make_unique<Resistor>(
      local_resistance(1, coefficient * area, fields.context().model.medium.gravity));
}

}  // namespace

extern constexpr ElementType<Link> kOrificeType{{"orifice", kKeys}, read_orifice};

}  // namespace pipewave::io
