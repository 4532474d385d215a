// What the links around a regulating valve mean for it.
#pragma once

#include "models/model.h"

namespace pipewave {

/// Tells each regulating valve of the pipes and stores beside it.
void introduce_regulators(Model& model);

}  // namespace pipewave
